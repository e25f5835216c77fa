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
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of a chain after some of its groups: what the rules so far did, and the candidates that
 * they left. Calls with equal effects share one, and it holds the cache of the next group. After
 * the last group, it holds the decision.
 */
public final class ChainState<P, D> {
  private static final int BYTES = 500;

  private record Made<P, D>(Providers<P> providers, D decision) {}

  private final List<RuleGroup> groups;

  private final int position;
  private final Candidates candidates;
  private final @Nullable ChainState<P, D> previous;

  /** What each rule of the group before did. */
  private final List<RuleEffect> arrival;

  private final boolean hasErrors;
  private final boolean followsQuarantine;

  private final ReadTree<ChainState<P, D>> tree = new ReadTree<>();
  private final Map<List<RuleEffect>, ChainState<P, D>> successors = new ConcurrentHashMap<>();

  private final SharedRuns sharedRuns = new SharedRuns();

  /** The decision as it was last asked for. Immutable, so a race only makes it twice. */
  private @Nullable Made<P, D> made;

  /** The start of a chain. */
  ChainState(List<RuleGroup> groups, Candidates candidates) {
    this(groups, candidates, null, List.of());
  }

  private ChainState(
      List<RuleGroup> groups,
      Candidates candidates,
      @Nullable ChainState<P, D> previous,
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

  /** The chain state that effects lead to. It is not remembered until it is {@link #adopt}ed. */
  ChainState<P, D> after(List<RuleEffect> effects) {
    Candidates left = candidates;
    for (RuleEffect effect : effects) {
      left = effect.applyTo(left);
    }
    return new ChainState<>(groups, left, this, effects);
  }

  @Nullable ChainState<P, D> successor(List<RuleEffect> effects) {
    return successors.get(effects);
  }

  Collection<ChainState<P, D>> successors() {
    return successors.values();
  }

  List<RuleEffect> arrival() {
    return arrival;
  }

  /** Remembers a successor, or returns the one that another thread got in first. */
  ChainState<P, D> adopt(ChainState<P, D> successor) {
    return requireNonNullElse(successors.putIfAbsent(successor.arrival, successor), successor);
  }

  /** About how much memory this chain state adds to those before it, apart from the effects. */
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

  ReadTree<ChainState<P, D>> tree() {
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

  public boolean selectsAs(ChainState<?, ?> other) {
    return candidates.indexes().equals(other.candidates.indexes());
  }

  public boolean hasErrors() {
    return hasErrors;
  }

  /** Whether the rule before this chain state was in quarantine. */
  boolean followsQuarantine() {
    return followsQuarantine;
  }

  private Deque<ChainState<P, D>> way() {
    Deque<ChainState<P, D>> way = new ArrayDeque<>();
    for (ChainState<P, D> chainState = this;
        chainState.previous != null;
        chainState = chainState.previous) {
      way.addFirst(chainState);
    }
    return way;
  }

  /** The outcome of each rule so far. */
  public List<Outcome> endings() {
    List<Outcome> endings = new ArrayList<>();
    way()
        .forEach(chainState -> chainState.arrival.forEach(effect -> endings.add(effect.outcome())));
    return endings;
  }

  /** The position of the rule that took the last provider, or -1. No rule runs after it. */
  public int emptyingRule() {
    if (candidates.count() > 0) {
      return -1;
    }
    int position = 0;
    for (ChainState<P, D> chainState : way()) {
      Candidates left = requireNonNull(chainState.previous).candidates;
      for (RuleEffect effect : chainState.arrival) {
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
    for (ChainState<P, D> chainState = this;
        chainState.previous != null;
        chainState = chainState.previous) {
      for (int i = 0; i < chainState.arrival.size(); i++) {
        if (chainState.arrival.get(i).error() != null
            && chainState.previous.group().steps().get(i).rule().equals(rule)) {
          return true;
        }
      }
    }
    return false;
  }

  public List<RuleOutcome<P>> outcomes(Providers<P> providers) {
    List<RuleOutcome<P>> outcomes = new ArrayList<>();
    for (ChainState<P, D> chainState : way()) {
      ChainState<P, D> before = requireNonNull(chainState.previous);
      Candidates left = before.candidates;
      for (int i = 0; i < chainState.arrival.size(); i++) {
        RuleEffect effect = chainState.arrival.get(i);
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
