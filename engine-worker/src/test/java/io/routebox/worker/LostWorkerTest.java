package io.routebox.worker;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.testkit.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LostWorkerTest {
  private final AtomicReference<Runnable> whileAsked = new AtomicReference<>(() -> {});
  private Routebox routebox;

  private Router<String> router(String policy) {
    routebox =
        Rig.under("isolation: process\nlimits: {workerHeapBytes: 67108864}\n" + policy)
            .engine(new RogueEngine())
            .build();
    Router<String> router =
        routebox.router(
            ServiceUrl.parse(Rig.CONSUMER),
            ServiceUrl::parse,
            provider -> {
              whileAsked.get().run();
              return true;
            });
    router.setProviders(Rig.PROVIDERS);
    router.setRules(List.of(Rule.script("js", "rogue").withRuntime(true)));
    return router;
  }

  private static void killWorkers() {
    ProcessHandle.current()
        .children()
        .forEach(
            worker -> {
              worker.destroyForcibly();
              worker.onExit().join();
            });
  }

  @AfterEach
  void closingEndsEveryWorker() {
    routebox.close();
    // One that was just being started goes a moment later.
    ProcessHandle.current()
        .children()
        .forEach(worker -> assertThat(worker.onExit()).succeedsWithin(Duration.ofSeconds(20)));
  }

  @ParameterizedTest
  @CsvSource({
    "exit, FAILED, exit status 9",
    "hoard, LIMIT, limits.workerHeapBytes",
    "garbage, FAILED, a frame of",
    "wrong message, FAILED, READY during a run",
    "forge, FAILED, does not exist"
  })
  void callGetsTheFallbackAndTheNextSucceeds(String act, RuleError.Kind kind, String cause) {
    Router<String> router = router("");
    assertThat(assertFails(router.route(Call.of("find", act)), kind).message()).contains(cause);
    assertKeeps(router.route(Call.of("find", "behave")), 1);
  }

  @ParameterizedTest
  @CsvSource({"freeze, FAILED, without a result", "spin, LIMIT, limits.cpuMillis"})
  void overdueRuleIsStoppedAndHoldsUpNoOther(String act, RuleError.Kind kind, String cause)
      throws Exception {
    Router<String> hostile = router("");
    Router<String> good = routebox.router(Rig.CONSUMER, url -> url);
    good.setProviders(Rig.PROVIDERS);
    good.setRules(List.of(Rule.script("js", "good").withRuntime(true)));
    ExecutorService callers = Executors.newCachedThreadPool();
    try {
      CountDownLatch inside = new CountDownLatch(1);
      whileAsked.set(inside::countDown);
      List<Future<Decision<String>>> stuck =
          Stream.generate(
                  () -> callers.submit(() -> hostile.route(Call.of("find", "ask and " + act))))
              .limit(2)
              .toList();
      inside.await();
      for (int i = 0; i < 50; i++) {
        assertKeeps(good.route(Call.of("find", "input " + i)), 1);
      }
      assertThat(stuck).as("the other rule did not wait for these").noneMatch(Future::isDone);
      List<RuleError> errors =
          List.of(
              assertFails(stuck.get(0).get(), kind, RuleError.Kind.LIMIT),
              assertFails(stuck.get(1).get(), kind, RuleError.Kind.LIMIT));
      assertThat(errors).anyMatch(error -> error.message().contains(cause));
      assertThat(
              assertFails(hostile.route(Call.of("find", "behave")), RuleError.Kind.LIMIT).message())
          .contains("stopped for all calls");
      assertKeeps(good.route(Call.of("find", "behave")), 1);
    } finally {
      callers.shutdown();
    }
  }

  @Test
  void killedMidRunBlocksTheCallIfThePolicySaysSoAndIsNotRemembered() {
    Router<String> router = router("onFailure: block");
    whileAsked.set(LostWorkerTest::killWorkers);
    assertThat(router.route(Call.of("find", "ask")).selected()).isEmpty();
    whileAsked.set(() -> {});
    assertKeeps(router.route(Call.of("find", "ask")), 1);
  }

  @Test
  void repeatedCallsNeverLeaveTheProcess() {
    Router<String> router = router("");
    assertKeeps(router.route(Call.of("find", "behave")), 1);
    killWorkers();
    assertKeeps(router.route(Call.of("find", "behave")), 1);
    assertThat(ProcessHandle.current().children()).isEmpty();
    assertKeeps(router.route(Call.of("find", "something new")), 1);
  }

  @Test
  void workerSeesNeitherTheEnvironmentNorHiddenAttachments() {
    Router<String> router = router("hide: {attachments: [secret]}");
    assertKeeps(router.route(Call.of("find", "environment")), 1);
    assertKeeps(router.route(Call.of("find", List.of("secret"), Map.of("secret", "swordfish"))), 1);
  }
}
