package io.routebox.internal.decide;

import io.routebox.rule.Rule;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The stored results of the rules that a change has left as they were. A rule's effect depends only
 * on its candidates and its reads, so its tree is valid wherever the new chain gives it the same
 * candidates. Which those are shows only as calls pass the rules before it, so each tree waits here
 * until then. Thread-safe.
 */
final class Inheritance {
  private record Place(RuleGroup group, BitSet candidates) {}

  /** The results are plain effects, so that nothing here holds on to the old chain. */
  private final Map<Place, ReadTree<List<RuleEffect>>> trees = new ConcurrentHashMap<>();

  /**
   * Copies what is valid for some groups from an old chain over the same providers.
   *
   * @return about how many bytes that takes
   */
  <P, D> long collect(
      List<RuleGroup> groups, Inheritance unclaimed, Collection<ChainState<P, D>> starts) {
    Map<Rule, RuleGroup> byFirstRule = new HashMap<>();
    groups.stream()
        .filter(RuleGroup::runs)
        .forEach(group -> byFirstRule.put(group.steps().get(0).rule(), group));
    Function<RuleGroup, Optional<RuleGroup>> heirOf =
        old ->
            Optional.ofNullable(byFirstRule.get(old.steps().get(0).rule())).filter(old::decidesAs);
    unclaimed.trees.forEach(
        (place, tree) ->
            heirOf
                .apply(place.group())
                .ifPresent(heir -> trees.put(new Place(heir, place.candidates()), tree)));
    long effectBytes = 0;
    for (Deque<ChainState<P, D>> open = new ArrayDeque<>(starts); !open.isEmpty(); ) {
      ChainState<P, D> state = open.pop();
      open.addAll(state.successors());
      effectBytes += state.arrival().stream().mapToLong(RuleEffect::bytes).sum();
      if (!state.isEnd() && state.tree().bytes() > 0) {
        heirOf
            .apply(state.group())
            .ifPresent(heir -> keep(new Place(heir, state.candidates().indexes()), state.tree()));
      }
    }
    return trees.isEmpty()
        ? 0
        : effectBytes + trees.values().stream().mapToLong(ReadTree::bytes).sum();
  }

  /** Of two trees for one place, the larger stays. */
  private <P, D> void keep(Place place, ReadTree<ChainState<P, D>> tree) {
    ReadTree<List<RuleEffect>> known = trees.get(place);
    if (known == null || known.bytes() < tree.bytes()) {
      ReadTree<List<RuleEffect>> copy = new ReadTree<>();
      tree.copyTo(copy, ChainState::arrival);
      trees.put(place, copy);
    }
  }

  /** Takes the tree for a state of the new chain, if there is one. */
  @Nullable ReadTree<List<RuleEffect>> claim(ChainState<?, ?> state) {
    return trees.isEmpty()
        ? null
        : trees.remove(new Place(state.group(), state.candidates().indexes()));
  }

  void clear() {
    trees.clear();
  }
}
