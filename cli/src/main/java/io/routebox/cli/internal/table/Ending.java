package io.routebox.cli.internal.table;

import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a chain does to a call.
 *
 * @param error that of the first rule that fails
 * @param failing that rule
 * @param voided the rules that select nobody, and have no effect because they are not forced
 */
public record Ending(
    List<ServiceUrl> selected,
    @Nullable RuleError error,
    @Nullable Rule failing,
    List<Rule> voided) {
  /**
   * Whether a caller could tell the two apart, or one has a rule that fails and the other has none.
   */
  boolean differsFrom(Ending other) {
    return !selected.equals(other.selected) || (error == null) != (other.error == null);
  }
}
