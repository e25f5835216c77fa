package io.routebox;

import static io.routebox.Fixture.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the machine and the load do to a router must not switch a good rule off. */
@Timeout(60)
final class FaultsTest {
  /** Equal by its URL, as many clients' providers are. */
  private static final class Server {
    final String url;
    final boolean up;

    Server(String url, boolean up) {
      this.url = url;
      this.up = up;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Server server && url.equals(server.url);
    }

    @Override
    public int hashCode() {
      return url.hashCode();
    }
  }

  @Test
  void callsThatMissTogetherShareARun() throws InterruptedException {
    try (Fixture fixture = new Fixture("")) {
      fixture.load(script("a"));
      CountDownLatch allWait = new CountDownLatch(1);
      fixture.engine.whileRunning = () -> Fixture.await(allWait);
      var wrong = new ConcurrentLinkedQueue<Integer>();
      List<Thread> callers =
          IntStream.range(0, 60)
              .mapToObj(
                  i ->
                      new Thread(
                          () -> {
                            if (fixture.kept(i % 3)[0] != i % 3) {
                              wrong.add(i);
                            }
                          }))
              .toList();
      callers.forEach(Thread::start);
      Fixture.await(
          () -> callers.stream().allMatch(caller -> caller.getState().name().endsWith("WAITING")));
      allWait.countDown();
      for (Thread caller : callers) {
        caller.join();
      }
      assertThat(wrong).isEmpty();
      assertThat(fixture.engine.runs).as("three inputs").hasValueBetween(3, 12);
    }
  }

  @Test
  void aRunThatHangsHoldsUpNoOtherCall() {
    try (Fixture fixture = new Fixture("")) {
      fixture.load(script("a"));
      CountDownLatch released = new CountDownLatch(1);
      AtomicBoolean first = new AtomicBoolean(true);
      fixture.engine.whileRunning =
          () -> {
            if (first.getAndSet(false)) {
              Fixture.await(released);
            }
          };
      CompletableFuture<int[]> stuck = CompletableFuture.supplyAsync(() -> fixture.kept(1));
      Fixture.await(() -> !first.get());
      assertThat(fixture.kept(1)).containsExactly(1);
      released.countDown();
      assertThat(stuck.join()).containsExactly(1);
    }
  }

  @Test
  void callsWhoseResultsCannotBeStoredRunSideBySide() {
    try (Fixture fixture = new Fixture("")) {
      fixture.load(script("clock"));
      fixture.kept(0);
      CountDownLatch both = new CountDownLatch(2);
      fixture.engine.whileRunning =
          () -> {
            both.countDown();
            Fixture.await(both);
          };
      CompletableFuture<int[]> other = CompletableFuture.supplyAsync(() -> fixture.kept(1));
      assertThat(fixture.kept(1)).containsExactly(1);
      assertThat(other.join()).containsExactly(1);
    }
  }

  @Test
  void anEqualProviderListKeepsTheCacheAndBringsItsOwnObjects() {
    try (Fixture fixture = new Fixture("")) {
      Router<Server> router =
          fixture.routebox.router(
              ServiceUrl.parse("consumer://10.0.0.9/Shop"),
              server -> ServiceUrl.parse(server.url),
              server -> server.up);
      List<Server> old = Fixture.PROVIDERS.stream().map(url -> new Server(url, true)).toList();
      List<Server> renewed = Fixture.PROVIDERS.stream().map(url -> new Server(url, false)).toList();
      router.setProviders(old);
      router.setRules(List.of(script("a")));
      Call call = Call.of("find", 1);
      Decision<Server> first = router.route(call);
      Router.Snapshot<Server> before = router.snapshot();

      router.setProviders(new ArrayList<>(old));
      router.setConsumer(ServiceUrl.parse("consumer://10.0.0.9/Shop"));
      router.setRules(List.of(script("a")));
      assertThat(router.route(call)).isSameAs(first);

      router.setProviders(renewed);
      Decision<Server> second = router.route(call);
      assertThat(second.selected().get(0)).isSameAs(renewed.get(1));
      assertThat(second.rules().get(0).removed().get(0)).isSameAs(renewed.get(0));
      assertThat(before.route(call).selected().get(0)).isSameAs(old.get(1));
      assertThat(first.rules().get(0).removed().get(0)).isSameAs(old.get(0));
      assertThat(fixture.engine.runs).hasValue(1);

      router.setRules(List.of(script("available")));
      assertThat(router.route(call).selected()).hasSize(3);
      router.setProviders(old);
      assertThat(router.route(call).selected()).containsExactly(old.get(1));
    }
  }

  @Test
  void aRuleThatTheMachineKeptFromCompilingIsTriedAgain() {
    try (Fixture fixture = new Fixture("limits: {compilesPerMinute: 2}")) {
      AtomicInteger failures = new AtomicInteger(3);
      fixture.engine.whileCompiling =
          () -> {
            if (failures.getAndDecrement() > 0) {
              throw RuleException.passing(RuleError.Kind.FAILED, "no worker could be started");
            }
          };
      AtomicInteger reloads = new AtomicInteger();
      fixture.router.onReload(reloads::incrementAndGet);
      fixture.load(script("a"), script("bad"));
      Fixture.await(() -> fixture.kept(1).length == 1 && reloads.get() > 0);
      assertThat(fixture.events)
          .filteredOn(event -> event.hash().equals(script("a").hash()))
          .extracting(AuditEvent::type)
          .containsExactly(AuditEvent.Type.REFUSED, AuditEvent.Type.LOADED);
    }
  }

  @Test
  void aHeapThatTheApplicationFilledIsNotHeldAgainstARule() {
    try (Fixture fixture = new Fixture("")) {
      fixture.load(script("a"));
      fixture.engine.whileRunning =
          () -> {
            throw new OutOfMemoryError("made up");
          };
      for (int i = 0; i < 5; i++) {
        assertThat(fixture.error(1).kind()).isEqualTo(RuleError.Kind.LIMIT);
      }
      fixture.engine.whileRunning = () -> {};
      assertThat(fixture.kept(1)).containsExactly(1);
      assertThat(fixture.events).noneMatch(event -> event.type() == AuditEvent.Type.QUARANTINED);
    }
  }

  @Test
  void aClosedRouterHoldsNoCacheAndStillRoutes() {
    try (Fixture fixture = new Fixture("")) {
      fixture.load(script("a"), Rule.condition("=> zone = b").withShadow(true));
      IntStream.range(0, 100).forEach(fixture::route);
      assertThat(fixture.routebox.cachedBytes()).isPositive();
      fixture.router.close();
      int runs = fixture.engine.runs.get();
      assertThat(fixture.kept(1)).containsExactly(1);
      assertThat(fixture.kept(1)).containsExactly(1);
      assertThat(fixture.engine.runs.get()).isGreaterThanOrEqualTo(runs + 2);
      assertThat(fixture.routebox.cachedBytes()).isZero();
    }
  }
}
