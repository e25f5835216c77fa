package io.routebox.internal.decide;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stands for an object of the application's own class in a case or a call file. Rules meet the
 * policy's accessors on it, as they do in a consumer, so the class need not be there.
 */
public record DescribedObject(String className, Map<String, @Nullable Object> fields) {
  /** The class, if it is on the class path. It is not initialized. */
  Optional<Class<?>> type() {
    try {
      return Optional.of(
          Class.forName(className, false, Thread.currentThread().getContextClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return className + fields;
  }
}
