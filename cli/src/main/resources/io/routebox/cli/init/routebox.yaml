# yaml-language-server: $schema=.routebox/manifest.schema.json
version: 1
name: default
rules:
  # Without `services`, a rule is for every service.
  - name: canary
    file: canary.ENDING
