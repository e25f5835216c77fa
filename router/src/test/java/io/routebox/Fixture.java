package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A router over three providers, with a fake engine and a fake clock. */
final class Fixture implements AutoCloseable {
  static final List<String> PROVIDERS =
      List.of(
          "dubbo://10.0.0.1:1/Shop?zone=a&methods=find,save",
          "dubbo://10.0.0.2:1/Shop?zone=b",
          "dubbo://10.0.0.3:1/Shop?zone=b");

  final FakeEngine engine = new FakeEngine();
  final AtomicLong nanos = new AtomicLong();
  final List<AuditEvent> events = new CopyOnWriteArrayList<>();
  final Routebox routebox;
  final Router<String> router;

  Fixture(String policy) {
    routebox =
        Routebox.builder()
            .policy(Policy.parse("test", "version: 1\n" + policy))
            .engine(engine)
            .clock(nanos::get)
            .onAudit(events::add)
            .build();
    router = routebox.router("consumer://10.0.0.9/Shop?application=web", url -> url);
    router.setProviders(PROVIDERS);
  }

  static Rule script(String text) {
    return Rule.script("js", text).withRuntime(true);
  }

  /** Polls for what a thread of Routebox's own brings about. */
  static void await(BooleanSupplier condition) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - end).as("the condition never held").isNegative();
      LockSupport.parkNanos(5_000_000);
    }
  }

  static void await(CountDownLatch latch) {
    try {
      assertThat(latch.await(20, TimeUnit.SECONDS)).as("the latch opened").isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  List<Review> load(Rule... rules) {
    return router.setRules(List.of(rules));
  }

  Decision<String> route(Object argument) {
    return router.route(Call.of("find", argument));
  }

  int[] kept(Object argument) {
    return route(argument).indexes().stream().toArray();
  }

  RuleError error(Object argument) {
    return route(argument).rules().stream()
        .flatMap(rule -> rule.error().stream())
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void close() {
    routebox.close();
  }
}
