# All traffic goes to one colour, and a preview to the other. To switch, swap the two words.
# It is forced, so that no call reaches the idle colour by accident.
# Cached: it runs once for each colour.
version: 1
name: blue-green
rules:
  - name: blue-green
    file: rule.js
    force: true
  - name: blue-green-groovy
    file: rule.groovy
    force: true
    enabled: false
