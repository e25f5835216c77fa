# Two of Dubbo's YAML rules for one service. The higher priority runs first.
configVersion: v3.0
scope: service
key: com.foo.BarService
priority: 10
conditions:
  - => host != 172.22.3.91
  - method = find* => zone = $zone
---
configVersion: v3.0
scope: application
key: shop
type: javascript
script: |
  function route(invokers, invocation) {
    const lane = invocation.getArguments()[0] % 100 < 5 ? 'canary' : 'stable';
    return invokers.filter((provider) => provider.url.getParameter('lane') === lane);
  }
