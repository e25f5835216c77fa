package io.routebox.worker.internal.parent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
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
import io.routebox.engine.TableName;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.warmup.WarmUp;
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
 * others when calls queue up. One that is lost is replaced, with exponential back-off if that
 * fails.
 */
public final class Pool implements ScriptCompiler {
  private static final long ROUND_MILLIS = Deadline.ROUND_MILLIS;
  private static final long RUN_WAIT_SECONDS = 15;
  private static final long COMPILE_WAIT_SECONDS = 120;
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long MAX_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ScriptEngine engine;
  private final Sandbox sandbox;
  private final Map<Long, String> sources = new ConcurrentHashMap<>();
  private final AtomicLong lastRule = new AtomicLong();
  private final AtomicLong rulesVersion = new AtomicLong();
  private final Set<Worker> workers = ConcurrentHashMap.newKeySet();
  private final WorkerScheduler scheduler;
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

  @GuardedBy("this")
  private boolean booting;

  @GuardedBy("this")
  private long pauseNanos;

  @GuardedBy("this")
  private long nextBootAt = System.nanoTime();

  /** How many workers there have been at once, which is how many there should be. */
  private volatile int wanted;

  private volatile @Nullable RuleException bootFailure;
  private volatile boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored") // The rounds end when the pool closes.
  public Pool(ScriptEngine engine, Sandbox sandbox, Launcher launcher) {
    this.launcher = launcher;
    this.scheduler = new WorkerScheduler(sandbox.limit(Limit.WORKERS), sources::size);
    this.engine = engine;
    this.sandbox = sandbox;
    threads.scheduleWithFixedDelay(
        this::monitor, ROUND_MILLIS, ROUND_MILLIS, TimeUnit.MILLISECONDS);
  }

  /**
   * One round of the monitor: it kills the workers that are overdue, and replaces those that are
   * lost.
   */
  private void monitor() {
    try {
      for (Worker worker : List.copyOf(workers)) {
        worker.inspect();
        if (!worker.alive() && scheduler.drop(worker)) {
          workers.remove(worker);
          pause();
        }
      }
      if (workers.size() < wanted) {
        grow();
      }
    } catch (RuntimeException | Error e) {
      // Most likely an OutOfMemoryError that something else caused. If it escaped, the executor
      // would cancel all later rounds.
    }
  }

  private synchronized void pause() {
    pauseNanos = Math.max(FIRST_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, 2 * pauseNanos));
    nextBootAt = System.nanoTime() + pauseNanos;
  }

  @Override
  public CompiledRule compile(String source) {
    long number = lastRule.incrementAndGet();
    WorkerScheduler.RuleUsage usage = new WorkerScheduler.RuleUsage();
    Worker.Compiled compiled =
        withWorker(
            usage,
            COMPILE_WAIT_SECONDS,
            () -> true,
            worker -> {
              Worker.Compiled found = worker.compile(number, source);
              sources.put(number, source);
              return found;
            });
    // A worker that is busy just now compiles the rule before its first run of it.
    for (Worker other : workers) {
      if (scheduler.takeIfIdle(usage, other)) {
        try {
          precompile(other, number, source);
        } finally {
          giveBack(usage, other);
        }
      }
    }
    if (sources.size() > 1 && workers.size() < 2) {
      grow();
    }
    return new CompiledRule() {
      @Override
      public Verdict run(Run run) {
        int overdue = usage.overdue.get();
        return withWorker(
            usage,
            RUN_WAIT_SECONDS,
            () -> usage.overdue.get() == overdue,
            worker -> {
              if (!worker.has(number)) {
                compileAgain(worker, number, source);
                rulesVersion.incrementAndGet();
              }
              return worker.run(
                  number,
                  run,
                  () -> {
                    usage.overdue.incrementAndGet();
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
      public List<TableName> tables() {
        return compiled.tables();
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

  /** The rule has compiled before, so a failure now is not its own. */
  private static void compileAgain(Worker worker, long number, String source) {
    try {
      worker.compile(number, source);
    } catch (RuleException e) {
      throw RuleException.passing(
          RuleError.Kind.FAILED, "a new worker could not load the rule: " + e.getMessage());
    }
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

  /**
   * Does work in a worker. Compiles and runs have no side effects, so the work is tried once more
   * if the worker is lost to a fault of the machine.
   */
  private <T> T withWorker(
      WorkerScheduler.RuleUsage usage,
      long waitSeconds,
      BooleanSupplier needed,
      Function<Worker, T> work) {
    for (boolean again = false; ; ) {
      Worker worker = take(usage, waitSeconds, needed);
      try {
        if (worker.alive()) {
          worker.keepOnly(sources.keySet(), rulesVersion.get());
          return work.apply(worker);
        }
      } catch (RuleException e) {
        if (again || e.repeatable() || worker.loss() != Worker.Loss.MACHINE) {
          throw e;
        }
        again = true;
      } finally {
        giveBack(usage, worker);
      }
    }
  }

  private void giveBack(WorkerScheduler.RuleUsage usage, Worker worker) {
    Worker.Loss loss = worker.loss();
    scheduler.giveBack(usage, worker, loss);
    if (loss != null) {
      worker.kill(closedError());
      workers.remove(worker);
      grow();
    }
  }

  private Worker take(WorkerScheduler.RuleUsage usage, long waitSeconds, BooleanSupplier needed) {
    Worker worker = scheduler.tryTake(usage);
    if (worker != null) {
      return worker;
    }
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(waitSeconds);
    WorkerScheduler.Ticket ticket = scheduler.enqueue(usage);
    try {
      while (worker == null) {
        grow();
        RuleException failure = closed ? closedError() : workers.isEmpty() ? bootFailure : null;
        if (failure != null) {
          throw failure;
        }
        if (!needed.getAsBoolean()) {
          throw RuleException.passing(
              RuleError.Kind.LIMIT, "the rule was stopped while the call waited for a worker");
        }
        if (System.nanoTime() - end > 0) {
          throw RuleException.passing(
              RuleError.Kind.LIMIT,
              Limit.WORKERS.exceeded(sandbox.limit(Limit.WORKERS)).error().message());
        }
        worker = scheduler.await(ticket, ROUND_MILLIS);
      }
      return worker;
    } catch (InterruptedException e) {
      throw RuleException.interrupted();
    } finally {
      scheduler.leave(ticket);
    }
  }

  /** Starts a worker if there is room for one. They boot one at a time. */
  private synchronized void grow() {
    if (closed
        || booting
        || workers.size() >= sandbox.limit(Limit.WORKERS)
        || System.nanoTime() - nextBootAt < 0) {
      return;
    }
    wanted = Math.max(wanted, workers.size() + 1);
    threads.execute(this::boot);
    booting = true;
    bootFailure = null;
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
      // Calls that have no other worker are better off with a cold one.
      if (sources.isEmpty() || workers.size() > 1) {
        warmUp(worker);
      }
      for (Map.Entry<Long, String> rule : sources.entrySet()) {
        precompile(worker, rule.getKey(), rule.getValue());
      }
      if (!worker.alive()) {
        throw new IOException("it was lost as it loaded the rules");
      }
      scheduler.add(worker);
    } catch (IOException | RuntimeException | Error e) {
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
        if (failure == null) {
          pauseNanos = 0;
        } else {
          pause();
        }
      }
    }
  }

  private void warmUp(Worker worker) {
    long number = lastRule.incrementAndGet();
    WarmUp.run(
        engine,
        sample -> {
          worker.compile(number, sample);
          return run -> worker.run(number, run, () -> {});
        },
        sandbox,
        1);
    drop(number);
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
