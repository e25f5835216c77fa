# Run with: promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: a refused rule has one alert, though it counts errors too
    interval: 1m
    input_series:
      - {series: 'routebox_rule_state{job="web",instance="a",service="S",bundle="team",rule="canary",hash="h1",state="refused",cause="denied",shadow="false"}', values: '1x20'}
      - {series: 'routebox_rule_state{job="web",instance="b",service="S",bundle="team",rule="canary",hash="h1",state="in force",shadow="false"}', values: '1x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="canary",outcome="error"}', values: '0+60x20'}
    alert_rule_test:
      - eval_time: 1m
        alertname: RouteboxRuleRefused
        exp_alerts: []
      - eval_time: 3m
        alertname: RouteboxRuleRefused
        exp_alerts:
          - exp_labels: {severity: warning, service: S, bundle: team, rule: canary, cause: denied}
            exp_annotations: {summary: '1 consumers of S refuse the rule canary (denied)'}
      - eval_time: 15m
        alertname: RouteboxRuleFailing
        exp_alerts: []

  - name: a quarantine with pauses counts, and ends
    interval: 1m
    input_series:
      - {series: 'routebox_rule_state{job="web",instance="a",service="S",bundle="team",rule="slow",hash="h1",state="quarantined",cause="limits.steps",shadow="false"}', values: '1 stale 1 stale 1 stale'}
    alert_rule_test:
      - eval_time: 3m
        alertname: RouteboxRuleQuarantined
        exp_alerts:
          - exp_labels: {severity: warning, service: S, bundle: team, rule: slow}
            exp_annotations: {summary: '1 consumers of S have set the rule slow aside'}
      - eval_time: 12m
        alertname: RouteboxRuleQuarantined
        exp_alerts: []

  - name: a rollout is no disagreement, and one consumer that stays behind is
    interval: 1m
    input_series:
      - {series: 'routebox_source_state{job="web",instance="a",source="team",bundle="team",revision="r1",state="ok"}', values: '1x1 stale'}
      - {series: 'routebox_source_state{job="web",instance="a",source="team",bundle="team",revision="r2",state="ok"}', values: '_x2 1x7 stale'}
      - {series: 'routebox_source_state{job="web",instance="a",source="team",bundle="team",revision="r3",state="ok"}', values: '_x10 1x20'}
      - {series: 'routebox_source_state{job="web",instance="b",source="team",bundle="team",revision="r1",state="ok"}', values: '1x3 stale'}
      - {series: 'routebox_source_state{job="web",instance="b",source="team",bundle="team",revision="r2",state="ok"}', values: '_x4 1x26'}
    alert_rule_test:
      - eval_time: 9m
        alertname: RouteboxConsumersDisagree
        exp_alerts: []
      - eval_time: 14m
        alertname: RouteboxConsumersDisagree
        exp_alerts: []
      - eval_time: 16m
        alertname: RouteboxConsumersDisagree
        exp_alerts:
          - exp_labels: {severity: warning, bundle: team}
            exp_annotations: {summary: 'Consumers hold different rules for team'}

  - name: a rule URL that one consumer has lost
    interval: 1m
    input_series:
      - {series: 'routebox_calls_total{job="web",instance="a",service="S"}', values: '0+60x30'}
      - {series: 'routebox_calls_total{job="web",instance="b",service="S"}', values: '0+60x30'}
      - {series: 'routebox_rule_state{job="web",instance="a",service="S",rule="zone",hash="h1",state="in force",shadow="false"}', values: '1x30'}
      - {series: 'routebox_rule_state{job="web",instance="b",service="S",rule="zone",hash="h1",state="in force",shadow="false"}', values: '1x9 stale'}
    alert_rule_test:
      - eval_time: 9m
        alertname: RouteboxConsumersDisagree
        exp_alerts: []
      - eval_time: 16m
        alertname: RouteboxConsumersDisagree
        exp_alerts:
          - exp_labels: {severity: warning, service: S}
            exp_annotations: {summary: 'Consumers hold different rules for S'}

  - name: a source that is away
    interval: 1m
    input_series:
      - {series: 'routebox_source_state{job="web",instance="a",source="team",bundle="team",revision="r1",state="away"}', values: '1x10'}
      - {series: 'routebox_source_state{job="web",instance="b",source="team",bundle="team",revision="r1",state="ok"}', values: '1x10'}
      - {series: 'routebox_rule_state{job="web",instance="c",service="S",rule="shop.script-router",hash="h1",state="refused",cause="source unknown",shadow="false"}', values: '1x10'}
    alert_rule_test:
      - eval_time: 1m
        alertname: RouteboxSourceAway
        exp_alerts: []
      - eval_time: 3m
        alertname: RouteboxSourceAway
        exp_alerts:
          - exp_labels: {severity: warning, source: team, state: away}
            exp_annotations: {summary: 'Consumers cannot read team, so changes do not reach them'}
          - exp_labels: {severity: warning, rule: shop.script-router}
            exp_annotations: {summary: 'Consumers cannot read shop.script-router, so changes do not reach them'}
      - eval_time: 3m
        alertname: RouteboxRuleRefused
        exp_alerts: []

  - name: only many failures and voids count
    interval: 1m
    input_series:
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="bad",outcome="error"}', values: '0+100x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="bad",outcome="voided"}', values: '0+500x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="bad",outcome="applied"}', values: '0+400x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="good",outcome="error"}', values: '0+5x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="good",outcome="voided"}', values: '0+50x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="good",outcome="applied"}', values: '0+945x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="idle",outcome="error"}', values: '0+0x20'}
      - {series: 'routebox_rule_outcomes_total{job="web",instance="a",service="S",bundle="team",rule="idle",outcome="voided"}', values: '0+0x20'}
    alert_rule_test:
      - eval_time: 15m
        alertname: RouteboxRuleFailing
        exp_alerts:
          - exp_labels: {severity: warning, service: S, bundle: team, rule: bad}
            exp_annotations: {summary: 'The rule bad fails on 10% of the calls to S'}
      - eval_time: 15m
        alertname: RouteboxRuleVoided
        exp_alerts:
          - exp_labels: {severity: warning, service: S, bundle: team, rule: bad}
            exp_annotations: {summary: 'The rule bad selects nobody, and so has no effect, on 50% of the calls to S'}

  - name: calls without a provider, but not one alone
    interval: 1m
    input_series:
      - {series: 'routebox_rule_emptied_total{job="web",instance="a",service="S",bundle="team",rule="cells"}', values: '0+120x10'}
      - {series: 'routebox_rule_emptied_total{job="web",instance="a",service="S",bundle="team",rule="once"}', values: '0 1x10'}
    alert_rule_test:
      - eval_time: 5m
        alertname: RouteboxNoProvider
        exp_alerts:
          - exp_labels: {severity: critical, service: S, bundle: team, rule: cells}
            exp_annotations: {summary: 'The rule cells leaves 2 calls a second to S without a provider'}

  - name: a consumer that is silent, but no other target
    interval: 1m
    input_series:
      - {series: 'routebox_loading{job="web",instance="a"}', values: '0x2 stale'}
      - {series: 'up{job="web",instance="a"}', values: '1x2 0x10'}
      - {series: 'up{job="db",instance="b"}', values: '0x12'}
    alert_rule_test:
      - eval_time: 9m
        alertname: RouteboxConsumerSilent
        exp_alerts:
          - exp_labels: {severity: warning, job: web, instance: a}
            exp_annotations: {summary: 'Nothing is known of the rules at a, which cannot be scraped'}
