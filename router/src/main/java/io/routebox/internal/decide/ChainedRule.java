package io.routebox.internal.decide;

import io.routebox.rule.Rule;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A rule at its place in a chain.
 *
 * @param fixed the effect on every call, for a rule that is refused or not for this consumer
 * @param guarded what to run, for any other rule
 */
public record ChainedRule(
    Rule rule, List<String> warnings, @Nullable RuleEffect fixed, @Nullable GuardedRule guarded) {
  public static final String NEEDS_RUNTIME =
      "runtime is false, but the rule reads more of the call than its method, so it is decided for each call; set runtime=true";

  public static ChainedRule fixed(Rule rule, List<String> warnings, RuleEffect effect) {
    return new ChainedRule(rule, warnings, effect, null);
  }

  /** Whether this differs from another step in nothing, not even in what reports say of it. */
  public boolean actsAs(ChainedRule other) {
    return decidesAs(other)
        && rule.origin().equals(other.rule.origin())
        && warnings.equals(other.warnings);
  }

  /** Whether effects that were cached for another step are valid for this one. */
  boolean decidesAs(ChainedRule other) {
    return rule.equals(other.rule)
        && rule.text().equals(other.rule.text())
        && Objects.equals(fixed, other.fixed)
        && sharesGuardsWith(other);
  }

  /** Whether the rule's {@code until} has come. */
  public static boolean hasEnded(Rule rule, long nowMillis) {
    return endOf(rule) <= nowMillis;
  }

  private static long endOf(Rule rule) {
    return rule.until()
        .filter(until -> until.getEpochSecond() < Long.MAX_VALUE / 1000)
        .map(until -> until.isBefore(Instant.EPOCH) ? 0 : until.toEpochMilli())
        .orElse(Long.MAX_VALUE);
  }

  /** When the next of some steps ends, or {@link Long#MAX_VALUE}. */
  public static long nextEnd(List<ChainedRule> steps, long nowMillis) {
    return steps.stream()
        .mapToLong(step -> endOf(step.rule))
        .filter(end -> end > nowMillis)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** The step of a rule that {@linkplain #hasEnded has ended}. */
  public static ChainedRule ended(Rule rule) {
    return fixed(
        rule,
        rule.warnings(),
        RuleEffect.skipped("the rule ended at " + rule.until().orElseThrow()));
  }

  private boolean sharesGuardsWith(ChainedRule other) {
    if (guarded == null || other.guarded == null) {
      return guarded == null && other.guarded == null;
    }
    return guarded.slots() == other.guarded.slots()
        && guarded.quarantine() == other.guarded.quarantine();
  }
}
