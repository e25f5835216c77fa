# Five users in a hundred get the canary, and always the same ones. Raising the percentage only adds users.
# Cached: it runs once for each lane.
version: 1
name: canary
rules:
  - name: canary
    file: rule.js
  - name: canary-groovy
    file: rule.groovy
    enabled: false
