# Tests the rules on a pull request, and applies them on merge once the secret REGISTRY is set.
# The runner has to have Java 17 and `routebox` on its PATH, and to reach the registry.
name: rules

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    runs-on: self-hosted
    steps:
      - uses: actions/checkout@v4
      - run: routebox check . --policy policy.yaml
      - run: routebox test . --policy policy.yaml
      - run: routebox explain --rules . --policy policy.yaml --providers providers.txt --consumer consumer://10.0.0.99/shop --require complete,never-empty,never-fails

  apply:
    if: github.event_name == 'push'
    needs: test
    runs-on: self-hosted
    # Keep the secret in an environment that only main may deploy to.
    environment: production
    concurrency: apply
    env:
      REGISTRY: ${{ secrets.REGISTRY }}
    steps:
      - uses: actions/checkout@v4
      - run: test -z "$REGISTRY" || routebox bundle apply . --policy policy.yaml --registry "$REGISTRY"
