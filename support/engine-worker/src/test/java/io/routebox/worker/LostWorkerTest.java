package io.routebox.worker;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RuleStatus;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.testkit.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
final class LostWorkerTest {
  private final AtomicReference<Runnable> whileAsked = new AtomicReference<>(() -> {});
  private Routebox routebox;

  private Router<String> router(String policy) {
    routebox =
        Rig.under(
                "isolation: process\nlimits: {workerHeapBytes: 67108864, compileMillis: 500}\n"
                    + policy)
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

  @Test
  void overdueRuleIsStoppedAndHoldsUpNoOther() throws Exception {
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
                  () -> callers.submit(() -> hostile.route(Call.of("find", "ask and spin"))))
              .limit(2)
              .toList();
      inside.await();
      for (int i = 0; i < 50; i++) {
        assertKeeps(good.route(Call.of("find", "input " + i)), 1);
      }
      assertThat(stuck).as("the other rule did not wait for these").noneMatch(Future::isDone);
      List<RuleError> errors =
          List.of(
              assertFails(stuck.get(0).get(), RuleError.Kind.LIMIT),
              assertFails(stuck.get(1).get(), RuleError.Kind.LIMIT));
      assertThat(errors).anyMatch(error -> error.message().contains("limits.cpuMillis"));
      assertThat(
              assertFails(hostile.route(Call.of("find", "behave")), RuleError.Kind.LIMIT).message())
          .contains("stopped for all calls");
      assertKeeps(good.route(Call.of("find", "behave")), 1);
    } finally {
      callers.shutdown();
    }
  }

  @Test
  void aRunWhoseWorkerIsKilledStartsAgainInAnother() {
    Router<String> router = router("onFailure: block");
    whileAsked.set(LostWorkerTest::killWorkers);
    assertKeeps(router.route(Call.of("find", "ask")), 1);
  }

  @Test
  void aWorkerThatCrashesBlocksTheCallIfThePolicySaysSoAndIsNotRemembered() {
    Router<String> router = router("onFailure: block");
    assertThat(router.route(Call.of("find", "exit")).selected()).isEmpty();
    assertThat(router.route(Call.of("find", "exit")).selected()).isEmpty();
    assertThat(router.status().rules().get(0).counts()).containsEntry("runs", 2L);
    assertKeeps(router.route(Call.of("find", "ask")), 1);
  }

  private static void freeze(ProcessHandle worker) {
    try {
      assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + worker.pid()).start().waitFor())
          .isZero();
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static List<ProcessHandle> awaitWorkers(Predicate<List<ProcessHandle>> wanted) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (true) {
      List<ProcessHandle> workers =
          ProcessHandle.current()
              .children()
              .filter(child -> child.info().command().orElse("").endsWith("java"))
              .toList();
      if (wanted.test(workers)) {
        return workers;
      }
      assertThat(System.nanoTime() - end).as("the workers are " + workers).isNegative();
      LockSupport.parkNanos(2_000_000);
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aFrozenWorkerIsReplacedAndTheCallIsDecidedAllTheSame() {
    Router<String> router = router("");
    assertKeeps(router.route(Call.of("find", "behave")), 1);
    ProcessHandle frozen = awaitWorkers(workers -> workers.size() == 1).get(0);
    freeze(frozen);
    assertKeeps(router.route(Call.of("find", "something new")), 1);
    assertThat(frozen.onExit()).succeedsWithin(Duration.ofSeconds(20));
    assertThat(router.status().rules().get(0).state()).isEqualTo(RuleStatus.State.IN_FORCE);
  }

  @Test
  void aRunThatNeverAnswersFailsItsCallAndIsNotHeldAgainstTheRule() {
    Router<String> router = router("");
    assertThat(
            assertFails(router.route(Call.of("find", "freeze")), RuleError.Kind.FAILED).message())
        .contains("without a result");
    assertKeeps(router.route(Call.of("find", "behave")), 1);
  }

  @ParameterizedTest
  @EnabledOnOs({OS.LINUX, OS.MAC})
  @ValueSource(booleans = {true, false})
  void aWorkerThatIsLostAsItBootsIsStartedAgain(boolean killed) {
    CompletableFuture<Void> fault =
        CompletableFuture.runAsync(
            () ->
                awaitWorkers(workers -> !workers.isEmpty())
                    .forEach(killed ? ProcessHandle::destroyForcibly : LostWorkerTest::freeze));
    Router<String> router = router("");
    fault.join();
    awaitWorkers(workers -> router.status().rules().get(0).state() == RuleStatus.State.IN_FORCE);
    assertKeeps(router.route(Call.of("find", "behave")), 1);
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void theOtherWorkersCarryOnWhileOneIsReplaced() {
    Router<String> router = router("");
    Router<String> second = routebox.router(Rig.CONSUMER, url -> url);
    second.setProviders(Rig.PROVIDERS);
    second.setRules(List.of(Rule.script("js", "second").withRuntime(true)));
    for (int round = 0; round < 2; round++) {
      // A call that is made while another one holds a worker shows that both are in service.
      Call inner = Call.of("find", "inner " + round);
      whileAsked.set(() -> assertKeeps(second.route(inner), 1));
      assertKeeps(router.route(Call.of("find", "ask and behave " + round)), 1);

      List<ProcessHandle> before = awaitWorkers(workers -> workers.size() == 2);
      before.get(0).destroyForcibly();
      before.get(0).onExit().join();
      ProcessHandle replacement =
          awaitWorkers(workers -> !before.containsAll(workers)).stream()
              .filter(worker -> !before.contains(worker))
              .findFirst()
              .orElseThrow();
      freeze(replacement);
      for (int i = 0; i < 20; i++) {
        assertKeeps(router.route(Call.of("find", round + " input " + i)), 1);
      }
      assertThat(replacement.isAlive()).as("no call waited for the replacement").isTrue();
      replacement.destroyForcibly();
      replacement.onExit().join();
    }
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
