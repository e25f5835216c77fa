package io.routebox.engine.groovy.library;

import org.jspecify.annotations.Nullable;

/** A call that has been resolved and allowed, for receivers and arguments of certain classes. */
public interface Action {
  @Nullable Object apply(GroovyRun state, @Nullable Object receiver, @Nullable Object[] arguments);
}
