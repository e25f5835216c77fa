package io.routebox.engine.groovy;

import org.jspecify.annotations.Nullable;

/**
 * What a name means for receivers and arguments of certain classes, once the policy has allowed it.
 */
interface Action {
  @Nullable Object apply(Session session, @Nullable Object receiver, @Nullable Object[] arguments);
}
