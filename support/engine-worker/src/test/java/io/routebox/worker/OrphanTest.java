package io.routebox.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Router;
import io.routebox.rule.Rule;
import io.routebox.testkit.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

final class OrphanTest {
  /** A consumer that says when its worker is stuck in a run. */
  public static final class Parent {
    public static void main(String[] arguments) {
      Router<String> router =
          Rig.under("isolation: process\nlimits: {cpuMillis: 60000}")
              .engine(new RogueEngine())
              .build()
              .router(Rig.CONSUMER, url -> url);
      router.setProviders(Rig.PROVIDERS);
      router.setRules(List.of(Rule.script("js", "rogue").withRuntime(true)));
      router.route(
          Call.of(
              "find",
              new AbstractList<String>() {
                @Override
                public String get(int index) {
                  CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS)
                      .execute(() -> System.out.println("frozen"));
                  return "freeze";
                }

                @Override
                public int size() {
                  return 1;
                }
              },
              Map.of()));
    }

    private Parent() {}
  }

  @Test
  void stuckWorkerDiesWithItsParent() throws IOException {
    Process parent =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Parent.class.getName())
            .start();
    try {
      assertThat(parent.inputReader(UTF_8).readLine()).isEqualTo("frozen");
      ProcessHandle worker = parent.children().findFirst().orElseThrow();
      parent.destroyForcibly();
      // An orphan that has ended stays a zombie, without a command, until something reaps it.
      long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
      while (worker.info().command().isPresent() && System.nanoTime() < end) {
        LockSupport.parkNanos(50_000_000);
      }
      assertThat(worker.info().command()).isEmpty();
    } finally {
      parent.destroyForcibly();
    }
  }
}
