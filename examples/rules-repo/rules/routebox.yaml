version: 1
name: platform
tables:
  tenants: tenants.csv
rules:
  # A tenant's calls stay in its cell, in every service.
  - name: cells
    file: cells.groovy
    priority: 20
    force: true

  - name: canary
    file: canary.js
    services: ["com.foo.shop.*"]
    priority: 10

  # Consumers compare this with the canary above. To promote it, give its file to that rule.
  - name: canary
    file: canary-next.js
    shadow: true

  - name: reports-off-primary
    condition: "method = report* => role != primary"
    applications: [shop]
