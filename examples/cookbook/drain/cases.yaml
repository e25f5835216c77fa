consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?zone=a
  - 10.0.0.2:20880?zone=a
cases:
  - name: while it drains
    call: {at: 2027-02-01T00:00:00Z}
    expect: ["10.0.0.1:20880"]
  - name: as the last one
    call: {at: 2027-02-01T00:00:00Z}
    down: ["10.0.0.1:20880"]
    expect: ["10.0.0.2:20880"]
  - name: afterwards
    call: {at: 2099-03-01T00:00:00Z}
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
