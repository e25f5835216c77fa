package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * An engine with a cost that is wrong: on one input it works without ever looking at its budget.
 */
final class OverdueTest {
  private final AtomicBoolean released = new AtomicBoolean();
  private final AtomicInteger entered = new AtomicInteger();
  private final CountDownLatch stopped = new CountDownLatch(1);

  private Verdict run(Run run) {
    return run.metered(
        () -> {},
        () -> {
          entered.incrementAndGet();
          boolean stuck = run.read(Read.ARGUMENTS.item(0)).equals("stuck");
          while (stuck && !released.get()) {
            Thread.onSpinWait();
          }
          return BitSet.valueOf(new long[] {1});
        });
  }

  private ScriptEngine engine() {
    return new ScriptEngine() {
      @Override
      public String language() {
        return "javascript";
      }

      @Override
      public ScriptCompiler start(Sandbox sandbox) {
        return new ScriptCompiler() {
          @Override
          public CompiledRule compile(String source) {
            return OverdueTest.this::run;
          }

          @Override
          public void close() {}
        };
      }
    };
  }

  private static Router<String> router(Routebox routebox, String service, String script) {
    Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
    router.setProviders(List.of("dubbo://10.0.0.1:1/S", "dubbo://10.0.0.2:1/S"));
    router.setRules(List.of(Rule.script("js", script).withRuntime(true)));
    return router;
  }

  @Test
  @Timeout(60)
  void runThatCannotBeEndedStopsItsRuleForAllCalls() throws Exception {
    ExecutorService callers = Executors.newCachedThreadPool();
    try (Routebox routebox =
        Routebox.builder()
            .engine(engine())
            .policy(Policy.parse("test", "version: 1\nlimits: {cpuMillis: 20}"))
            .onAudit(
                event -> {
                  if (event.type() == AuditEvent.Type.STOPPED) {
                    stopped.countDown();
                  }
                })
            .build()) {
      Router<String> shop = router(routebox, "Shop", "hostile");
      Router<String> cart = router(routebox, "Cart", "hostile");
      Router<String> other = router(routebox, "Other", "good");
      assertThat(cart.route(Call.of("find", "cached")).selected()).hasSize(1);
      int slots = Math.max(2, Runtime.getRuntime().availableProcessors());
      CompletionService<Decision<String>> calls = new ExecutorCompletionService<>(callers);
      for (int i = 0; i < slots + 3; i++) {
        calls.submit(() -> shop.route(Call.of("find", "stuck")));
      }
      stopped.await();
      // Those that waited for a slot come back while the first are still stuck.
      for (int i = 0; i < 3; i++) {
        assertThat(calls.take().get().rules().get(0).error().orElseThrow().message())
            .contains("stopped for all calls");
      }
      int before = entered.get();
      for (Router<String> router : List.of(shop, cart)) {
        for (String input : List.of("cached", "new")) {
          assertThat(router.route(Call.of("find", input)).hasErrors()).isTrue();
        }
      }
      assertThat(entered).hasValue(before);
      assertThat(other.route(Call.of("find", "new")).selected()).hasSize(1);
      shop.setRules(List.of());
      cart.setRules(List.of());
      assertThat(router(routebox, "Shop", "hostile").route(Call.of("find", "new")).selected())
          .hasSize(1);
    } finally {
      released.set(true);
      callers.shutdown();
    }
  }
}
