package io.routebox.examples;

import static java.util.Objects.requireNonNull;

import io.routebox.RuleStatus;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes a percentage canary from a replay to a rollback with the command line, while other threads
 * call without pause.
 */
final class Rollout {
  private static final int USERS = 1000;
  private static final String FILES = "examples/rollout/";

  private final String registry;
  private final IntFunction<String> service;
  private final Supplier<List<RuleStatus>> rules;
  private final AtomicBoolean running = new AtomicBoolean(true);

  Rollout(String registry, IntFunction<String> service, Supplier<List<RuleStatus>> rules) {
    this.registry = registry;
    this.service = service;
    this.rules = rules;
  }

  void run() throws IOException, InterruptedException {
    long atFive = predict("five.js", "none.js");
    long atTwenty = predict("twenty.js", "five.js");
    manage("publish", FILES + "none.js");
    expect(0);
    manage("publish", FILES + "five.js", "--shadow");
    await(() -> shadow().isPresent());
    expect(0);
    await(
        () ->
            shadow()
                .filter(
                    counts ->
                        counts.getOrDefault("compared", 0L) + counts.getOrDefault("notCompared", 0L)
                            >= USERS)
                .isPresent());
    System.out.println("  the shadow counts " + shadow().orElseThrow());

    List<CompletableFuture<Long>> callers =
        Stream.generate(
                () -> CompletableFuture.supplyAsync(this::call, work -> new Thread(work).start()))
            .limit(2)
            .toList();
    try {
      manage("promote");
      expect(atFive);
      manage("publish", FILES + "twenty.js");
      expect(atTwenty);
      manage("rollback");
      expect(atFive);
      manage("history");
    } finally {
      running.set(false);
    }
    System.out.println(
        "\nMeanwhile, two threads made "
            + callers.stream().mapToLong(CompletableFuture::join).sum()
            + " calls, and none failed");
  }

  private long call() {
    int calls = 0;
    while (running.get() && calls < 1_000_000) {
      requireNonNull(service.apply(calls++));
      java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
    }
    return calls;
  }

  private Optional<Map<String, Long>> shadow() {
    return rules.get().stream()
        .filter(rule -> rule.state() == RuleStatus.State.SHADOW)
        .map(RuleStatus::counts)
        .findAny();
  }

  /** How many users the replay sends to the canary. */
  private static long predict(String rule, String against)
      throws IOException, InterruptedException {
    String report =
        routebox(
            "replay",
            "--rules",
            FILES + rule,
            "--against",
            FILES + against,
            "--providers",
            "examples/providers.txt",
            "--consumer",
            "consumer://10.20.153.10/com.foo.BarService",
            "--ids",
            "1.." + USERS,
            "--by",
            "lane");
    Matcher share = Pattern.compile("canary +before.*\\s+after +([0-9.]+)%").matcher(report);
    if (!share.find()) {
      throw new IllegalStateException("the replay shows no canary");
    }
    return Math.round(Double.parseDouble(share.group(1)) * USERS / 100);
  }

  private void manage(String... arguments) throws IOException, InterruptedException {
    routebox(
        Stream.of(
                Stream.of("rules"),
                Stream.of(arguments),
                Stream.of("--application", "greeter", "--registry", registry))
            .flatMap(part -> part)
            .toArray(String[]::new));
  }

  private static String routebox(String... arguments) throws IOException, InterruptedException {
    return Commands.routebox(0, arguments);
  }

  private void expect(long canaries) throws InterruptedException {
    await(
        () ->
            IntStream.rangeClosed(1, USERS)
                    .mapToObj(service)
                    .filter(name -> name.endsWith("canary"))
                    .count()
                == canaries);
    System.out.println(
        "  the consumer sends "
            + canaries
            + " of "
            + USERS
            + " users to the canary"
            + (canaries == 0 ? "" : ", as the replay said"));
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (int attempt = 0; !condition.getAsBoolean(); attempt++) {
      if (attempt == 100) {
        throw new IllegalStateException("the consumer did not follow");
      }
      Thread.sleep(100);
    }
  }
}
