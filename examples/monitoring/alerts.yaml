# Prometheus rules for consumers with Routebox's meters. docs/on-call.md has what to do about each.
groups:
  - name: routebox
    rules:
      - alert: RouteboxRuleRefused
        expr: count by (service, bundle, rule, cause) (routebox_rule_state{state="refused", cause!="source unknown"} == 1)
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: '{{ $value }} consumers of {{ $labels.service }} refuse the rule {{ $labels.rule }} ({{ $labels.cause }})'

      # A rule that passes limits leaves its quarantine now and then, to be tried again.
      - alert: RouteboxRuleQuarantined
        expr: count by (service, bundle, rule) (max_over_time(routebox_rule_state{state="quarantined"}[3m]) == 1)
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: '{{ $value }} consumers of {{ $labels.service }} have set the rule {{ $labels.rule }} aside'

      # Bundles are compared by revision. Any other rule has to be the same at all the consumers of its service.
      - alert: RouteboxConsumersDisagree
        expr: |
          count by (bundle) (count by (bundle, revision) (routebox_source_state{bundle!=""} == 1)) > 1
          or
          count by (service) (
            count by (service, hash) (count by (service, hash, job, instance) (routebox_rule_state{bundle="", state!="standing in", rule!~"drain .*"} == 1))
            < on (service) group_left count by (service) (routebox_calls_total)
          )
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'Consumers hold different rules for {{ $labels.bundle }}{{ $labels.service }}'

      - alert: RouteboxSourceAway
        expr: |
          count by (source, state) (routebox_source_state{state!="ok"} == 1)
          or
          count by (rule) (routebox_rule_state{cause="source unknown"} == 1)
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: 'Consumers cannot read {{ $labels.source }}{{ $labels.rule }}, so changes do not reach them'

      # A refused rule counts an error for each call too, and has its own alert.
      - alert: RouteboxRuleFailing
        expr: |
          sum by (service, bundle, rule) (rate(routebox_rule_outcomes_total{outcome="error"}[5m]))
          / sum by (service, bundle, rule) (rate(routebox_rule_outcomes_total[5m])) > 0.01
          unless on (service, bundle, rule) max_over_time(routebox_rule_state{state="refused", shadow="false"}[5m])
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'The rule {{ $labels.rule }} fails on {{ $value | humanizePercentage }} of the calls to {{ $labels.service }}'

      - alert: RouteboxRuleVoided
        expr: |
          sum by (service, bundle, rule) (rate(routebox_rule_outcomes_total{outcome="voided"}[5m]))
          / sum by (service, bundle, rule) (rate(routebox_rule_outcomes_total[5m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: 'The rule {{ $labels.rule }} selects nobody, and so has no effect, on {{ $value | humanizePercentage }} of the calls to {{ $labels.service }}'

      - alert: RouteboxNoProvider
        expr: sum by (service, bundle, rule) (rate(routebox_rule_emptied_total[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: 'The rule {{ $labels.rule }} leaves {{ $value | humanize }} calls a second to {{ $labels.service }} without a provider'

      - alert: RouteboxConsumerSilent
        expr: up == 0 and on (job, instance) count_over_time(routebox_loading[1h])
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'Nothing is known of the rules at {{ $labels.instance }}, which cannot be scraped'
