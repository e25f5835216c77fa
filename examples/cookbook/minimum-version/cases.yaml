consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?app.version=1.9
  - 10.0.0.2:20880?app.version=1.10
  - 10.0.0.3:20880?app.version=2.0
cases:
  - name: 1.10 is after 1.9
    call: {attachments: {min-version: '1.10'}}
    expect: ["10.0.0.2:20880", "10.0.0.3:20880"]
  - name: no minimum
    expect: ["10.0.0.1:20880", "10.0.0.2:20880", "10.0.0.3:20880"]
  - name: none is new enough
    call: {attachments: {min-version: '3'}}
    expect: []
