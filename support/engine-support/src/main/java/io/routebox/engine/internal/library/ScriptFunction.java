package io.routebox.engine.internal.library;

import org.jspecify.annotations.Nullable;

/**
 * A script's function, closure or block, which the library may take for any functional interface.
 */
public interface ScriptFunction {
  @Nullable Object invoke(@Nullable Object[] arguments);
}
