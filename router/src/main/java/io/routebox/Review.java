package io.routebox;

import io.routebox.engine.Analysis;
import io.routebox.rule.Rule;

/**
 * What is known of a rule without running it.
 *
 * @param analysis with the warnings about the rule's settings and its neighbours added
 * @param approved false if the policy wants an approval that the script lacks, which is then the
 *     last of the violations
 */
public record Review(Rule rule, Analysis analysis, boolean approved) {
  /** Whether the rule may run. */
  public boolean accepted() {
    return analysis.violations().isEmpty();
  }
}
