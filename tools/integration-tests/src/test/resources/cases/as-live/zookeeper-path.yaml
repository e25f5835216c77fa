# A rule that is pasted with its whole ZooKeeper path is the same rule.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers: ['dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north', 'dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south']
cases:
- name: a path before a plain URL
  rules:
  - {file: rules/path-plain.txt}
  expect:
  - '10.2.0.1:20880'
- name: a path before an encoded URL
  rules:
  - {file: rules/path-encoded.txt}
  expect:
  - '10.2.0.1:20880'
