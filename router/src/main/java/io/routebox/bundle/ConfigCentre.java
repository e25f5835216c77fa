package io.routebox.bundle;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The keys that {@code routebox bundle} writes, as a consumer's client reads them. They are in the
 * config centre's group {@code routebox}.
 *
 * <p>Threading: all methods are called from any thread, and may block. A listener returns at once.
 */
public interface ConfigCentre {
  /** Hears a key's text, from one thread at a time. */
  interface Listener {
    /**
     * Takes the text, which is null while the key has none.
     *
     * @param failure why it is not known whether the key has one, if that is so
     */
    void accept(@Nullable String text, @Nullable String failure);
  }

  /**
   * Tells this centre from any other, and stays the same from one start to the next. An address
   * with its namespace will do.
   */
  String id();

  /** Tells a listener of the key's text before this returns, and then of each change. */
  void watch(String key, Listener listener);

  /** The key's text now, or null if it has none. Any exception says that it cannot be read. */
  @Nullable String read(String key) throws IOException;
}
