key: shop
type: javascript
script: |
  var lane = invocation.getArguments()[0] % 100 < 5 ? 'canary' : 'stable';
  invokers.filter(p => p.url.getParameter('lane') == lane)
