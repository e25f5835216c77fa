# Reads go to the replicas, or to the primary if there is none. Writes go only to the primary.
# Cached: it runs once for each method.
version: 1
name: replicas
rules:
  - name: replicas
    file: rule.js
    force: true
  - name: replicas-groovy
    file: rule.groovy
    force: true
    enabled: false
