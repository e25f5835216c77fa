# A consumer runs the service's YAML conditions, then the application's, then scripts, whatever their priority.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers: ['dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north', 'dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south']
cases:
- name: the service rule comes before the application rule
  rules:
  - {file: rules/service-and-application.yaml}
  expect:
  - '10.2.0.1:20880'
- name: even if the application rule has the higher priority
  rules:
  - {file: rules/application-priority.yaml}
  expect:
  - '10.2.0.1:20880'
- name: a YAML condition comes before a script of higher priority
  rules:
  - {file: rules/condition-and-script.yaml}
  expect:
  - '10.2.0.1:20880'
