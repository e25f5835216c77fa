package io.routebox.internal.watch;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs shadows on one thread of its own, so that no call waits for one. What it has no room for is
 * left out.
 */
public final class ShadowRunner implements AutoCloseable {
  private static final int MAX_WAITING = 256;
  private static final int MAX_VALUES = 1000;
  private static final int MAX_DEPTH = 16;

  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          30,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING),
          work -> {
            Thread made =
                new Thread(null, work, "routebox-shadows", 0, /* inheritThreadLocals= */ false);
            made.setDaemon(true);
            return made;
          });

  private record Copied(
      String method, List<?> arguments, Map<String, ?> attachments, List<String> parameterTypes)
      implements Call {}

  public ShadowRunner() {
    thread.allowCoreThreadTimeOut(true);
  }

  /**
   * Has work done on a copy of a call, whose caller may change it from now on. Returns whether it
   * will be.
   */
  public boolean offer(Call call, Consumer<Call> work) {
    if (thread.getQueue().remainingCapacity() == 0) {
      return false;
    }
    try {
      int[] room = {MAX_VALUES};
      Map<String, @Nullable Object> attachments = new LinkedHashMap<>();
      call.attachments().forEach((name, value) -> attachments.put(name, copyOf(value, 0, room)));
      Call copy =
          new Copied(
              call.method(),
              (List<?>) requireNonNull(copyOf(call.arguments(), 0, room)),
              attachments,
              call.parameterTypes());
      thread.execute(() -> work.accept(copy));
      return true;
    } catch (RuntimeException e) {
      // The call is too large or cannot be read, or the queue has filled meanwhile.
      return false;
    }
  }

  /** Lists and maps are copied. The application's own objects cannot be. */
  private static @Nullable Object copyOf(@Nullable Object value, int depth, int[] room) {
    if (--room[0] < 0 || depth > MAX_DEPTH) {
      throw new RejectedExecutionException();
    }
    if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(key, copyOf(item, depth + 1, room)));
      return copy;
    }
    Collection<?> items =
        value instanceof Object[] array
            ? Arrays.asList(array)
            : value instanceof Collection<?> collection ? collection : null;
    if (items == null) {
      return value;
    }
    List<@Nullable Object> copy = new ArrayList<>();
    items.forEach(item -> copy.add(copyOf(item, depth + 1, room)));
    return copy;
  }

  @Override
  public void close() {
    thread.getQueue().clear();
    thread.shutdown();
  }
}
