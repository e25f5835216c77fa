package io.routebox.internal.decide;

import io.routebox.rule.Rule;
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

  /** Whether decisions that were cached for another step are valid for this one. */
  public boolean actsAs(ChainedRule other) {
    return rule.equals(other.rule)
        && rule.text().equals(other.rule.text())
        && rule.origin().equals(other.rule.origin())
        && warnings.equals(other.warnings)
        && Objects.equals(fixed, other.fixed)
        && sharesGuardsWith(other);
  }

  private boolean sharesGuardsWith(ChainedRule other) {
    if (guarded == null || other.guarded == null) {
      return guarded == null && other.guarded == null;
    }
    return guarded.slots() == other.guarded.slots()
        && guarded.quarantine() == other.guarded.quarantine();
  }
}
