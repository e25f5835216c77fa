package io.routebox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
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
 * candidates to the next leg. After the last leg, it holds the decision.
 */
final class Stage<P> {
  private static final int BYTES = 400;

  private final List<Leg> legs;
  private final List<P> providers;
  private final int position;
  private final Candidates candidates;
  private final @Nullable Stage<P> previous;

  /** What each rule of the leg before did. */
  private final List<Effect> arrival;

  private final boolean hasErrors;
  private final boolean followsQuarantine;
  private final @Nullable Decision<P> decision;
  private final ReadTree<Stage<P>> tree = new ReadTree<>();
  private final Map<List<Effect>, Stage<P>> successors = new ConcurrentHashMap<>();

  /** The start of a chain. */
  Stage(List<Leg> legs, List<P> providers, Candidates candidates) {
    this(legs, providers, candidates, null, List.of());
  }

  private Stage(
      List<Leg> legs,
      List<P> providers,
      Candidates candidates,
      @Nullable Stage<P> previous,
      List<Effect> arrival) {
    this.legs = legs;
    this.providers = providers;
    this.candidates = candidates;
    this.previous = previous;
    this.arrival = arrival;
    position = previous == null ? 0 : previous.position + 1;
    hasErrors =
        (previous != null && previous.hasErrors)
            || arrival.stream().anyMatch(effect -> effect.error() != null);
    followsQuarantine = arrival.stream().anyMatch(Effect::setAside);
    decision =
        position < legs.size()
            ? null
            : new Decision<>(this, SelectedProviders.of(providers, candidates.indexes()));
  }

  /** The stage that effects lead to. It is not remembered until it is {@link #adopt}ed. */
  Stage<P> after(List<Effect> effects) {
    Candidates left = candidates;
    for (Effect effect : effects) {
      left = effect.applyTo(left);
    }
    return new Stage<>(legs, providers, left, this, effects);
  }

  @Nullable Stage<P> successor(List<Effect> effects) {
    return successors.get(effects);
  }

  /** Remembers a successor, or returns the one that another thread got in first. */
  Stage<P> adopt(Stage<P> successor) {
    return requireNonNullElse(successors.putIfAbsent(successor.arrival, successor), successor);
  }

  /** About how much memory this stage adds to those before it, apart from the effects. */
  long bytes() {
    return BYTES
        + (previous != null && previous.candidates == candidates ? 0 : providers.size() / 8)
        + (decision != null
            ? SelectedProviders.bytes(candidates.count(), providers.size())
            : leg().listsCandidates() ? 4L * candidates.count() : 0);
  }

  Leg leg() {
    return legs.get(position);
  }

  Candidates candidates() {
    return candidates;
  }

  ReadTree<Stage<P>> tree() {
    return tree;
  }

  @Nullable Decision<P> decision() {
    return decision;
  }

  boolean hasErrors() {
    return hasErrors;
  }

  /** Whether the rule before this stage was in quarantine. */
  boolean followsQuarantine() {
    return followsQuarantine;
  }

  List<RuleOutcome<P>> outcomes() {
    Deque<Stage<P>> way = new ArrayDeque<>();
    for (Stage<P> stage = this; stage.previous != null; stage = stage.previous) {
      way.addFirst(stage);
    }
    List<RuleOutcome<P>> outcomes = new ArrayList<>();
    for (Stage<P> stage : way) {
      Stage<P> before = requireNonNull(stage.previous);
      Candidates left = before.candidates;
      for (int i = 0; i < stage.arrival.size(); i++) {
        Effect effect = stage.arrival.get(i);
        BitSet removed = left.indexes();
        left = effect.applyTo(left);
        removed.andNot(left.indexes());
        outcomes.add(outcome(before.leg().steps().get(i), effect, removed));
      }
    }
    return List.copyOf(outcomes);
  }

  private RuleOutcome<P> outcome(Step step, Effect effect, BitSet removed) {
    return new RuleOutcome<>(
        step.rule(),
        effect.outcome(),
        effect.reason(),
        SelectedProviders.of(providers, removed),
        effect.perCall()
            ? Stream.concat(step.warnings().stream(), Stream.of(Warnings.NEEDS_RUNTIME))
                .distinct()
                .toList()
            : step.warnings(),
        Optional.ofNullable(effect.error()));
  }
}
