consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?lane=stable
  - 10.0.0.2:20880?lane=stable
  - 10.0.0.3:20880?lane=canary
cases:
  - name: its own lane
    call: {attachments: {x-lane: canary}}
    expect: ["10.0.0.3:20880"]
  - name: a lane that this service lacks
    call: {attachments: {x-lane: feature-7}}
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: a lane that is down
    call: {attachments: {x-lane: canary}}
    down: ["10.0.0.3:20880"]
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: no lane
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
