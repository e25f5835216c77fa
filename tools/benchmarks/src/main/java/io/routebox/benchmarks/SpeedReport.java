package io.routebox.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link Routing} for each side, size and number of threads, and prints the ratios. */
final class SpeedReport {
  private static final String JAVA = "java-seen-java";

  private SpeedReport() {}

  private static List<String> sides() {
    List<String> sides = new ArrayList<>(List.of(JAVA));
    for (String language : List.of("condition", "javascript", "groovy", "ruby")) {
      Stream.of("api-seen-", "adapter-seen-", "dubbo-new-", "adapter-new-")
          .forEach(side -> sides.add(side + language));
    }
    sides.addAll(List.of("api-new-groovy", "worker-new-groovy"));
    return sides;
  }

  static boolean run(Map<String, String> settings) throws RunnerException {
    Map<String, Double> times = new HashMap<>();
    System.out.printf(
        "%-26s %9s %7s %13s %9s %11s  %s%n",
        "side", "providers", "threads", "ns a call", "error", "bytes", "ratio");
    for (String providers :
        settings.getOrDefault("providers", "100,10,1000,10000").split(",", -1)) {
      for (String threads : settings.getOrDefault("threads", "1").split(",", -1)) {
        for (String side : sides()) {
          if (!Pattern.compile(settings.getOrDefault("sides", "")).matcher(side).find()) {
            continue;
          }
          RunResult result =
              measure(
                  side,
                  providers,
                  Integer.parseInt(threads),
                  Integer.parseInt(settings.getOrDefault("seconds", "3")));
          double time = result.getPrimaryResult().getScore();
          times.put(side + providers + " " + threads, time);
          System.out.printf(
              "%-26s %9s %7s %13.1f %8.0f%% %11.0f  %s%n",
              side,
              providers,
              threads,
              time,
              100 * result.getPrimaryResult().getStatistics().getStandardDeviation() / time,
              requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore(),
              ratio(
                  side,
                  Integer.parseInt(threads),
                  time,
                  other -> times.get(other + providers + " 1")));
        }
      }
    }
    return true;
  }

  private static RunResult measure(String side, String providers, int threads, int seconds)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Routing.class.getName())
                .param("side", side)
                .param("providers", providers)
                .threads(threads)
                .forks(1)
                .warmupIterations(1)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(seconds)
                .measurementTime(TimeValue.seconds(1))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle();
  }

  private static String ratio(
      String side, int threads, double time, Function<String, @Nullable Double> oneThread) {
    Double base =
        oneThread.apply(
            threads > 1
                ? side
                : side.contains("-seen-")
                    ? JAVA
                    : side.replace("adapter", "dubbo").replace("worker", "api"));
    if (base == null
        || (threads == 1 && (side.equals(JAVA) || side.matches("(dubbo|api)-new.*")))) {
      return "";
    }
    if (threads > 1) {
      return "%.2f times one thread's throughput".formatted(threads * base / time);
    }
    if (side.startsWith("worker")) {
      return "%.0f us over embedded".formatted((time - base) / 1000);
    }
    return side.contains("-seen-")
        ? "%.3f of Java's time".formatted(time / base)
        : "%.2f times Dubbo's speed".formatted(base / time);
  }
}
