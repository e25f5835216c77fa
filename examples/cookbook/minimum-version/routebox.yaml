# A call goes only to providers of at least the version that it asks for.
# Cached: it runs once for each way in which that compares with the providers' versions.
version: 1
name: minimum-version
rules:
  - name: minimum-version
    file: rule.js
    force: true
  - name: minimum-version-groovy
    file: rule.groovy
    force: true
    enabled: false
