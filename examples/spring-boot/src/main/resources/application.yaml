dubbo:
  application:
    name: web
    qos-enable: false
  registry:
    address: zookeeper://127.0.0.1:2181
routebox:
  policy: classpath:routing-policy.yaml
server:
  address: 127.0.0.1
management:
  endpoints:
    web:
      exposure:
        include: routebox, metrics
