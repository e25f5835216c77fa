# yaml-language-server: $schema=.routebox/policy.schema.json
# Give the consumers the same file, so that a pull request fails on what they would refuse.
version: 1
