# A tenant's calls stay in its cell. It is forced: a call fails rather than leave the cell.
# Cached: it runs once for each cell.
version: 1
name: cells
tables:
  tenants: tenants.csv
rules:
  - name: cells
    file: rule.js
    force: true
  - name: cells-groovy
    file: rule.groovy
    force: true
    enabled: false
