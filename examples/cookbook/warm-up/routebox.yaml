# In its first ten minutes, a provider is offered to one user in five. Dubbo sets its parameter timestamp at its start.
# Cached: it runs once for each of the two groups of users, and again as each provider comes of age.
version: 1
name: warm-up
rules:
  - name: warm-up
    file: rule.js
  - name: warm-up-groovy
    file: rule.groovy
    enabled: false
