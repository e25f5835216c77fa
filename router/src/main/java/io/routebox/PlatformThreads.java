package io.routebox;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives engines the kind of thread that they need: one that is not interrupted, and not virtual.
 * The JVM counts neither the CPU time nor the memory of a virtual thread, so its work is handed
 * over.
 */
final class PlatformThreads implements AutoCloseable {
  private final ExecutorService pool =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          30,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          work -> {
            Thread thread =
                new Thread(null, work, "routebox-runner", 0, /* inheritThreadLocals= */ false);
            thread.setDaemon(true);
            return thread;
          });

  <T extends @Nullable Object> T call(Supplier<T> work) {
    // Java 17 has no Thread.isVirtual.
    if (Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
      return handOver(work);
    }
    boolean interrupted = Thread.interrupted();
    try {
      return work.get();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private <T extends @Nullable Object> T handOver(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, pool).join();
    } catch (RejectedExecutionException e) {
      throw RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
