# One zone gets no calls during its nightly window. The strict policy has no clock, and refuses it.
# Cached: it runs once inside the window and once outside.
version: 1
name: maintenance-window
rules:
  - name: maintenance-window
    file: rule.js
  - name: maintenance-window-groovy
    file: rule.groovy
    enabled: false
