package io.routebox;

import io.routebox.rule.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule at its place in a chain.
 *
 * @param fixed the effect on every call, for a rule that is refused or not for this consumer
 * @param program what to run, for any other rule
 */
record Step(Rule rule, List<String> warnings, @Nullable Effect fixed, @Nullable Program program) {
  static Step fixed(Rule rule, List<String> warnings, Effect effect) {
    return new Step(rule, warnings, effect, null);
  }
}
