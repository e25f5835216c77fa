package io.routebox.worker.internal.parent;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One language's workers. The first starts with its first rule, the next with its second, and the
 * others when calls queue up.
 */
public final class Pool implements ScriptCompiler {
  private static final long ROUND_MILLIS = 50;
  private static final long RUN_WAIT_SECONDS = 15;
  private static final long COMPILE_WAIT_SECONDS = 120;
  private static final long PAUSE_AFTER_FAILED_BOOT_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final ScriptEngine engine;
  private final Sandbox sandbox;
  private final Map<Long, String> sources = new ConcurrentHashMap<>();
  private final AtomicLong lastRule = new AtomicLong();
  private final AtomicLong rulesVersion = new AtomicLong();
  private final Set<Worker> workers = ConcurrentHashMap.newKeySet();
  private final Turns turns;
  private final Launcher launcher;

  /** A confined worker ends with the thread that started it, and these last as long as the pool. */
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(
          2,
          work -> {
            Thread thread =
                new Thread(null, work, "routebox-workers", 0, /* inheritThreadLocals= */ false);
            thread.setDaemon(true);
            return thread;
          });

  private boolean booting;
  private volatile @Nullable RuleException bootFailure;
  private long failedAt;
  private volatile boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored") // The rounds end when the pool closes.
  public Pool(ScriptEngine engine, Sandbox sandbox, Launcher launcher) {
    this.launcher = launcher;
    this.turns = new Turns(sandbox.limit(Limit.WORKERS), sources::size);
    this.engine = engine;
    this.sandbox = sandbox;
    threads.scheduleWithFixedDelay(
        () -> workers.forEach(Worker::inspect), ROUND_MILLIS, ROUND_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public CompiledRule compile(String source) {
    long number = lastRule.incrementAndGet();
    Turns.Share share = new Turns.Share();
    Worker.Compiled compiled =
        withWorker(
            share,
            COMPILE_WAIT_SECONDS,
            () -> true,
            worker -> {
              Worker.Compiled found = worker.compile(number, source);
              sources.put(number, source);
              return found;
            });
    // A worker that is busy just now compiles the rule before its first run of it.
    for (Worker other : workers) {
      if (turns.takeIfIdle(share, other)) {
        try {
          precompile(other, number, source);
        } finally {
          giveBack(share, other);
        }
      }
    }
    if (sources.size() > 1 && workers.size() < 2) {
      grow();
    }
    return new CompiledRule() {
      @Override
      public Verdict run(Run run) {
        int overdue = share.overdue.get();
        return withWorker(
            share,
            RUN_WAIT_SECONDS,
            () -> share.overdue.get() == overdue,
            worker -> {
              if (!worker.has(number)) {
                worker.compile(number, source);
                rulesVersion.incrementAndGet();
              }
              return worker.run(
                  number,
                  run,
                  () -> {
                    share.overdue.incrementAndGet();
                    run.sandbox().reportOverdue();
                  });
            });
      }

      @Override
      public Analysis analysis() {
        return compiled.analysis();
      }

      @Override
      public List<CacheKey> cacheKeys() {
        return compiled.keys();
      }

      @Override
      public void close() {
        drop(number);
      }
    };
  }

  private void drop(long number) {
    sources.remove(number);
    rulesVersion.incrementAndGet();
  }

  private static void precompile(Worker worker, long number, String source) {
    try {
      if (!worker.has(number) && worker.alive()) {
        worker.compile(number, source);
      }
    } catch (RuleException e) {
      // A run of the rule will report why.
    }
  }

  private <T> T withWorker(
      Turns.Share share, long waitSeconds, BooleanSupplier wanted, Function<Worker, T> work) {
    Worker worker = take(share, waitSeconds, wanted);
    while (!worker.alive()) {
      giveBack(share, worker);
      worker = take(share, waitSeconds, wanted);
    }
    try {
      worker.keepOnly(sources.keySet(), rulesVersion.get());
      return work.apply(worker);
    } finally {
      giveBack(share, worker);
    }
  }

  private void giveBack(Turns.Share share, Worker worker) {
    boolean alive = worker.alive();
    turns.giveBack(share, worker, alive);
    if (!alive) {
      replace(worker);
    }
  }

  private Worker take(Turns.Share share, long waitSeconds, BooleanSupplier wanted) {
    Worker worker = turns.tryTake(share);
    if (worker != null) {
      return worker;
    }
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(waitSeconds);
    Turns.Ticket ticket = turns.enqueue(share);
    try {
      while (worker == null) {
        grow();
        RuleException failure = closed ? closedError() : workers.isEmpty() ? bootFailure : null;
        if (failure != null) {
          throw failure;
        }
        if (!wanted.getAsBoolean()) {
          throw RuleException.passing(
              RuleError.Kind.LIMIT, "the rule was stopped while the call waited for a worker");
        }
        if (System.nanoTime() - end > 0) {
          throw RuleException.passing(
              RuleError.Kind.LIMIT,
              Limit.WORKERS.exceeded(sandbox.limit(Limit.WORKERS)).error().message());
        }
        worker = turns.await(ticket, ROUND_MILLIS);
      }
      return worker;
    } catch (InterruptedException e) {
      throw RuleException.interrupted();
    } finally {
      turns.leave(ticket);
    }
  }

  private void replace(Worker dead) {
    dead.kill(closedError());
    workers.remove(dead);
    grow();
  }

  /** Starts a worker if there is room for one. They boot one at a time. */
  private synchronized void grow() {
    if (closed
        || booting
        || workers.size() >= sandbox.limit(Limit.WORKERS)
        || (bootFailure != null && System.nanoTime() - failedAt < PAUSE_AFTER_FAILED_BOOT_NANOS)) {
      return;
    }
    booting = true;
    bootFailure = null;
    threads.execute(this::boot);
  }

  private void boot() {
    Worker worker = null;
    RuleException failure = null;
    try {
      worker = new Worker(engine, sandbox, launcher);
      workers.add(worker);
      if (closed) {
        worker.kill(closedError());
      }
      worker.boot(engine);
      for (Map.Entry<Long, String> rule : sources.entrySet()) {
        precompile(worker, rule.getKey(), rule.getValue());
      }
      turns.add(worker);
    } catch (IOException | RuntimeException e) {
      failure =
          RuleException.passing(
              RuleError.Kind.FAILED, "no worker could be started: " + e.getMessage());
      if (worker != null) {
        worker.kill(failure);
        workers.remove(worker);
      }
    } finally {
      synchronized (this) {
        booting = false;
        bootFailure = failure;
        failedAt = System.nanoTime();
      }
    }
  }

  private static RuleException closedError() {
    return RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    threads.shutdown();
    workers.forEach(worker -> worker.kill(closedError()));
    workers.forEach(Worker::awaitExit);
    launcher.close();
  }
}
