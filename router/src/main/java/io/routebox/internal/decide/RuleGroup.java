package io.routebox.internal.decide;

import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Neighbouring rules of a chain that are decided and cached as one. A script has a group of its
 * own. Conditions are cheap to decide again, and share one once there are many: each group costs
 * every call a look-up, and every distinct call some memory.
 */
public final class RuleGroup {
  private static final int GROUPS_FOR_CONDITIONS = 8;

  private final List<ChainedRule> steps;

  /**
   * Each rule's latest effect, so that the next call can reuse the object. A lost update only costs
   * memory.
   */
  private final @Nullable RuleEffect[] latest;

  /** Sets this group's random numbers apart from the others'. The versions of one rule share it. */
  private final long salt;

  private final CallReader reader;

  private RuleGroup(List<ChainedRule> steps, Set<Long> salts, CallReader reader) {
    Rule first = steps.get(0).rule();
    this.reader = reader.with(first.tables());
    long own = (first.key().orElse(first.hash()) + first.scope()).hashCode();
    while (!first.shadow() && !salts.add(own)) {
      own++;
    }
    this.salt = own * 0x9e3779b97f4a7c15L;
    this.steps = steps;
    this.latest = new RuleEffect[steps.size()];
  }

  static List<RuleGroup> split(List<ChainedRule> steps, CallReader reader) {
    int longest = (steps.size() + GROUPS_FOR_CONDITIONS - 1) / GROUPS_FOR_CONDITIONS;
    List<RuleGroup> groups = new ArrayList<>();
    Set<Long> salts = new HashSet<>();
    for (int from = 0, to = 1; from < steps.size(); to++) {
      if (to == steps.size()
          || to - from == longest
          || !isCheap(steps.get(to - 1))
          || !isCheap(steps.get(to))) {
        groups.add(new RuleGroup(steps.subList(from, to), salts, reader));
        from = to;
      }
    }
    return groups;
  }

  private static boolean isCheap(ChainedRule chained) {
    return chained.guarded() == null || chained.rule().kind().equals("condition");
  }

  /** Reads calls, and the tables of the group's script. */
  CallReader reader() {
    return reader;
  }

  /** Whether decisions that were cached for another group are valid for this one. */
  boolean decidesAs(RuleGroup other) {
    return steps.size() == other.steps.size()
        && IntStream.range(0, steps.size())
            .allMatch(i -> steps.get(i).decidesAs(other.steps.get(i)));
  }

  long salt() {
    return salt;
  }

  public List<ChainedRule> steps() {
    return steps;
  }

  /** Whether an engine gets the candidates, and so has them listed. */
  boolean listsCandidates() {
    return !isCheap(steps.get(0));
  }

  /** Whether any rule has to run. */
  boolean runs() {
    for (ChainedRule chained : steps) {
      if (chained.guarded() != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether the first rule that runs is meant to run ahead of calls. */
  boolean runsAhead() {
    return steps.stream()
        .filter(chained -> chained.guarded() != null)
        .findFirst()
        .map(chained -> !chained.rule().runtime())
        .orElse(true);
  }

  /** Interns effects, and returns about how many bytes the new ones take. */
  long share(RuleEffect[] effects) {
    long bytes = 4L * effects.length;
    for (int i = 0; i < effects.length; i++) {
      RuleEffect known = latest[i];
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
