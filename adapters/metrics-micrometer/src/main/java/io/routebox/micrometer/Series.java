package io.routebox.micrometer;

import io.micrometer.core.instrument.Tags;
import io.routebox.ConsumerStatus;
import io.routebox.Outcome;
import io.routebox.RouterStatus;
import io.routebox.RuleStatus;
import io.routebox.SourceStatus;
import io.routebox.document.Text;
import io.routebox.rule.Rule;
import java.util.LinkedHashMap;
import java.util.Map;

/** The meters of {@link RuleMeters}, and how a status turns into their values. */
enum Series {
  CALLS("routebox.calls", true, "The calls that were routed"),
  LOADING("routebox.loading", false, "1 while rules that have arrived are being compiled"),
  LEFT_OUT(
      "routebox.rules.unmetered",
      false,
      "The rules that have no meters, because there are too many"),
  SOURCE("routebox.source.state", false, "1 for the state and the revision of a source of rules"),
  STATE("routebox.rule.state", false, "1 for the state and the version of a rule"),
  OUTCOMES("routebox.rule.outcomes", true, "The calls in which a rule had an outcome"),
  EMPTIED("routebox.rule.emptied", true, "The calls from which a rule took the last provider"),
  SHADOW("routebox.shadow.calls", true, "The calls that a shadow was compared on, by result");

  /** Whoever writes rules must not be able to flood the monitoring. A rule has six series. */
  private static final int MAX_RULES = 5000;

  /** One series. */
  record Key(Series series, Tags tags) {}

  final String meter;
  final boolean isCounter;
  final String description;

  Series(String meter, boolean isCounter, String description) {
    this.meter = meter;
    this.isCounter = isCounter;
    this.description = description;
  }

  /** Two routers of one service, and two versions of one rule, add up. */
  static Map<Key, Long> of(ConsumerStatus status) {
    Map<Key, Long> values = new LinkedHashMap<>();
    long rules = 0;
    for (RouterStatus service : status.services()) {
      Tags tags = Tags.of("service", Text.printable(service.service()));
      CALLS.put(values, tags, service.calls());
      for (RuleStatus rule : service.rules()) {
        if (++rules <= MAX_RULES) {
          put(
              values,
              tags.and(
                  "bundle", rule.rule().bundle().orElse(""), "rule", Text.printable(rule.name())),
              rule);
        }
      }
    }
    for (SourceStatus source : status.sources()) {
      SOURCE.put(
          values,
          Tags.of(
              "source",
              Text.printable(source.name()),
              "bundle",
              source.bundle(),
              "revision",
              source.revision(),
              "state",
              source.state().toString()),
          1);
    }
    LOADING.put(values, Tags.empty(), status.loading() ? 1 : 0);
    LEFT_OUT.put(values, Tags.empty(), Math.max(0, rules - MAX_RULES));
    return values;
  }

  private static void put(Map<Key, Long> values, Tags tags, RuleStatus status) {
    Rule rule = status.rule();
    STATE.put(
        values,
        tags.and(
            "hash",
            rule.hash(),
            "state",
            status.state().toString(),
            "revision",
            rule.revision().orElse(""),
            "cause",
            status.cause(),
            "shadow",
            Boolean.toString(rule.shadow())),
        1);
    Map<String, Long> counts = status.counts();
    if (counts.containsKey("compared")) {
      counts.forEach((result, count) -> SHADOW.put(values, tags.and("result", result), count));
    } else if (status.state() != RuleStatus.State.NOT_FOR_THIS_CONSUMER) {
      for (Outcome outcome : Outcome.values()) {
        OUTCOMES.put(
            values,
            tags.and("outcome", outcome.toString()),
            counts.getOrDefault(outcome.toString(), 0L));
      }
      EMPTIED.put(values, tags, counts.getOrDefault("emptied", 0L));
    }
  }

  private void put(Map<Key, Long> values, Tags tags, long value) {
    values.merge(new Key(this, tags), value, isCounter ? Long::sum : Math::max);
  }
}
