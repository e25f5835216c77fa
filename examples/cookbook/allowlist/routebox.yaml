# The users in a table get the lane that it gives them. A change of the table needs no approval.
# Cached: it runs once for each lane.
version: 1
name: allowlist
tables:
  testers: testers.csv
rules:
  - name: allowlist
    file: rule.js
  - name: allowlist-groovy
    file: rule.groovy
    enabled: false
