package io.routebox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.RuleError;
import java.util.ArrayDeque;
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
 * candidates to the next. After the last rule, it holds the decision.
 */
final class Stage<P> {
  private static final int BYTES = 400;

  private final List<Step> steps;
  private final List<P> providers;
  private final int position;
  private final Candidates candidates;
  private final @Nullable Stage<P> previous;
  private final @Nullable Effect arrival;
  private final boolean hasErrors;
  private final @Nullable Decision<P> decision;
  private final ReadTree<Stage<P>> tree = new ReadTree<>();
  private final Map<Effect, Stage<P>> successors = new ConcurrentHashMap<>();

  /** The start of a chain. */
  Stage(List<Step> steps, List<P> providers, Candidates candidates) {
    this(steps, providers, candidates, null, null);
  }

  private Stage(
      List<Step> steps,
      List<P> providers,
      Candidates candidates,
      @Nullable Stage<P> previous,
      @Nullable Effect arrival) {
    this.steps = steps;
    this.providers = providers;
    this.candidates = candidates;
    this.previous = previous;
    this.arrival = arrival;
    position = previous == null ? 0 : previous.position + 1;
    hasErrors =
        (previous != null && previous.hasErrors) || (arrival != null && arrival.error() != null);
    decision =
        position < steps.size() ? null : new Decision<>(this, providersAt(candidates.indexes()));
  }

  /** The stage that an effect leads to. It is not remembered until it is {@link #adopt}ed. */
  Stage<P> after(Effect effect) {
    BitSet kept = effect.kept();
    return new Stage<>(
        steps, providers, kept == null ? candidates : candidates.narrow(kept), this, effect);
  }

  @Nullable Stage<P> successor(Effect effect) {
    return successors.get(effect);
  }

  /** Remembers a successor, or returns the one that another thread got in first. */
  Stage<P> adopt(Stage<P> successor) {
    return requireNonNullElse(
        successors.putIfAbsent(requireNonNull(successor.arrival), successor), successor);
  }

  /** About how much memory this stage adds to those before it. */
  long bytes() {
    long list = 4L * candidates.remaining().size();
    RuleError error = arrival == null ? null : arrival.error();
    return BYTES
        + (previous != null && previous.candidates == candidates ? 0 : list)
        + providers.size() / 4
        + (decision == null ? 0 : list)
        + (error == null ? 0 : 2L * error.message().length());
  }

  Step step() {
    return steps.get(position);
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
    return arrival != null && arrival.setAside();
  }

  List<RuleOutcome<P>> outcomes() {
    Deque<RuleOutcome<P>> outcomes = new ArrayDeque<>();
    for (Stage<P> stage = this; stage.previous != null; stage = stage.previous) {
      Effect effect = requireNonNull(stage.arrival);
      Step step = stage.previous.step();
      BitSet removed = stage.previous.candidates.indexes();
      removed.andNot(stage.candidates.indexes());
      List<String> warnings =
          effect.perCall()
              ? Stream.concat(step.warnings().stream(), Stream.of(Warnings.NEEDS_RUNTIME))
                  .distinct()
                  .toList()
              : step.warnings();
      outcomes.addFirst(
          new RuleOutcome<>(
              step.rule(),
              effect.outcome(),
              effect.reason(),
              providersAt(removed),
              warnings,
              Optional.ofNullable(effect.error())));
    }
    return List.copyOf(outcomes);
  }

  private List<P> providersAt(BitSet indexes) {
    return indexes.stream().mapToObj(providers::get).toList();
  }
}
