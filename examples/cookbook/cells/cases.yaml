consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?cell=shared
  - 10.0.0.2:20880?cell=eu
  - 10.0.0.3:20880?cell=us
cases:
  - name: a tenant with a cell
    call: {attachments: {tenant: acme}}
    expect: ["10.0.0.2:20880"]
  - name: any other tenant
    call: {attachments: {tenant: hooli}}
    expect: ["10.0.0.1:20880"]
  - name: a cell that is down
    call: {attachments: {tenant: acme}}
    down: ["10.0.0.2:20880"]
    expect: []
