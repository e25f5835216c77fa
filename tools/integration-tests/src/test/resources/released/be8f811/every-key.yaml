version: 1
description: Every key of the format.
extends: strict
languages: [javascript, jruby]
onFailure: block
isolation: process
approvals: approved.yaml
limits: {steps: 200_000, cpuMillis: 90, allocatedBytes: 9000000, callDepth: 40, stringLength: 5000, collectionSize: 6000, sourceBytes: 7000,
  nestingDepth: 30, compileMillis: 1500, rules: 20, compilesPerMinute: 60, concurrentRuns: 70, workers: 1, workerHeapBytes: 200000000}
allow:
  views: [Script.regex]
deny:
  views: [Invoker.isAvailable]
  ruby: ["Time.*"]
accessors: [java.time.LocalDate.getYear]
hide:
  attachments: ["x-user-*"]
  parameters: [owner]
