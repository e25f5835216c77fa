package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Outcome;
import io.routebox.RuleOutcome;
import io.routebox.engine.Candidates;
import io.routebox.rule.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A point on the way through a chain: the rules so far had certain effects, and left these
 * candidates to the next group. After the last group, it holds the decision.
 */
public final class Waypoint<P, D> {
  private static final int BYTES = 500;

  private record Made<P, D>(Providers<P> providers, D decision) {}

  private final List<RuleGroup> groups;

  private final int position;
  private final Candidates candidates;
  private final @Nullable Waypoint<P, D> previous;

  /** What each rule of the group before did. */
  private final List<RuleEffect> arrival;

  private final boolean hasErrors;
  private final boolean followsQuarantine;

  private final ReadTree<Waypoint<P, D>> tree = new ReadTree<>();
  private final Map<List<RuleEffect>, Waypoint<P, D>> successors = new ConcurrentHashMap<>();

  private final SharedRuns sharedRuns = new SharedRuns();

  /** The decision as it was last asked for. Immutable, so a race only makes it twice. */
  private @Nullable Made<P, D> made;

  /** The start of a chain. */
  Waypoint(List<RuleGroup> groups, Candidates candidates) {
    this(groups, candidates, null, List.of());
  }

  private Waypoint(
      List<RuleGroup> groups,
      Candidates candidates,
      @Nullable Waypoint<P, D> previous,
      List<RuleEffect> arrival) {

    this.groups = groups;

    this.candidates = candidates;
    this.previous = previous;
    this.arrival = arrival;
    position = previous == null ? 0 : previous.position + 1;
    hasErrors =
        (previous != null && previous.hasErrors)
            || arrival.stream().anyMatch(effect -> effect.error() != null);
    followsQuarantine = arrival.stream().anyMatch(RuleEffect::setAside);
  }

  /** The providers that are left here. */
  public List<P> selected(Providers<P> providers) {
    return providers.at(candidates.indexes());
  }

  /** The waypoint that effects lead to. It is not remembered until it is {@link #adopt}ed. */
  Waypoint<P, D> after(List<RuleEffect> effects) {
    Candidates left = candidates;
    for (RuleEffect effect : effects) {
      left = effect.applyTo(left);
    }
    return new Waypoint<>(groups, left, this, effects);
  }

  @Nullable Waypoint<P, D> successor(List<RuleEffect> effects) {
    return successors.get(effects);
  }

  /** Remembers a successor, or returns the one that another thread got in first. */
  Waypoint<P, D> adopt(Waypoint<P, D> successor) {
    return requireNonNullElse(successors.putIfAbsent(successor.arrival, successor), successor);
  }

  /** About how much memory this waypoint adds to those before it, apart from the effects. */
  long bytes() {
    int providers = candidates.all().size();
    return BYTES
        + (previous != null && previous.candidates == candidates ? 0 : providers / 8)
        + (isEnd()
            ? SelectedProviders.bytes(candidates.count(), providers)
            : group().listsCandidates() ? 4L * candidates.count() : 0);
  }

  public RuleGroup group() {
    return groups.get(position);
  }

  public Candidates candidates() {
    return candidates;
  }

  ReadTree<Waypoint<P, D>> tree() {
    return tree;
  }

  SharedRuns sharedRuns() {
    return sharedRuns;
  }

  boolean isEnd() {
    return position == groups.size();
  }

  /** The decision at the end of a chain, in terms of the caller's objects. */
  D decision(Providers<P> providers, Chain.Decisions<P, D> decisions) {
    Made<P, D> last = made;
    if (last == null || last.providers() != providers) {
      last = new Made<>(providers, decisions.at(this, providers));
      made = last;
    }
    return last.decision();
  }

  public boolean selectsAs(Waypoint<?, ?> other) {
    return candidates.indexes().equals(other.candidates.indexes());
  }

  public boolean hasErrors() {
    return hasErrors;
  }

  /** Whether the rule before this waypoint was in quarantine. */
  boolean followsQuarantine() {
    return followsQuarantine;
  }

  private Deque<Waypoint<P, D>> way() {
    Deque<Waypoint<P, D>> way = new ArrayDeque<>();
    for (Waypoint<P, D> waypoint = this; waypoint.previous != null; waypoint = waypoint.previous) {
      way.addFirst(waypoint);
    }
    return way;
  }

  /** How each rule so far ended. */
  public List<Outcome> endings() {
    List<Outcome> endings = new ArrayList<>();
    way().forEach(waypoint -> waypoint.arrival.forEach(effect -> endings.add(effect.outcome())));
    return endings;
  }

  /** The position of the rule that took the last provider, or -1. No rule runs after it. */
  public int culprit() {
    if (candidates.count() > 0) {
      return -1;
    }
    int position = 0;
    for (Waypoint<P, D> waypoint : way()) {
      Candidates left = requireNonNull(waypoint.previous).candidates;
      for (RuleEffect effect : waypoint.arrival) {
        Candidates before = left;
        left = effect.applyTo(before);
        if (left.count() == 0 && before.count() > 0) {
          return position;
        }
        position++;
      }
    }
    return -1;
  }

  public boolean failed(Rule rule) {
    for (Waypoint<P, D> waypoint = this; waypoint.previous != null; waypoint = waypoint.previous) {
      for (int i = 0; i < waypoint.arrival.size(); i++) {
        if (waypoint.arrival.get(i).error() != null
            && waypoint.previous.group().steps().get(i).rule().equals(rule)) {
          return true;
        }
      }
    }
    return false;
  }

  public List<RuleOutcome<P>> outcomes(Providers<P> providers) {
    List<RuleOutcome<P>> outcomes = new ArrayList<>();
    for (Waypoint<P, D> waypoint : way()) {
      Waypoint<P, D> before = requireNonNull(waypoint.previous);
      Candidates left = before.candidates;
      for (int i = 0; i < waypoint.arrival.size(); i++) {
        RuleEffect effect = waypoint.arrival.get(i);
        BitSet removed = left.indexes();
        left = effect.applyTo(left);
        removed.andNot(left.indexes());
        outcomes.add(outcome(before.group().steps().get(i), effect, providers.at(removed)));
      }
    }
    return List.copyOf(outcomes);
  }

  private RuleOutcome<P> outcome(ChainedRule chained, RuleEffect effect, List<P> removed) {
    return new RuleOutcome<>(
        chained.rule(),
        effect.outcome(),
        effect.reason(),
        removed,
        effect.perCall()
            ? Stream.concat(chained.warnings().stream(), Stream.of(ChainedRule.NEEDS_RUNTIME))
                .distinct()
                .toList()
            : chained.warnings(),
        Optional.ofNullable(effect.error()));
  }
}
