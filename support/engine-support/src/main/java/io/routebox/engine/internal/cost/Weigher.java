package io.routebox.engine.internal.cost;

import io.routebox.engine.Limit;
import io.routebox.engine.internal.run.RunState;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures a run's values, and charges its budget for work on them before the work is done. To
 * <i>weigh</i> a value is to count all that is inside it. An engine only says how large its own
 * values are.
 */
public abstract class Weigher {
  public static final int ITEMS_PER_STEP = 16;
  public static final int CHARACTERS_PER_STEP = 64;

  /** All that is inside some values, counted each time that it is reached. */
  public static final class Weight {
    private long items;
    private long characters;

    public long items() {
      return items;
    }

    /** About how long the values print. */
    public long characters() {
      return characters;
    }
  }

  private final RunState state;

  protected Weigher(RunState state) {
    this.state = state;
  }

  /** The length of a text or the size of a collection; -1 for anything else. */
  public abstract long sizeOf(@Nullable Object value);

  /** The characters of a text; null for anything else. */
  public abstract @Nullable CharSequence textOf(@Nullable Object value);

  /** The value of a number; 0 for anything else. */
  public abstract double numberOf(@Nullable Object value);

  /** The values directly inside a container; null for anything else. */
  protected abstract @Nullable Collection<?> partsOf(@Nullable Object value);

  /** About how long a value prints that is neither text nor a container. */
  protected abstract long textLengthOf(@Nullable Object value);

  /**
   * A trial run: puts a value's items into a hash table one at a time, so that the budget can stop
   * it if the keys collide.
   */
  protected abstract void tryHashing(@Nullable Object value);

  /**
   * Pays for what comparing a container costs beyond one visit of each part. It is called once the
   * parts have been weighed, and {@code again} weighs a part once more.
   */
  protected void payForRevisits(@Nullable Object container, Consumer<@Nullable Object> again) {}

  public final RunState state() {
    return state;
  }

  public final void charge(double steps) {
    state.budget().charge((long) Math.max(0, steps));
  }

  /** Pays for making or walking a collection. */
  public final void items(double count) {
    state.budget().check(Limit.COLLECTION_SIZE, (long) count);
    charge(count / ITEMS_PER_STEP);
  }

  /** Pays for making or walking a text. */
  public final void text(double length) {
    state.budget().check(Limit.STRING_LENGTH, (long) length);
    charge(length / CHARACTERS_PER_STEP);
  }

  /** Pays for making a text if {@code model} is one, and else for making a collection. */
  public final void make(@Nullable Object model, double size) {
    if (textOf(model) != null) {
      text(size);
    } else {
      items(size);
    }
  }

  /**
   * Checks an upper bound on what a call will allocate, where the exact amount is not known
   * beforehand.
   */
  public final void reserve(double bytes) {
    state.budget().check(Limit.ALLOCATED_BYTES, (long) bytes);
  }

  /** As {@link #sizeOf}, with 0 for what has no size. */
  public final double extentOf(@Nullable Object value) {
    return (double) Math.max(0, sizeOf(value));
  }

  /** Pays for one pass over a value. */
  public void scan(@Nullable Object value) {
    long size = sizeOf(value);
    if (size >= ITEMS_PER_STEP) {
      make(value, (double) size);
    }
  }

  /** Pays for a walk through all that is inside a value. */
  public final Weight weigh(@Nullable Object value) {
    Weight total = new Weight();
    walk(value, total, 0);
    return total;
  }

  public final Weight weighAll(List<?> values) {
    Weight total = new Weight();
    for (Object value : values) {
      walk(value, total, 0);
    }
    return total;
  }

  private void walk(@Nullable Object value, Weight total, int depth) {
    CharSequence text = textOf(value);
    Collection<?> parts = text != null ? null : partsOf(value);
    if (parts == null) {
      long width = text != null ? text.length() : textLengthOf(value);
      total.characters += width;
      if (width >= CHARACTERS_PER_STEP) {
        state.budget().charge(width / CHARACTERS_PER_STEP);
      }
      return;
    }
    state.budget().check(Limit.CALL_DEPTH, depth);
    state.budget().check(Limit.COLLECTION_SIZE, parts.size() / 2);
    state.budget().charge(1 + parts.size() / 8);
    total.items += parts.size();
    for (Object part : parts) {
      walk(part, total, depth + 1);
    }
    payForRevisits(value, part -> walk(part, new Weight(), depth + 1));
  }
}
