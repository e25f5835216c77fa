# For rules from people you trust less: a tenth of the steps, decisions that depend on the call
# alone, no regular expressions, no output, and no credentials among the attachments.
version: 1
extends: default
timeZone: utc
limits:
  steps: 100000
  cpuMillis: 100
  allocatedBytes: 16777216
  callDepth: 50
  stringLength: 65536
  collectionSize: 20000
  sourceBytes: 16384
  nestingDepth: 50
  rules: 100
  compilesPerMinute: 600
deny:
  views:
    - Script.clock
    - Script.print
    - Script.random
    - Script.regex
hide:
  attachments:
    - "*authorization*"
    - "*cookie*"
    - "*password*"
    - "*secret*"
    - "*token*"
