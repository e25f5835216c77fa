package io.routebox.internal.load;

import io.routebox.engine.Analysis;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A rule that went through the {@link RuleLoader}.
 *
 * @param guarded null if the rule was refused
 * @param worthRetrying whether it was refused for the circumstances, and not for its text
 */
public record LoadedRule(
    Rule rule, Analysis analysis, @Nullable GuardedRule guarded, boolean worthRetrying) {
  static LoadedRule refused(Rule rule, RuleException cause) {
    return new LoadedRule(rule, cause.analysis(), null, !cause.repeatable());
  }

  /** A valid rule that is not Routebox's to run. */
  public static LoadedRule skipped(Rule rule) {
    return new LoadedRule(
        rule,
        new Analysis(List.of(), Set.of(), false, List.of(), List.of(), List.of()),
        null,
        false);
  }

  RuleError refusal() {
    return analysis.violations().get(0);
  }
}
