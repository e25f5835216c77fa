package io.routebox.engine.groovy.library;

import org.jspecify.annotations.Nullable;

/**
 * What a name means for receivers and arguments of certain classes, once the policy has allowed it.
 */
public interface Action {
  @Nullable Object apply(GroovyRun state, @Nullable Object receiver, @Nullable Object[] arguments);
}
