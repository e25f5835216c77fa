# The bundle of `examples/run FleetDemo`.
version: 1
rules:
  - name: east
    condition: "=> zone = east"
    priority: 1

  # The strict policy allows no random numbers.
  - name: sample
    script: |
      const lane = Math.random() < 0.1 ? 'canary' : 'stable';
      invokers.filter(provider => provider.getUrl().getParameter('lane') == lane);
