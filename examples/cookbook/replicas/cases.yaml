consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?role=primary
  - 10.0.0.2:20880?role=replica
cases:
  - name: a read
    call: {method: findOrder}
    expect: ["10.0.0.2:20880"]
  - name: a read over HTTP
    call: {method: GET, url: /orders/7}
    expect: ["10.0.0.2:20880"]
  - name: a write
    call: {method: save}
    expect: ["10.0.0.1:20880"]
  - name: a read without a replica
    call: {method: findOrder}
    down: ["10.0.0.2:20880"]
    expect: ["10.0.0.1:20880"]
  - name: a write without the primary
    call: {method: save}
    down: ["10.0.0.1:20880"]
    expect: []
