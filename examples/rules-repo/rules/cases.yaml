# These cases name no rules, so they get those of the bundle that they lie in.
consumer: consumer://10.0.0.99/com.foo.shop.Orders
providers:
  - 10.0.0.1:20880?application=shop&cell=east&lane=stable&role=primary
  - 10.0.0.2:20880?application=shop&cell=east&lane=stable&role=replica
  - 10.0.0.3:20880?application=shop&cell=east&lane=canary&role=replica
  - 10.0.1.1:20880?application=shop&cell=west&lane=stable&role=primary
cases:
  - name: a tenant stays in its cell
    call: {method: find, arguments: [1], attachments: {tenant: globex}}
    expect: ["10.0.1.1:20880"]
  - name: an unknown tenant is served in the east
    call: {method: find, arguments: [1], attachments: {tenant: hooli}}
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: five users in a hundred get the canary
    call: {method: find, arguments: [4], attachments: {tenant: acme}}
    expect: ["10.0.0.3:20880"]
  - name: a cell without a canary serves those users too
    call: {method: find, arguments: [4], attachments: {tenant: globex}}
    expect: ["10.0.1.1:20880"]
  - name: reports go to a replica
    call: {method: reportSales, arguments: [1], attachments: {tenant: acme}}
    expect: ["10.0.0.2:20880"]
