package io.routebox.engine.js.library;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A JavaScript array as a Java list, which reads and writes through. */
final class GuestList extends AbstractList<@Nullable Object>
    implements RandomAccess, JavaScriptRun.Held {
  private final JavaScriptRun state;
  private final int number;

  GuestList(JavaScriptRun state, int number) {
    this.state = state;
    this.number = number;
  }

  @Override
  public int number() {
    return number;
  }

  @Override
  public int size() {
    return (Integer) requireNonNull(state.ask("size", number));
  }

  @Override
  public @Nullable Object get(int index) {
    return state.ask("get", number, Objects.checkIndex(index, size()));
  }

  /** With one call of the realm for each item, where the inherited method makes three. */
  @Override
  public @Nullable Object[] toArray() {
    @Nullable Object[] items = new Object[size()];
    Arrays.setAll(items, index -> state.ask("get", number, index));
    return items;
  }

  @Override
  public @Nullable Object set(int index, @Nullable Object item) {
    Object before = get(index);
    state.ask("set", number, index, item);
    return before;
  }

  @Override
  public void add(int index, @Nullable Object item) {
    modCount++;
    state.ask("splice", number, Objects.checkIndex(index, size() + 1), 0, item);
  }

  @Override
  public @Nullable Object remove(int index) {
    Object before = get(index);
    removeRange(index, index + 1);
    return before;
  }

  @Override
  protected void removeRange(int from, int to) {
    modCount++;
    state.ask("splice", number, from, to - from);
  }

  /** In one pass, where the inherited methods would move the rest for each item. */
  @Override
  public boolean removeIf(Predicate<? super @Nullable Object> test) {
    List<@Nullable Object> kept = new ArrayList<>(this);
    boolean changed = kept.removeIf(test);
    if (changed) {
      clear();
      addAll(kept);
    }
    return changed;
  }

  @Override
  public boolean removeAll(Collection<?> items) {
    return removeIf(copyOf(items)::contains);
  }

  @Override
  public boolean retainAll(Collection<?> items) {
    return removeIf(Predicate.not(copyOf(items)::contains));
  }

  private static Collection<?> copyOf(Collection<?> items) {
    return items instanceof GuestList ? new ArrayList<>(items) : items;
  }
}
