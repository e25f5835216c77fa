package io.routebox.engine.internal.cost;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The receiver and the arguments of one call of a built-in. A {@link Charge} may put others in
 * their place, which it can measure.
 */
public final class Operands {
  private final String entry;
  private final @Nullable Object block;
  private @Nullable Object self;
  private @Nullable Object[] arguments;

  public Operands(
      String entry, @Nullable Object self, @Nullable Object[] arguments, @Nullable Object block) {
    this.entry = entry;
    this.self = self;
    this.arguments = arguments;
    this.block = block;
  }

  /** The catalog's entry, for messages. */
  public String entry() {
    return entry;
  }

  public @Nullable Object self() {
    return self;
  }

  public @Nullable Object[] arguments() {
    return arguments;
  }

  /** An argument, or null if there are not that many. */
  public @Nullable Object argument(int index) {
    return index >= 0 && index < arguments.length ? arguments[index] : null;
  }

  /** Ruby's block. */
  public @Nullable Object block() {
    return block;
  }

  /** The receiver, then the arguments, in a new list. */
  public List<@Nullable Object> all() {
    List<@Nullable Object> all = new ArrayList<>(arguments.length + 1);
    all.add(self);
    Collections.addAll(all, arguments);
    return all;
  }

  public void replace(@Nullable Object otherSelf, @Nullable Object[] otherArguments) {
    self = otherSelf;
    arguments = otherArguments;
  }
}
