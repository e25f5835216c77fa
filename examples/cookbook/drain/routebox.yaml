# A host gets no calls until a time, unless it is the last one. In an incident, `routebox bundle drain` needs no commit.
# Cached: it runs when the providers change.
version: 1
name: drain
rules:
  - name: drain
    file: rule.js
    until: 2099-03-01T00:00:00Z
  - name: drain-groovy
    file: rule.groovy
    until: 2099-03-01T00:00:00Z
    enabled: false
