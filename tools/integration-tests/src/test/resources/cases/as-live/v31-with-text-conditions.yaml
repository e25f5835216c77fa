# Dubbo drops text conditions under configVersion v3.1.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers: ['dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north', 'dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south']
cases:
- name: nobody will run this rule
  rules:
  - {file: rules/v31-text.yaml}
  expect:
  - '10.2.0.1:20880'
  - '10.2.0.2:20880'
  expectError: syntax
