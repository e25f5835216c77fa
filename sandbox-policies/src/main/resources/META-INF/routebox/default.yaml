# The policy that every other one extends. It allows each entry of the .allow files beside it
# that is not marked optional.
version: 1
languages: [javascript, groovy, ruby]
onFailure: skip
isolation: embedded
derivedReads: true
timeZone: system
limits:
  steps: 1000000
  cpuMillis: 250
  allocatedBytes: 67108864
  callDepth: 200
  stringLength: 1000000
  collectionSize: 100000
  sourceBytes: 65536
  nestingDepth: 100
  compileMillis: 2000
  compileBytes: 268435456
  rules: 1000
  compilesPerMinute: 6000
  concurrentRuns: 10000
  workers: 2
  workerHeapBytes: 268435456
hide:
  # Of HTTP requests, in headers and in the query. `show` makes exceptions.
  headers: ["*authorization*", "*cookie*", "*token*", "*secret*", "*password*", "*credential*", "*session*", "*signature*", "*api-key*", "*api_key*", "*apikey*", "*jwt*", "*csrf*", "*xsrf*"]
  # Credentials. A URL's own user and password never reach a rule either.
  parameters:
    - "*password*"
    - "*passwd*"
    - "*secret*"
    - "*credential*"
    - "*token"
    - "*accesskey*"
    - "*access-key*"
    - "*username"
