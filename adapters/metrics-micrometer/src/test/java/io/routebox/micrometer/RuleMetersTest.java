package io.routebox.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.internal.source.Broadcast;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RuleMetersTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final Broadcast source = new Broadcast();

  @TempDir Path folder;

  private Router<String> routerOf(Routebox routebox, String service) {
    Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
    router.setProviders(List.of("dubbo://10.0.0.1:1/S?zone=a", "dubbo://10.0.0.2:1/S?zone=b"));
    router.follow(source);
    return router;
  }

  private String apply(String... rules) throws IOException {
    Bundle bundle =
        Bundle.read(
            Files.writeString(
                folder.resolve("routebox.yaml"),
                "version: 1\nrules: [" + String.join(",", rules) + "]"));
    source.set("", bundle.rules());
    return bundle.revision();
  }

  private static void await(Runnable assertion) throws InterruptedException {
    for (int i = 0; i < 1000 && catchThrowable(assertion::run) != null; i++) {
      Thread.sleep(10);
    }
    assertion.run();
  }

  private List<String> states(String... tags) {
    return registry.find("routebox.rule.state").gauges().stream()
        .map(gauge -> Stream.of(tags).map(gauge.getId()::getTag).collect(Collectors.joining(" ")))
        .toList();
  }

  private double count(String meter, String... tags) {
    return registry.get(meter).tags(tags).functionCounter().count();
  }

  @Test
  void eachRuleHasItsStateAndCountsForAsLongAsItIsThere() throws Exception {
    try (Routebox routebox = Routebox.builder().onAudit(new RouteboxMeters(registry)).build()) {
      List<Router<String>> shops = List.of(routerOf(routebox, "Shop"), routerOf(routebox, "Shop"));
      Router<String> stock = routerOf(routebox, "Stock");
      String zone = "{name: zone, condition: 'method != skip => zone = $method', services: Shop}";
      String first =
          apply(
              zone,
              "{name: zone, shadow: true, force: true}",
              "{name: script, script: invokers, services: Stock}");
      await(
          () ->
              assertThat(states("service", "rule", "state", "revision", "cause"))
                  .containsExactlyInAnyOrder(
                      "Shop zone in force " + first + " ",
                      "Shop zone shadow " + first + " ",
                      "Stock script refused " + first + " unsupported"));
      await(() -> assertThat(shops).allMatch(shop -> shop.status().rules().size() == 2));
      shops.forEach(
          shop ->
              Stream.of("a", "secret", "secret", "skip")
                  .forEach(method -> shop.route(Call.of(method))));
      stock.route(Call.of("a"));
      await(
          () -> {
            assertThat(
                    Stream.of("applied", "voided", "skipped", "error")
                        .map(
                            outcome ->
                                count(
                                    "routebox.rule.outcomes", "rule", "zone", "outcome", outcome)))
                .containsExactly(2.0, 4.0, 2.0, 0.0);
            assertThat(count("routebox.rule.outcomes", "service", "Stock", "outcome", "error"))
                .isOne();
            assertThat(count("routebox.shadow.calls", "rule", "zone", "result", "emptied"))
                .isEqualTo(4);
            assertThat(count("routebox.calls", "service", "Shop")).isEqualTo(8);
          });
      assertThat(registry.getMeters().stream().map(meter -> meter.getId().toString()))
          .noneMatch(id -> id.contains("secret") || id.contains("$method"));

      // No rule of Shop's changes, and yet it has moved on.
      String second = apply(zone, "{name: zone, shadow: true, force: true}");
      await(
          () ->
              assertThat(states("service", "revision"))
                  .containsExactly("Shop " + second, "Shop " + second));
      assertThat(registry.find("routebox.rule.outcomes").tag("rule", "script").meters()).isEmpty();
      assertThat(count("routebox.rule.outcomes", "rule", "zone", "outcome", "voided")).isEqualTo(4);
    }
    await(
        () ->
            assertThat(registry.getMeters())
                .allMatch(meter -> meter.getId().getName().matches("routebox.(events|decisions)")));
  }

  @Test
  void namesStayTextAndAFloodOfRulesIsCut() throws InterruptedException {
    try (Routebox routebox = Routebox.builder().onStatus(new RuleMeters(registry)).build()) {
      Router<String> router = routerOf(routebox, "Shop");
      Rule unnamed = Rule.condition("=> zone = a");
      router.setRules(List.of(unnamed, Rule.condition("=> zone = b").withKey("a\n\u001b[2J")));
      await(
          () ->
              assertThat(states("rule"))
                  .containsExactlyInAnyOrder(unnamed.hash().substring(7, 19), "a\\n\\u001b[2J"));
      router.setRules(
          IntStream.range(0, 5003)
              .mapToObj(i -> unnamed.withKey("r" + i).withEnabled(false))
              .toList());
      await(() -> assertThat(states("cause")).hasSize(5000).containsOnly("disabled"));
      assertThat(registry.get("routebox.rules.unmetered").gauge().value()).isEqualTo(3);
    }
  }
}
