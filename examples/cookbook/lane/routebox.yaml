# A call stays in the lane that it names, and takes the stable one where that lane has no provider.
# Cached: it runs once for each lane that has providers, and once for all others.
version: 1
name: lane
rules:
  - name: lane
    file: rule.js
  - name: lane-groovy
    file: rule.groovy
    enabled: false
