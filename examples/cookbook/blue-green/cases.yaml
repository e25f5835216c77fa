consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?colour=blue
  - 10.0.0.2:20880?colour=green
cases:
  - name: traffic is blue
    expect: ["10.0.0.1:20880"]
  - name: a preview is green
    call: {attachments: {x-preview: 'true'}}
    expect: ["10.0.0.2:20880"]
  - name: green does not stand in for blue
    down: ["10.0.0.1:20880"]
    expect: []
