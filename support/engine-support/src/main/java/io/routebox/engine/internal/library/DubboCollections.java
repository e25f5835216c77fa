package io.routebox.engine.internal.library;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A shim for Dubbo's {@code CollectionUtils}. */
public final class DubboCollections {
  private DubboCollections() {}

  public static boolean isEmpty(@Nullable Collection<?> items) {
    return items == null || items.isEmpty();
  }

  public static boolean isNotEmpty(@Nullable Collection<?> items) {
    return !isEmpty(items);
  }

  public static boolean isEmptyMap(@Nullable Map<?, ?> map) {
    return map == null || map.isEmpty();
  }

  public static boolean isNotEmptyMap(@Nullable Map<?, ?> map) {
    return !isEmptyMap(map);
  }

  public static int size(@Nullable Collection<?> items) {
    return items == null ? 0 : items.size();
  }

  public static @Nullable Object first(@Nullable Collection<?> items) {
    return items == null || items.isEmpty() ? null : items.iterator().next();
  }
}
