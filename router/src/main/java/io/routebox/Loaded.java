package io.routebox;

import io.routebox.engine.Analysis;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A rule that went through the {@link Loader}.
 *
 * @param program null if the rule was refused
 */
record Loaded(Rule rule, Analysis analysis, @Nullable Program program) {
  static Loaded refused(Rule rule, RuleException cause) {
    return new Loaded(rule, cause.analysis(), null);
  }

  /** A valid rule that is not Routebox's to run. */
  static Loaded skipped(Rule rule) {
    return new Loaded(
        rule, new Analysis(List.of(), Set.of(), false, List.of(), List.of(), List.of()), null);
  }

  RuleError refusal() {
    return analysis.violations().get(0);
  }
}
