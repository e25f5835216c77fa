package io.routebox;

import io.routebox.internal.decide.Waypoint;
import java.util.BitSet;
import java.util.List;

/**
 * Where one call may go, and why. Immutable; calls that rules cannot tell apart share one.
 *
 * @param <P> the caller's type of provider
 */
public final class Decision<P> {
  private final Waypoint<P, ?> end;
  private final List<P> selected;

  Decision(Waypoint<P, ?> end) {
    this.end = end;
    this.selected = end.selected();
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
    return end.outcomes();
  }

  @Override
  public String toString() {
    return selected.toString();
  }
}
