consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?lane=stable
  - 10.0.0.2:20880?lane=stable
  - 10.0.0.3:20880?lane=canary
cases:
  - name: a tester
    call: {attachments: {user: '1003'}}
    expect: ["10.0.0.3:20880"]
  - name: anyone else
    call: {attachments: {user: '1004'}}
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: no user
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
