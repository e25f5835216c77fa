package io.routebox.internal.decide;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The caller's own objects for a list of provider URLs. Rules see only the URLs, so one cache
 * serves every such list in turn. Compared by identity.
 */
public final class Providers<P> {
  private final List<P> all;
  private final IntPredicate available;

  public Providers(List<P> all, Predicate<? super P> isAvailable) {
    this.all = all;
    this.available = index -> isAvailable.test(all.get(index));
  }

  /** Whether these are the very objects of a list. Equal ones may hold other connections. */
  public boolean are(List<P> others) {
    return others.size() == all.size()
        && IntStream.range(0, all.size()).allMatch(i -> all.get(i) == others.get(i));
  }

  List<P> at(BitSet positions) {
    return SelectedProviders.of(all, positions);
  }

  IntPredicate available() {
    return available;
  }
}
