package io.routebox.internal.guard;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Gives engines the kind of thread that they need: one that is not interrupted, and not virtual.
 * The JVM counts neither the CPU time nor the memory of a virtual thread, so its work is handed
 * over. So is work that an interrupt broke off, because an interrupt is the caller's business and
 * must not change where a call goes.
 */
public final class PlatformThreads implements AutoCloseable {

  private final ExecutorService pool =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          30,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          daemons("routebox-runner"));

  /**
   * The threads get the class loader of the one that asks for this, and not of whoever needs them
   * first.
   */
  public static ThreadFactory daemons(String name) {
    ClassLoader classes = Thread.currentThread().getContextClassLoader();
    return work -> {
      Thread thread = new Thread(null, work, name, 0, /* inheritThreadLocals= */ false);
      thread.setDaemon(true);
      thread.setContextClassLoader(classes);
      return thread;
    };
  }

  /** A pool of at most so many threads, which end when they have been idle for a while. */
  public static ThreadPoolExecutor upTo(int threads, String name, BlockingQueue<Runnable> queue) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(threads, threads, 30, TimeUnit.SECONDS, queue, daemons(name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Does work that may be started again, and leaves the caller's interrupt flag set if it was. */
  public <T> T call(Supplier<T> work) {
    // Java 17 has no Thread.isVirtual.
    if (Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
      return handOver(work);
    }
    boolean interrupted = Thread.interrupted();
    try {
      return work.get();
    } catch (RuleException e) {
      if (e.repeatable() || !Thread.interrupted()) {
        throw e;
      }
      interrupted = true;
      return handOver(work);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Starts work that nobody waits for. */
  public void start(Runnable work) {
    try {
      pool.execute(work);
    } catch (RejectedExecutionException e) {
      // Routebox is closed, so nobody needs it.
    }
  }

  /** Does work on one of Routebox's own threads, which the application cannot interrupt. */
  public <T> T handOver(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, pool).join();
    } catch (RejectedExecutionException e) {
      throw RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
