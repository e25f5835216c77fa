# Tests and diffs the rules on a pull request, and applies them on merge.
# The runner has to reach the registry, and to have Java 17 and `routebox` on its PATH.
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
      - run: routebox check rules --policy policy.yaml
      - run: routebox test rules --policy policy.yaml
      - run: routebox explain --rules rules --policy policy.yaml --providers providers.txt --consumer consumer://10.0.0.99/com.foo.shop.Orders --require complete
      - run: routebox replay --rules rules --policy policy.yaml --providers providers.txt --consumer consumer://10.0.0.99/com.foo.shop.Orders --ids 1..1000 --by lane

  diff:
    if: github.event_name == 'pull_request'
    runs-on: self-hosted
    env:
      # An account that may only read, since a pull request can change this file.
      REGISTRY: ${{ secrets.REGISTRY_READER }}
    steps:
      - uses: actions/checkout@v4
      # Status 1 says that something would change, which is no failure here.
      - run: routebox bundle diff rules --registry "$REGISTRY" || test $? -eq 1

  apply:
    if: github.event_name == 'push'
    needs: test
    runs-on: self-hosted
    # Keep the writer's secret in an environment that only main may deploy to.
    environment: production
    concurrency: apply
    env:
      REGISTRY: ${{ secrets.REGISTRY_WRITER }}
    steps:
      - uses: actions/checkout@v4
      - run: routebox bundle apply rules --policy policy.yaml --registry "$REGISTRY"

  confirm:
    needs: apply
    runs-on: self-hosted
    env:
      PROMETHEUS: ${{ secrets.PROMETHEUS }}
    steps:
      - uses: actions/checkout@v4
      - run: routebox status --prometheus "$PROMETHEUS" --expect rules --wait 2m
