# The same file that the consumers have, so that a pull request fails on what they would refuse.
version: 1
languages: [javascript, groovy]
