package io.routebox.engine.internal.warmup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.Candidates;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.internal.derived.Requests;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs an engine's own sample script, so that no call has to wait while the JVM loads and links the
 * engine. An engine {@code X} has it in a resource {@code X.warm} beside its class. The script sees
 * a made-up call, and its results are thrown away.
 */
public final class WarmUp {
  private static final int ROUNDS = 4;
  private static final long MEETING_SECONDS = 2;

  private WarmUp() {}

  /**
   * Runs the sample, as written and lifted, on several threads at once. That makes an engine set up
   * what it needs for each.
   *
   * @return whether that is done, as far as the policy allows the sample
   */
  public static boolean run(
      ScriptEngine engine, Function<String, CompiledRule> compiler, Sandbox sandbox, int threads) {
    String sample = sampleOf(engine.getClass());
    if (sample == null) {
      return true;
    }
    try (CompiledRule rule = compiler.apply(sample)) {
      rounds(rule, sandbox, () -> {});
      CountDownLatch inside = new CountDownLatch(threads);
      List<CompletableFuture<Void>> runs = new ArrayList<>();
      for (int i = 0; i < threads && threads > 1; i++) {
        runs.add(
            CompletableFuture.runAsync(
                () -> rounds(rule, sandbox, () -> meet(inside)),
                work ->
                    new Thread(null, work, "routebox-warm-up", 0, /* inheritThreadLocals= */ false)
                        .start()));
      }
      runs.forEach(CompletableFuture::join);
      return true;
    } catch (RuleException e) {
      return e.repeatable();
    }
  }

  private static @Nullable String sampleOf(Class<?> engine) {
    try (InputStream in = engine.getResourceAsStream(engine.getSimpleName() + ".warm")) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void rounds(CompiledRule rule, Sandbox sandbox, Runnable whileReading) {
    ServiceUrl url = ServiceUrl.parse("dubbo://warm-up:1/Sample?zone=a&weight=5");
    Candidates candidates = Candidates.of(url, List.of(url, url));
    Read.Source call =
        read -> {
          whileReading.run();
          return switch (read.kind()) {
            case METHOD, ENTRY -> "a1";
            case ITEM, SIZE -> 7;
            case AVAILABLE -> true;
            case ATTACHMENTS -> Read.Shape.MAP;
            case ARGUMENTS -> Read.Shape.LIST;
            default -> Read.Shape.ABSENT;
          };
        };
    for (int round = 0; round < ROUNDS; round++) {
      try {
        rule.run(new Run(sandbox, candidates, new Requests(call, round % 2 == 0), line -> {}));
      } catch (RuleException e) {
        // A narrow policy or a cold JVM may end it early. The next round gets further.
      }
    }
  }

  /** Keeps a run inside the engine until the other threads' are too. */
  private static void meet(CountDownLatch inside) {
    inside.countDown();
    try {
      if (!inside.await(MEETING_SECONDS, TimeUnit.SECONDS)) {
        inside.countDown();
      }
    } catch (InterruptedException e) {
      throw RuleException.interrupted();
    }
  }
}
