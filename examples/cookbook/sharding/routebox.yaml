# Each key has one provider. When a provider leaves, only its own keys move.
# Cached: keys fall into 256 buckets, and it runs once for each. To pick by the key itself would run it for every new key.
version: 1
name: sharding
rules:
  - name: sharding
    file: rule.js
  - name: sharding-groovy
    file: rule.groovy
    enabled: false
