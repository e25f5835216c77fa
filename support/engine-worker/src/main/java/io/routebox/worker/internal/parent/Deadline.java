package io.routebox.worker.internal.parent;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import org.jspecify.annotations.Nullable;

/**
 * When the parent stops waiting for a worker, and whose fault that is. A worker enforces the limits
 * itself, so this leaves room for its compiler and collector threads, and for a busy host.
 *
 * <p>Only CPU time counts against a rule. A worker that is stopped or starved uses none. Waiting is
 * counted in the monitor's rounds, so a pause of the parent itself is not held against the worker.
 */
final class Deadline {
  static final long ROUND_MILLIS = 50;

  private static final long CPU_GRACE_MILLIS = 1500;
  private static final long SILENCE_GRACE_MILLIS = 4000;
  private static final long BOOT_MILLIS = 30_000;

  /** How long a worker may use no CPU time at all, in a run and in anything else. */
  private static final long RUN_FROZEN_MILLIS = 1500;

  private static final long FROZEN_MILLIS = 3000;

  /** Why a worker is to be killed. */
  record Overrun(RuleException error, Worker.Loss loss) {}

  private final Limit limit;
  private final long limitMillis;
  private final long allowedMillis;
  private final long frozenMillis;
  private final Runnable onOverdue;
  private volatile boolean parentsTurn;

  // Used by the monitor alone. It reads the CPU time, because that costs more than most runs.
  private long cpuAtStart = -1;
  private long lastCpu = -1;
  private long waitedMillis;
  private long stillMillis;

  private Deadline(
      Limit limit, long limitMillis, long extraMillis, long frozenMillis, Runnable onOverdue) {
    this.limit = limit;
    this.limitMillis = limitMillis;
    this.allowedMillis = limitMillis + extraMillis;
    this.frozenMillis = frozenMillis;
    this.onOverdue = onOverdue;
  }

  /** A rule's first run in a worker also gets a compile's time, to load and link what it uses. */
  static Deadline forRun(Sandbox sandbox, boolean first, Runnable onOverdue) {
    return new Deadline(
        Limit.CPU_MILLIS,
        sandbox.limit(Limit.CPU_MILLIS),
        first ? sandbox.limit(Limit.COMPILE_MILLIS) : 0,
        RUN_FROZEN_MILLIS,
        onOverdue);
  }

  static Deadline forCompile(Sandbox sandbox) {
    return new Deadline(
        Limit.COMPILE_MILLIS, sandbox.limit(Limit.COMPILE_MILLIS), 0, FROZEN_MILLIS, () -> {});
  }

  static Deadline forBoot() {
    return new Deadline(Limit.COMPILE_MILLIS, BOOT_MILLIS, 0, FROZEN_MILLIS, () -> {});
  }

  /**
   * While the parent works on an answer, which may call the application, the worker is rightly
   * idle.
   */
  void parentsTurn(boolean value) {
    parentsTurn = value;
  }

  /** Says that the worker is being killed for its rule's use of CPU time. */
  void reportOverdue() {
    onOverdue.run();
  }

  /**
   * Counts one round of the monitor.
   *
   * @param cpuMillis all that the worker has used, or -1 where the system does not say
   */
  @Nullable Overrun round(long cpuMillis) {
    cpuAtStart = cpuAtStart < 0 ? cpuMillis : cpuAtStart;
    long used = cpuMillis - cpuAtStart;
    if (used > 2 * allowedMillis + CPU_GRACE_MILLIS) {
      return new Overrun(limit.exceeded(limitMillis), Worker.Loss.RULE);
    }
    boolean waiting = !parentsTurn;
    waitedMillis += waiting ? ROUND_MILLIS : 0;
    stillMillis =
        waiting && cpuMillis >= 0 && cpuMillis == lastCpu ? stillMillis + ROUND_MILLIS : 0;
    lastCpu = cpuMillis;
    if (stillMillis < frozenMillis && waitedMillis < 4 * allowedMillis + SILENCE_GRACE_MILLIS) {
      return null;
    }
    return new Overrun(
        RuleException.passing(
            RuleError.Kind.FAILED,
            "the worker was killed after "
                + Math.round((double) waitedMillis / 1000)
                + " s without a result"),
        stillMillis < frozenMillis && used > allowedMillis
            ? Worker.Loss.UNKNOWN
            : Worker.Loss.MACHINE);
  }
}
