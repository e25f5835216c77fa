# A consumer reads a generic call as the method that it stands for.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers: ['dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north', 'dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south']
cases:
- name: $invoke of count is count
  rules:
  - {condition: method = count => site = north, runtime: true}
  call:
    method: $invoke
    arguments:
    - count
    - [java.lang.String]
    - [x]
  expect:
  - '10.2.0.1:20880'
