package io.routebox;

import io.routebox.document.Text;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.rule.Rule;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One rule as a router holds it now. The texts may quote the rule, so escape them before they reach
 * a log or a terminal.
 *
 * @param reason why the rule is in this state, or empty
 * @param counts since the rule arrived, by name. For a shadow: {@code compared}, {@code changed},
 *     {@code emptied}, {@code failed} and {@code notCompared}. For any other: {@code calls}, one
 *     for each {@link Outcome}, {@code runs} and {@code emptied}.
 */
public record RuleStatus(Rule rule, State state, String reason, Map<String, Long> counts) {
  /** What a router does with a rule. */
  public enum State {
    /** It routes calls. */
    IN_FORCE,
    /** It is compared with the rules in force, without effect. */
    SHADOW,
    /** It may not run. */
    REFUSED,
    /** It routes calls in place of a later version that was refused. */
    STANDING_IN,
    /** It has passed limits, and is set aside for some calls or all. */
    QUARANTINED,
    /** It is disabled, or for other consumers. */
    NOT_FOR_THIS_CONSUMER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** Copies the counts, keeping their order. */
  public RuleStatus {
    counts = Collections.unmodifiableMap(new LinkedHashMap<>(counts));
  }

  /** The share of calls for which the rule did not have to run, or 0 before the first. */
  public double cacheHitRate() {
    long calls = counts.getOrDefault("calls", 0L);
    return calls == 0
        ? 0
        : Math.max(0, 1 - (double) counts.getOrDefault("runs", 0L) / (double) calls);
  }

  /** What meters and reports call the rule: its name, or else the first 12 digits of its hash. */
  public String name() {
    return nameOf(rule);
  }

  static String nameOf(Rule rule) {
    return rule.key().map(key -> Text.shorten(key, 200)).orElse(rule.hash().substring(7, 19));
  }

  /**
   * The {@link #reason} in a few fixed words, which quote nothing: a {@linkplain RuleError.Kind
   * kind of error}, a setting such as {@code limits.steps}, {@code not approved}, {@code language
   * not allowed}, {@code source unknown}, {@code disabled} or {@code ended}. Else empty.
   */
  public String cause() {
    if (state != State.REFUSED && state != State.QUARANTINED) {
      return !rule.enabled() ? "disabled" : reason.startsWith("the rule ended at ") ? "ended" : "";
    }
    if (rule.defect().filter(defect -> defect.kind() == RuleError.Kind.FAILED).isPresent()) {
      return "source unknown";
    }
    if (reason.contains("the script is not approved: ")) {
      return "not approved";
    }
    if (reason.contains("to allow it, add it under languages")) {
      return "language not allowed";
    }
    return Stream.concat(
            Stream.of(Limit.values())
                .map(limit -> "limits." + limit.key())
                .filter(setting -> reason.matches("(?s).*setting is " + setting + "\\b.*")),
            Stream.of(RuleError.Kind.values())
                .map(RuleError.Kind::toString)
                .filter(reason::startsWith))
        .findFirst()
        .orElse(RuleError.Kind.LIMIT.toString());
  }

  /** Where the rule came from. */
  public String source() {
    return rule.title()
        .map(title -> title + ", for " + rule.scope())
        .or(() -> rule.origin().map(Rule.Origin::toString))
        .orElse(rule.key().map(name -> name + ", ").orElse("") + "for " + rule.scope());
  }

  Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("hash", rule.hash());
    rule.bundle().ifPresent(bundle -> map.put("bundle", bundle));
    rule.revision().ifPresent(revision -> map.put("revision", revision));
    map.put("name", Text.printable(name()));
    map.put("shadow", rule.shadow());
    map.put("language", Text.printable(Text.shorten(rule.type(), 40)));
    map.put("source", Text.printable(source()));
    map.put("state", state.toString());
    map.put("reason", Text.printable(reason));
    map.put("cause", cause());
    map.put("counts", counts);
    map.put("cacheHitRate", cacheHitRate());
    map.put(
        "text",
        Text.shorten(rule.text(), 2000)
            .lines()
            .map(Text::printable)
            .collect(Collectors.joining("\n")));
    return map;
  }
}
