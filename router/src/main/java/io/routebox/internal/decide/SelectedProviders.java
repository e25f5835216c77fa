package io.routebox.internal.decide;

import java.util.AbstractList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** The providers at some positions of a list, which takes a bit for each and not a reference. */
final class SelectedProviders<P> extends AbstractList<P> implements RandomAccess {
  /** A plain list is quicker to read, and up to this size its memory does not matter. */
  private static final int MAX_COPIED = 512;

  private final List<P> providers;
  private final long[] words;

  /** For each word, how many bits are set up to its end. */
  private final int[] totals;

  private SelectedProviders(List<P> providers, BitSet positions) {
    this.providers = providers;
    words = positions.toLongArray();
    totals = new int[words.length];
    for (int i = 0, total = 0; i < words.length; i++) {
      total += Long.bitCount(words[i]);
      totals[i] = total;
    }
  }

  static <P> List<P> of(List<P> providers, BitSet positions) {
    int count = positions.cardinality();
    if (count == providers.size()) {
      return providers;
    }
    return count <= MAX_COPIED
        ? positions.stream().mapToObj(providers::get).toList()
        : Collections.unmodifiableList(new SelectedProviders<>(providers, positions));
  }

  /** About how much memory a selection takes. */
  static long bytes(int count, int among) {
    return count == among ? 0 : count <= MAX_COPIED ? 4L * count : among / 5;
  }

  @Override
  public P get(int index) {
    Objects.checkIndex(index, size());
    int low = 0;
    for (int high = totals.length - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (totals[middle] > index) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    long word = words[low];
    for (int skip = index - (low == 0 ? 0 : totals[low - 1]); skip > 0; skip--) {
      word &= word - 1;
    }
    return providers.get(low * Long.SIZE + Long.numberOfTrailingZeros(word));
  }

  @Override
  public int size() {
    return totals[totals.length - 1];
  }
}
