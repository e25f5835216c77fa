package io.routebox;

import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** A router over three providers, with a fake engine and a fake clock. */
final class Bench implements AutoCloseable {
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

  Bench(String policy) {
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
