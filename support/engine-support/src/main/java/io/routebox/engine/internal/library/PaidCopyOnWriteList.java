package io.routebox.engine.internal.library;

import java.util.Collection;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Each change of a {@link CopyOnWriteArrayList} copies it, which no price of a list's member allows
 * for. So this one pays for itself, whichever member, view or collector makes the change.
 */
@SuppressWarnings("serial") // Never serialized.
final class PaidCopyOnWriteList extends CopyOnWriteArrayList<Object> {
  /** Copying references in bulk is far quicker than walking them. */
  private static final int ITEMS_PER_STEP = 1024;

  PaidCopyOnWriteList(Collection<?> items) {
    super(items);
  }

  /** Even a charge of nothing ends a run that is past its time or memory. */
  private void pay() {
    JavaRun.current().budget().charge(size() / ITEMS_PER_STEP);
  }

  @Override
  public Object set(int index, Object item) {
    pay();
    return super.set(index, item);
  }

  @Override
  public boolean add(Object item) {
    pay();
    return super.add(item);
  }

  @Override
  public void add(int index, Object item) {
    pay();
    super.add(index, item);
  }

  @Override
  public boolean addAll(Collection<?> items) {
    pay();
    return super.addAll(items);
  }

  @Override
  public boolean addAll(int index, Collection<?> items) {
    pay();
    return super.addAll(index, items);
  }

  @Override
  public Object remove(int index) {
    pay();
    return super.remove(index);
  }

  @Override
  public boolean remove(Object item) {
    pay();
    return super.remove(item);
  }
}
