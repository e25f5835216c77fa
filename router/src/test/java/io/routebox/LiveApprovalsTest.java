package io.routebox;

import static io.routebox.Fixture.await;
import static io.routebox.Fixture.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.DocumentException;
import io.routebox.policy.Approvals;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Running routers follow the approvals file, whatever else is wrong. */
@Timeout(60)
final class LiveApprovalsTest {
  private static final Call CALL = Call.of("find", 1);
  private static final Rule A = script("a").withKey("canary");
  private static final Rule B = script("b");

  private final FakeEngine engine = new FakeEngine();
  @TempDir private Path folder;

  private Routebox.Builder routebox() throws IOException {
    Path policy =
        Files.writeString(folder.resolve("policy.yaml"), "version: 1\napprovals: approved.yaml");
    return Routebox.builder().engine(engine).policy(Policy.load(policy.toString()));
  }

  private void write(String text) throws IOException {
    Files.writeString(folder.resolve("approved.yaml"), text);
  }

  private void approve(Rule... rules) throws IOException {
    Map<String, String> notes = new HashMap<>();
    List.of(rules).forEach(rule -> notes.put(rule.hash(), ""));
    write(new Approvals(notes).toYaml());
  }

  private static Router<String> router(Routebox routebox, String service, Rule... rules) {
    Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
    router.setProviders(Fixture.PROVIDERS);
    router.setRules(List.of(rules));
    return router;
  }

  private static boolean runs(Router<String> router) {
    return router.route(CALL).selected().size() == 1;
  }

  @Test
  void aFileThatIsCutAnywhereLosesAndWidensNothing() throws IOException {
    String whole =
        "version: 2\napproved:\n- hash: %s\n- hash: %s\n  services: [Shop]\n"
            .formatted(B.hash(), A.hash());
    write(whole);
    try (Routebox routebox = routebox().build()) {
      Router<String> shop = router(routebox, "Shop", A);
      Router<String> bank = router(routebox, "Bank", A);
      for (int length = 0; length < whole.length(); length++) {
        write(whole.substring(0, length));
        // Each change of rules reads the file.
        shop.setRules(List.of(A));
        bank.setRules(List.of(A));
        assertThat(List.of(runs(shop), runs(bank))).as("at " + length).containsExactly(true, false);
        write(whole);
        shop.setRules(List.of(A));
      }
    }
  }

  @Test
  void aFileThatStaysEmptyCountsInTheEnd() throws IOException {
    approve(A);
    AtomicLong nanos = new AtomicLong();
    try (Routebox routebox = routebox().clock(nanos::get).build()) {
      Router<String> shop = router(routebox, "Shop", A);
      write("");
      for (int seconds : new int[] {0, 29, 30}) {
        nanos.set(TimeUnit.SECONDS.toNanos(seconds));
        shop.setRules(List.of(A));
        assertThat(runs(shop)).as("after %d s", seconds).isEqualTo(seconds < 30);
      }
    }
  }

  @Test
  void noStartOfAWrittenFileApprovesMoreThanTheWhole() {
    Approvals.Terms limits =
        new Approvals.Terms(List.of("Shop", "com.foo.*"), Instant.parse("2027-03-01T00:00:00Z"));
    String whole =
        new Approvals(
                Map.of(A.hash(), "a", B.hash(), ""), Map.of(A.hash(), limits, B.hash(), limits))
            .toYaml();
    int withEntries = 0;
    for (int length = 0; length <= whole.length(); length++) {
      Approvals start;
      try {
        start = Approvals.parse("start", whole.substring(0, length));
      } catch (DocumentException e) {
        continue;
      }
      assertThat(start.notes().keySet())
          .as("at " + length)
          .allMatch(hash -> limits.equals(start.terms().get(hash)));
      withEntries += start.notes().isEmpty() ? 0 : 1;
    }
    assertThat(withEntries).isGreaterThan(2);
  }

  @Test
  void theLastGoodVersionOutlastsARevocation() throws IOException {
    approve(A);
    try (Routebox routebox = routebox().build()) {
      Router<String> shop = router(routebox, "Shop", A);
      shop.setRules(List.of(B.withKey("canary")));
      assertThat(runs(shop)).isTrue();
      approve();
      await(() -> shop.status().rules().size() == 1);
      assertThat(runs(shop)).isFalse();
      approve(A);
      await(() -> runs(shop));
    }
  }

  @Test
  void revocationNeedsNeitherTheExecutorNorTheLoaderNorANewSnapshot() throws IOException {
    approve(A, B);
    AtomicBoolean rejecting = new AtomicBoolean();
    CountDownLatch compiled = new CountDownLatch(1);
    try (Routebox routebox =
        routebox()
            .runAheadOn(
                work -> {
                  if (rejecting.get()) {
                    throw new RejectedExecutionException();
                  }
                })
            .build()) {
      Router<String> busy = router(routebox, "Shop", A);
      Router<String> idle = router(routebox, "Bank", A);
      Router.Snapshot<String> snapshot = idle.snapshot();
      AtomicInteger reloads = new AtomicInteger();
      idle.onReload(
          () -> {
            throw new IllegalStateException("a bug in a listener");
          });
      idle.onReload(reloads::incrementAndGet);
      assertThat(snapshot.route(CALL).selected()).hasSize(1);
      CountDownLatch compiling = new CountDownLatch(1);
      engine.whileCompiling =
          () -> {
            compiling.countDown();
            Fixture.await(compiled);
          };
      CompletableFuture<?> load = CompletableFuture.runAsync(() -> busy.setRules(List.of(A, B)));
      Fixture.await(compiling);
      rejecting.set(true);

      approve();
      await(() -> !runs(busy) && snapshot.route(CALL).selected().size() == 3 && reloads.get() > 0);
      assertThat(busy.route(CALL).rules().get(0).error().orElseThrow().message())
          .contains("not approved");
      compiled.countDown();
      load.join();
      assertThat(runs(busy)).isFalse();
    } finally {
      compiled.countDown();
    }
  }

  @Test
  void manyRoutersAreReloadedByFewThreads() throws IOException {
    approve();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (Routebox routebox = routebox().build()) {
      List<Router<String>> routers =
          IntStream.range(0, 300).mapToObj(i -> router(routebox, "Service" + i, A)).toList();
      AtomicInteger reloads = new AtomicInteger();
      routers.forEach(
          router ->
              router.onReload(
                  () -> {
                    threads.add(Thread.currentThread());
                    java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
                    reloads.incrementAndGet();
                  }));
      approve(A);
      await(() -> reloads.get() >= 300);
      assertThat(routers).allMatch(LiveApprovalsTest::runs);
      assertThat(threads).hasSizeLessThanOrEqualTo(4);
    }
  }
}
