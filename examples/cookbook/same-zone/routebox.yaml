# Calls stay in the consumer's zone, unless under half of it is up. Providers that are down are not in invokers,
# so the rule counts against those that are registered.
# Cached: it runs when the providers change.
version: 1
name: same-zone
rules:
  - name: same-zone
    file: rule.js
  - name: same-zone-groovy
    file: rule.groovy
    enabled: false
