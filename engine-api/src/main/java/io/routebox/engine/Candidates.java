package io.routebox.engine;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rule chooses from: a consumer, its whole provider list, and the part of that list which
 * earlier rules left. Immutable, so an engine may key what it prepares on its identity.
 */
public final class Candidates {
  private final ServiceUrl consumer;
  private final List<Provider> all;
  private final BitSet indexes;
  private final Candidates whole;
  private final int count;

  /** Listed on demand, because a chain of conditions needs only the indexes. */
  private volatile @Nullable List<Provider> remaining;

  private Candidates(
      ServiceUrl consumer, List<Provider> all, BitSet indexes, @Nullable Candidates whole) {
    this.consumer = consumer;
    this.all = all;
    this.indexes = indexes;
    this.whole = whole == null ? this : whole;
    this.count = indexes.cardinality();
  }

  /** All of a consumer's providers. */
  public static Candidates of(ServiceUrl consumer, List<ServiceUrl> providers) {
    BitSet indexes = new BitSet();
    indexes.set(0, providers.size());
    return new Candidates(
        consumer,
        indexes.stream().mapToObj(i -> new Provider(i, providers.get(i))).toList(),
        indexes,
        null);
  }

  /** Those of these candidates that have one of the indexes. */
  public Candidates narrow(BitSet keep) {
    BitSet both = indexes();
    both.and(keep);
    return both.equals(indexes) ? this : new Candidates(consumer, all, both, whole);
  }

  /** The consumer's URL. */
  public ServiceUrl consumer() {
    return consumer;
  }

  /** The candidates that these were narrowed from: the same object as long as the list stands. */
  public Candidates whole() {
    return whole;
  }

  /** The whole provider list. */
  public List<Provider> all() {
    return all;
  }

  /** The providers that remain, in order. */
  public List<Provider> remaining() {
    List<Provider> listed = remaining;
    if (listed == null) {
      listed = count == all.size() ? all : indexes.stream().mapToObj(all::get).toList();
      remaining = listed;
    }
    return listed;
  }

  /** How many providers remain. */
  public int count() {
    return count;
  }

  /** A copy of the remaining providers' indexes. */
  public BitSet indexes() {
    return (BitSet) indexes.clone();
  }

  /** Whether any of the remaining providers has one of the indexes. */
  public boolean includeAnyOf(BitSet others) {
    return indexes.intersects(others);
  }

  /** Whether each of the indexes is that of a remaining provider. */
  boolean include(BitSet others) {
    if (count == all.size()) {
      return true;
    }
    BitSet rest = (BitSet) others.clone();
    rest.andNot(indexes);
    return rest.isEmpty();
  }
}
