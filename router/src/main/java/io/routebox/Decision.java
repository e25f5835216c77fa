package io.routebox;

import io.routebox.document.Text;
import io.routebox.internal.decide.ChainState;
import io.routebox.internal.decide.Providers;
import io.routebox.internal.watch.RuleCounters;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one call may go, and why. Immutable; calls that rules cannot tell apart share one.
 *
 * @param <P> the caller's type of provider
 */
public final class Decision<P> {
  private final ChainState<P, ?> end;
  private final Providers<P> providers;
  private final List<P> selected;

  private final RuleCounters.@Nullable OutcomeCounter counter;

  /** Immutable, so a race only makes it twice. */
  private @Nullable List<String> narrowedBy;

  Decision(
      ChainState<P, ?> end, Providers<P> providers, RuleCounters.@Nullable OutcomeCounter counter) {
    this.end = end;
    this.providers = providers;
    this.selected = end.selected(providers);
    this.counter = counter;
  }

  ChainState<P, ?> end() {
    return end;
  }

  void count(boolean cached) {
    if (counter != null) {
      counter.count(cached);
    }
  }

  /** The providers left, in their original order. Empty if the call is blocked. */
  public List<P> selected() {
    return selected;
  }

  /** The positions of the selected providers in the router's list, as a new set. */
  public BitSet indexes() {
    return end.candidates().indexes();
  }

  /** Whether a rule was refused, failed or passed a limit. */
  public boolean hasErrors() {
    return end.hasErrors();
  }

  /** What each rule did, in the order in which they ran. */
  public List<RuleOutcome<P>> rules() {
    return end.outcomes(providers);
  }

  /**
   * The rules that took providers from the call, in order. Each is given by its {@linkplain
   * io.routebox.rule.Rule#title title} or its {@linkplain RuleStatus#name name}, escaped.
   */
  public List<String> narrowedBy() {
    List<String> names = narrowedBy;
    if (names == null) {
      names =
          rules().stream()
              .filter(outcome -> !outcome.removed().isEmpty())
              .map(RuleOutcome::rule)
              .map(rule -> Text.printable(rule.title().orElseGet(() -> RuleStatus.nameOf(rule))))
              .toList();
      narrowedBy = names;
    }
    return names;
  }

  @Override
  public String toString() {
    return selected.toString();
  }
}
