consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?lane=stable
  - 10.0.0.2:20880?lane=stable
  - 10.0.0.3:20880?lane=canary
cases:
  - name: five in a hundred
    call: {attachments: {user: $id}}
    expectShare: {to: ["10.0.0.3:20880"], percent: 5, within: 1}
  - name: a call without a user is stable
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
