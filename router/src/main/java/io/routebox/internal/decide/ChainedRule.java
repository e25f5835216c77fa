package io.routebox.internal.decide;

import io.routebox.rule.Rule;
import java.util.List;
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
}
