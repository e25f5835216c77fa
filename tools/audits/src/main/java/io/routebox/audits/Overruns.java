package io.routebox.audits;

import io.routebox.document.Text;
import io.routebox.engine.Limit;
import java.lang.ref.SoftReference;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Judges whether a run took more time or memory than it was charged for. */
final class Overruns {
  /** What any call may use beyond its steps: about one pass over operands at the limits. */
  private static final long FREE_NANOS = 120_000_000;

  private static final long FREE_BYTES = 64 << 20;
  private static final long NANOS_PER_STEP = 500;
  private static final long BYTES_PER_STEP = 64;

  /** A run, and what is wrong with it, if anything. */
  record Checked(Bench.Result result, @Nullable String overrun) {}

  private final Bench bench;
  private final boolean timed;

  Overruns(Bench bench, boolean timed) {
    this.bench = bench;
    this.timed = timed;
  }

  /** The first use of a feature loads and compiles it, so only the best of three counts. */
  Checked check(Bench.Located call) {
    for (int attempt = 1; ; attempt++) {
      // Engines turn an OutOfMemoryError into a limit. The JVM clears this before it throws one.
      SoftReference<Object> canary = new SoftReference<>(new Object());
      Bench.Result result = bench.run(call);
      String overrun = canary.get() == null ? "the heap ran out" : overrunOf(result);
      if (overrun == null || attempt == 3) {
        return new Checked(result, overrun);
      }
    }
  }

  private @Nullable String overrunOf(Bench.Result result) {
    String message = result.error() == null ? "" : result.error().message();
    if (!result.reached()) {
      return "the operands could not be made: " + message;
    }
    if (message.contains("the engine broke")) {
      return message;
    }
    for (String said : result.told()) {
      if (said.startsWith("length ")
          && Long.parseLong(said.substring("length ".length()))
              > bench.policy.limit(Limit.STRING_LENGTH)) {
        return "a text of " + said;
      }
    }
    boolean stopped =
        message.contains("limits.cpuMillis") || message.contains("limits.allocatedBytes");
    for (Bench.Usage used : result.parts()) {
      long nanos =
          FREE_NANOS
              + Math.max(
                  NANOS_PER_STEP * used.steps(),
                  stopped
                      ? 2 * TimeUnit.MILLISECONDS.toNanos(bench.policy.limit(Limit.CPU_MILLIS))
                      : 0);
      long bytes =
          FREE_BYTES
              + Math.max(
                  BYTES_PER_STEP * used.steps(),
                  stopped ? bench.policy.limit(Limit.ALLOCATED_BYTES) : 0);
      if (used.bytes() > bytes || (timed && used.nanos() > nanos)) {
        return String.format(
            Locale.ROOT,
            "%d ms and %d MB for %d steps in %s%s",
            used.nanos() / 1_000_000,
            used.bytes() >> 20,
            used.steps(),
            used.part().matches("\\d+")
                ? bench.dialect.uses.get(Integer.parseInt(used.part()))
                : "the " + used.part(),
            message.isEmpty() ? "" : " (" + Text.shorten(message, 50) + ")");
      }
    }
    return null;
  }
}
