package io.routebox.engine.internal.derived;

import org.jspecify.annotations.Nullable;

/**
 * What the lifted form holds in place of a value of the call. It names a step, and has no value, so
 * all that a script can do with it is to hand it to another request. Any other use fails, and the
 * plain form then runs.
 */
public final class Deferred {
  /** A {@link DerivedRead.Register} or a constant. An update of a digest replaces it. */
  Object operand;

  Deferred(Object operand) {
    this.operand = operand;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    throw misused();
  }

  @Override
  public int hashCode() {
    throw misused();
  }

  @Override
  public String toString() {
    throw misused();
  }

  private static IllegalStateException misused() {
    return new IllegalStateException("a deferred value was used as a value");
  }
}
