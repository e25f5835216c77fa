package io.routebox.cli.internal.report;

import io.routebox.Decision;
import io.routebox.RuleOutcome;
import io.routebox.cases.internal.Explanation;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON shapes that commands share, as maps and lists. */
public final class Json {
  private Json() {}

  /** An object from keys and values by turns, in their order. */
  public static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
    }
    return object;
  }

  public static Map<String, @Nullable Object> of(RuleError error) {
    return object(
        "kind",
        error.kind().toString(),
        "message",
        error.message(),
        "line",
        Math.max(1, error.line()),
        "column",
        Math.max(1, error.column()));
  }

  public static Map<String, @Nullable Object> of(Rule rule) {
    Map<String, @Nullable Object> object =
        object("hash", rule.hash(), "kind", rule.kind(), "language", rule.type());
    rule.bundle()
        .ifPresent(
            bundle -> object.putAll(object("bundle", bundle, "name", rule.key().orElseThrow())));
    rule.origin()
        .ifPresent(
            origin -> object.put("source", object("file", origin.source(), "line", origin.line())));
    return object;
  }

  /** {@code shadows} has the decision that each shadow would have led to. */
  public static Map<String, @Nullable Object> of(
      Decision<ServiceUrl> decision, Map<Rule, Decision<ServiceUrl>> shadows) {
    return object(
        "selected",
        Explanation.addresses(decision.selected()),
        "rules",
        decision.rules().stream()
            .map(outcome -> of(outcome, shadows.get(outcome.rule())))
            .toList());
  }

  private static Map<String, @Nullable Object> of(
      RuleOutcome<ServiceUrl> outcome, @Nullable Decision<ServiceUrl> shadow) {
    Map<String, @Nullable Object> object = of(outcome);
    if (shadow != null) {
      Map<String, @Nullable Object> would =
          object("selected", Explanation.addresses(shadow.selected()));
      Explanation.errorOf(outcome.rule(), shadow).ifPresent(error -> would.put("error", of(error)));
      object.put("shadow", would);
    }
    return object;
  }

  private static Map<String, @Nullable Object> of(RuleOutcome<ServiceUrl> outcome) {
    Map<String, @Nullable Object> object = of(outcome.rule());
    object.putAll(
        object(
            "outcome",
            outcome.outcome().toString(),
            "reason",
            outcome.reason(),
            "removed",
            Explanation.addresses(outcome.removed()),
            "warnings",
            outcome.warnings()));
    outcome.error().ifPresent(error -> object.put("error", of(error)));
    return object;
  }
}
