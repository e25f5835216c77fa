# No consumer reads a YAML script that is keyed by its own application.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers: ['dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north', 'dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south']
cases:
- name: a script keyed by the consumer has no effect
  rules:
  - {file: rules/consumer-script.yaml}
  expect:
  - '10.2.0.1:20880'
  - '10.2.0.2:20880'
