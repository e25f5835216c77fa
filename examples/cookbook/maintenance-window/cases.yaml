consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?zone=a
  - 10.0.0.2:20880?zone=b
cases:
  - name: in the window, in winter
    call: {at: 2027-01-10T01:00:00Z}
    expect: ["10.0.0.1:20880"]
  - name: at its end
    call: {at: 2027-01-10T03:00:00Z}
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: in the window, in summer
    call: {at: 2027-07-10T00:30:00Z}
    expect: ["10.0.0.1:20880"]
