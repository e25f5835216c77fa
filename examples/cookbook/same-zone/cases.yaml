consumer: consumer://10.0.0.99/com.foo.Orders?zone=a
providers:
  - 10.0.0.1:20880?zone=a
  - 10.0.0.2:20880?zone=a
  - 10.0.0.3:20880?zone=a
  - 10.0.0.4:20880?zone=b
cases:
  - name: all are up
    expect: ["10.0.0.1:20880", "10.0.0.2:20880", "10.0.0.3:20880"]
  - name: two of three are up
    down: ["10.0.0.1:20880"]
    expect: ["10.0.0.2:20880", "10.0.0.3:20880"]
  - name: one of three is up
    down: ["10.0.0.1:20880", "10.0.0.2:20880"]
    expect: ["10.0.0.3:20880", "10.0.0.4:20880"]
