package io.routebox.engine;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A list, map or object inside a call. It holds no part of the call: it asks the run for each part
 * as the script comes to it, so a decision depends only on the parts that were looked at. Lists are
 * a read-only {@link List} and maps a read-only {@link Map}.
 */
public interface ArgumentView {
  /**
   * Calls a getter such as {@code getOrgId}: on a map it reads the key {@code orgId}; on an object,
   * the policy must list it as an accessor.
   */
  @Nullable Object getter(String name);

  /** Reads a property such as {@code orgId}: a map's key, or an object's listed accessor. */
  default @Nullable Object property(String name) {
    return getter(name);
  }

  /** Whether the application's own object is an instance of a class of the JDK. */
  default boolean isInstanceOf(Class<?> type) {
    return type.isInstance(this);
  }
}
