package io.routebox.internal.watch;

import io.routebox.Call;
import io.routebox.internal.decide.CallCopy;
import io.routebox.internal.guard.PlatformThreads;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;

/**
 * Runs shadows on one thread of its own, so that no call waits for one. What it has no room for is
 * left out.
 */
public final class ShadowRunner implements AutoCloseable {
  private static final int MAX_WAITING = 256;

  private final ThreadPoolExecutor thread =
      PlatformThreads.upTo(1, "routebox-shadows", new LinkedBlockingQueue<>(MAX_WAITING));

  /**
   * Has work done on a copy of a call, whose caller may change it from now on. Returns whether it
   * will be.
   */
  public boolean offer(Call call, Consumer<CallCopy> work) {
    if (thread.getQueue().remainingCapacity() == 0) {
      return false;
    }
    try {
      CallCopy copy = new CallCopy(call);
      thread.execute(() -> work.accept(copy));
      return true;
    } catch (RuntimeException e) {
      // The call is too large or cannot be read, or the queue has filled meanwhile.
      return false;
    }
  }

  @Override
  public void close() {
    thread.getQueue().clear();
    thread.shutdown();
  }
}
