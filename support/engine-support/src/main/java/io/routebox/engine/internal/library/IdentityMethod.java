package io.routebox.engine.internal.library;

import io.routebox.engine.internal.cost.Operands;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the containers whose {@code hashCode} or {@code toString} is {@code Object}'s, and so shows
 * an address. {@code ArrayDeque} and a map's {@code values()} have no hash of their own, for
 * example. One for each run.
 */
final class IdentityMethod {
  private static final ClassValue<Boolean> HASH_CODE = inheritorsOf("hashCode");
  private static final ClassValue<Boolean> TO_STRING = inheritorsOf("toString");

  private final ClassValue<Boolean> inherits;

  /** Read-only views that pass the method on to such a container. */
  private @Nullable Set<Object> views;

  private IdentityMethod(ClassValue<Boolean> inherits) {
    this.inherits = inherits;
  }

  static IdentityMethod hash() {
    return new IdentityMethod(HASH_CODE);
  }

  static IdentityMethod text() {
    return new IdentityMethod(TO_STRING);
  }

  private static ClassValue<Boolean> inheritorsOf(String method) {
    return new ClassValue<>() {
      @Override
      protected Boolean computeValue(Class<?> type) {
        try {
          return type.getMethod(method).getDeclaringClass() == Object.class;
        } catch (NoSuchMethodException e) {
          throw new LinkageError(method, e);
        }
      }
    };
  }

  boolean isUsedBy(@Nullable Object value) {
    return (value instanceof Collection || value instanceof Map)
        && (inherits.get(value.getClass()) || (views != null && views.contains(value)));
  }

  /** Notes a view that a member has made of its operands. */
  void passOn(Operands call, Object view) {
    if (call.all().stream().anyMatch(this::isUsedBy)) {
      if (views == null) {
        views = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      views.add(view);
    }
  }
}
