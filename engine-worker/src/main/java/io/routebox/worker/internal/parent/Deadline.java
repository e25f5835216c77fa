package io.routebox.worker.internal.parent;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When the parent stops waiting for a worker. A worker enforces the limits itself, so this leaves
 * room for its compiler and collector threads, and for a busy host.
 */
final class Deadline {
  private static final Duration CPU_GRACE = Duration.ofMillis(1500);
  private static final Duration SILENCE_GRACE = Duration.ofSeconds(4);
  private static final long BOOT_MILLIS = 30_000;

  private final long startedAt = System.nanoTime();
  private final Limit limit;
  private final long millis;
  private final Runnable onOverrun;

  /** Read on the monitor's first look, because reading it costs more than most runs. */
  private @Nullable Duration cpuAtStart;

  private Deadline(Limit limit, long millis, Runnable onOverrun) {
    this.limit = limit;
    this.millis = millis;
    this.onOverrun = onOverrun;
  }

  static Deadline forRun(Sandbox sandbox, Runnable onOverrun) {
    return new Deadline(Limit.CPU_MILLIS, sandbox.limit(Limit.CPU_MILLIS), onOverrun);
  }

  static Deadline forCompile(Sandbox sandbox) {
    return new Deadline(Limit.COMPILE_MILLIS, sandbox.limit(Limit.COMPILE_MILLIS), () -> {});
  }

  static Deadline forBoot() {
    return new Deadline(Limit.COMPILE_MILLIS, BOOT_MILLIS, () -> {});
  }

  /** Says that the worker is being killed for this deadline. */
  void report() {
    onOverrun.run();
  }

  /** Why the worker must be killed, if it must. */
  @Nullable RuleException overrun(Process process) {
    Duration cpu = process.info().totalCpuDuration().orElse(Duration.ZERO);
    Duration start = requireNonNullElse(cpuAtStart, cpu);
    cpuAtStart = start;
    Duration allowed = Duration.ofMillis(millis);
    Duration silence = allowed.multipliedBy(4).plus(SILENCE_GRACE);
    if (cpu.minus(start).compareTo(allowed.multipliedBy(2).plus(CPU_GRACE)) > 0) {
      return limit.exceeded(millis);
    }
    return Duration.ofNanos(System.nanoTime() - startedAt).compareTo(silence) > 0
        ? RuleException.passing(
            RuleError.Kind.FAILED,
            "the worker was killed after " + silence.toSeconds() + " s without a result")
        : null;
  }
}
