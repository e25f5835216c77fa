package io.routebox;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Neighbouring rules of a chain that are decided and cached as one. A script has a leg of its own.
 * Conditions are cheap to decide again, and share one once there are many: each leg costs every
 * call a look-up, and every distinct call some memory.
 */
final class Leg {
  private static final int LEGS_FOR_CONDITIONS = 8;

  private final List<Step> steps;

  /** Each rule's latest effect, for the next call to share. A lost update only costs memory. */
  private final @Nullable Effect[] latest;

  private Leg(List<Step> steps) {
    this.steps = steps;
    this.latest = new Effect[steps.size()];
  }

  static List<Leg> split(List<Step> steps) {
    int longest = (steps.size() + LEGS_FOR_CONDITIONS - 1) / LEGS_FOR_CONDITIONS;
    List<Leg> legs = new ArrayList<>();
    for (int from = 0, to = 1; from < steps.size(); to++) {
      if (to == steps.size()
          || to - from == longest
          || !isCheap(steps.get(to - 1))
          || !isCheap(steps.get(to))) {
        legs.add(new Leg(steps.subList(from, to)));
        from = to;
      }
    }
    return legs;
  }

  private static boolean isCheap(Step step) {
    return step.program() == null || step.rule().kind().equals("condition");
  }

  List<Step> steps() {
    return steps;
  }

  /** Whether an engine gets the candidates, and so has them listed. */
  boolean listsCandidates() {
    return !isCheap(steps.get(0));
  }

  /** Whether any rule has to run. */
  boolean runs() {
    for (Step step : steps) {
      if (step.program() != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether the first rule that runs is meant to run ahead of calls. */
  boolean runsAhead() {
    return steps.stream()
        .filter(step -> step.program() != null)
        .findFirst()
        .map(step -> !step.rule().runtime())
        .orElse(true);
  }

  /**
   * Puts known effects in place of their equals, and returns about how many bytes the rest take.
   */
  long share(Effect[] effects) {
    long bytes = 4L * effects.length;
    for (int i = 0; i < effects.length; i++) {
      Effect known = latest[i];
      if (known != null && known.equals(effects[i])) {
        effects[i] = known;
      } else {
        latest[i] = effects[i];
        bytes += effects[i].bytes();
      }
    }
    return bytes;
  }
}
