package io.routebox;

import io.routebox.engine.RuleError;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Optional;

/**
 * What one rule did to one call. The texts may quote the rule, so escape them before they reach a
 * log or a terminal.
 *
 * @param reason why the rule had this outcome, or why it removed providers
 * @param error present when the outcome is {@link Outcome#ERROR}
 * @param <P> the caller's type of provider
 */
public record RuleOutcome<P>(
    Rule rule,
    Outcome outcome,
    String reason,
    List<P> removed,
    List<String> warnings,
    Optional<RuleError> error) {}
