package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Calls from two threads until it is closed, and then asserts that no call failed. */
final class Traffic implements AutoCloseable {
  private static final int MAX_CALLS = 1_000_000;

  private final AtomicBoolean running = new AtomicBoolean(true);
  private final AtomicInteger calls = new AtomicInteger();
  private final ExecutorService threads = Executors.newFixedThreadPool(2);
  private final List<CompletableFuture<Void>> callers;

  Traffic(Runnable call) {
    callers =
        Stream.generate(
                () ->
                    CompletableFuture.runAsync(
                        () -> {
                          while (running.get() && calls.incrementAndGet() < MAX_CALLS) {
                            call.run();
                            LockSupport.parkNanos(1_000_000);
                          }
                        },
                        threads))
            .limit(2)
            .toList();
  }

  @Override
  public void close() {
    running.set(false);
    threads.shutdown();
    callers.forEach(CompletableFuture::join);
    assertThat(calls).hasPositiveValue();
  }
}
