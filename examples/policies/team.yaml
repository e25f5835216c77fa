# The strict policy, for JavaScript alone, with regular expressions allowed again.
version: 1
extends: strict
languages: [javascript]
allow:
  views: [Script.regex]
hide:
  attachments: ["x-user-*"]
