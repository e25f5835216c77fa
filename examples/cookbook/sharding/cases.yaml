consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?zone=a
  - 10.0.0.2:20880?zone=a
  - 10.0.0.3:20880?zone=a
  - 10.0.0.4:20880?zone=a
cases:
  - name: each has about a quarter
    call: {attachments: {user: $id}}
    expectShare: {to: ["10.0.0.1:20880"], percent: 25, within: 8}
  - name: without one, the others have about a third
    call: {attachments: {user: $id}}
    down: ["10.0.0.4:20880"]
    expectShare: {to: ["10.0.0.1:20880"], percent: 33, within: 8}
  - name: a call without a key may go anywhere
    expect: ["10.0.0.1:20880", "10.0.0.2:20880", "10.0.0.3:20880", "10.0.0.4:20880"]
