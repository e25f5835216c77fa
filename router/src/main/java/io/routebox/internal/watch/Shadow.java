package io.routebox.internal.watch;

import io.routebox.internal.decide.ChainState;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.rule.Rule;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/**
 * What the rules would be with one shadow in force, and how their decisions compare with the real
 * ones.
 */
public final class Shadow {
  /** The counts of one shadow, which outlive changes of the providers and the other rules. */
  public static final class Counts {
    private final LongAdder compared = new LongAdder();
    private final LongAdder changed = new LongAdder();
    private final LongAdder emptied = new LongAdder();
    private final LongAdder failed = new LongAdder();
    private final LongAdder notCompared = new LongAdder();

    public Map<String, Long> named() {
      Map<String, Long> named = new LinkedHashMap<>();
      named.put("compared", compared.sum());
      named.put("changed", changed.sum());
      named.put("emptied", emptied.sum());
      named.put("failed", failed.sum());
      named.put("notCompared", notCompared.sum());
      return named;
    }
  }

  private final ChainedRule step;
  private final List<ChainedRule> steps;
  private final Counts counts;

  /**
   * The other rules get their own slots and quarantine here, so that a shadow's runs cannot affect
   * a real call.
   */
  public Shadow(ChainedRule step, List<ChainedRule> live, Counts counts) {
    this.step = step;
    this.counts = counts;
    Stream<ChainedRule> others =
        live.stream()
            .filter(other -> !other.rule().shadow() && !step.rule().replaces(other.rule()))
            .map(
                other ->
                    other.guarded() == null
                        ? other
                        : new ChainedRule(
                            other.rule(), other.warnings(), null, other.guarded().apart()));
    this.steps =
        Stream.concat(others, Stream.of(step))
            .sorted(Comparator.comparing(ChainedRule::rule, Rule.RUN_ORDER))
            .toList();
  }

  public ChainedRule step() {
    return step;
  }

  public List<ChainedRule> steps() {
    return steps;
  }

  public Counts counts() {
    return counts;
  }

  public void compare(ChainState<?, ?> real, ChainState<?, ?> would) {
    counts.compared.increment();
    if (!would.selectsAs(real)) {
      counts.changed.increment();
      if (would.candidates().count() == 0) {
        counts.emptied.increment();
      }
    }
    if (would.hasErrors() && would.failed(step.rule())) {
      counts.failed.increment();
    }
  }

  public void skip() {
    counts.notCompared.increment();
  }
}
