package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.dubbo.RouteboxStatus;
import io.routebox.rule.Bundle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two real consumers of two services are called without pause, while applies are killed and race.
 * Each revision has two forced rules for a service, of which the first lets only its own lane
 * through and the second all but the other. So a call under half of one revision and half of
 * another finds no provider, and one without rules finds the wrong lane.
 */
@Tag("long")
final class OneStepTest {
  @TempDir Path folder;

  private Path revision(int number) {
    String rules =
        """
        version: 1
        tables: {revision: {number: '%d'}}
        rules:
        - {name: first, force: true, priority: 2, condition: "arguments[0] = 0 => lane = %s"}
        - {name: second, force: true, priority: 1, condition: "arguments[0] = 0 => lane != %s"}
        - {name: always, force: true, condition: "arguments[0] = 1 => lane = stable", applications: [shop]}
        - {name: r%1$d, condition: "method = none => lane = none"}
        """;
    return Cli.write(
            folder.resolve("r" + number),
            "routebox.yaml",
            rules.formatted(number, laneOf(number), laneOf(number + 1)))
        .getParent();
  }

  private static String laneOf(int revision) {
    return revision % 2 == 0 ? "stable" : "canary";
  }

  private final List<DubboBootstrap> consumers = new ArrayList<>();
  private final List<IntFunction<String>> services = new ArrayList<>();

  private void awaitEverywhere(int revision) throws InterruptedException {
    LiveShop.await(
        "revision " + revision,
        () ->
            consumers.stream()
                    .flatMap(consumer -> RouteboxStatus.of(consumer.getApplicationModel()).stream())
                    .allMatch(
                        service ->
                            service.rules().stream()
                                .anyMatch(
                                    rule -> rule.rule().key().equals(Optional.of("r" + revision))))
                && services.stream()
                    .allMatch(service -> service.apply(0).equals(laneOf(revision))));
  }

  @Test
  void consumersSeeTheOldRevisionOrTheNewOneWhole() throws Exception {
    System.setProperty("routebox.cache", folder.resolve("copies").toString());
    AtomicBoolean running = new AtomicBoolean(true);
    try (LiveShop shop = new LiveShop()) {
      String registry = shop.zookeeper.address();
      try {
        Cli.on(registry, "bundle", "apply", revision(0)).expect(0);
        for (String name : List.of("web", "batch")) {
          ReferenceConfig<LiveShop.Orders> orders = LiveShop.reference(LiveShop.Orders.class);
          ReferenceConfig<LiveShop.Prices> prices = LiveShop.reference(LiveShop.Prices.class);
          consumers.add(
              shop.application(new FrameworkModel(), name)
                  .reference(orders)
                  .reference(prices)
                  .start());
          services.addAll(List.of(orders.get()::find, prices.get()::quote));
        }
        CompletableFuture<Void> traffic =
            CompletableFuture.runAsync(
                () -> {
                  for (int i = 0; i < 1_000_000 && running.get(); i++) {
                    assertThat(services.get(i % 4).apply(0)).isNotEmpty();
                    assertThat(services.get(i % 4).apply(1)).isEqualTo("stable");
                    LockSupport.parkNanos(500_000);
                  }
                },
                work -> new Thread(work).start());
        race(registry, killAtEachRequest(shop));

        Cli.on(registry, "bundle", "disable", "first").expect(0);
        Cli.on(registry, "bundle", "disable", "second").expect(0);
        String canary =
            Cli.on(registry, "bundle", "drain", shop.addresses.get("canary"), "--for", "1h")
                .expect(0)
                .err();
        assertThat(canary).isEmpty();
        LiveShop.await(
            "the drain",
            () ->
                services.stream()
                    .allMatch(
                        service ->
                            IntStream.range(0, 30)
                                .allMatch(i -> service.apply(2).equals("stable"))));
        running.set(false);
        traffic.join();
      } finally {
        running.set(false);
        System.clearProperty("routebox.cache");
        consumers.forEach(consumer -> consumer.getApplicationModel().getFrameworkModel().destroy());
      }
    }
  }

  /** Returns the revision that is live afterwards. */
  private int killAtEachRequest(LiveShop shop) throws Exception {
    int live = 0;
    Map<Cutter.Run, Boolean> applied = new LinkedHashMap<>();
    for (boolean cut = true; cut; ) {
      assertThat(applied).hasSizeLessThan(100);
      Path next = revision(live + 1);
      Cutter.Run run = Cutter.run(shop.zookeeper, applied.size() + 1, "bundle", "apply", next);
      applied.put(run, Cli.on(shop.zookeeper.address(), "bundle", "diff", next).status() == 0);
      live += applied.get(run) ? 1 : 0;
      Cli.on(shop.zookeeper.address(), "bundle", "diff", revision(live)).expect(0);
      awaitEverywhere(live);
      cut = run.wasCut();
    }
    assertThat(live).as("cuts came before and after the change").isBetween(2, applied.size() - 2);
    applied.forEach(
        (run, made) ->
            assertThat(run.end().join().status()).isIn(made ? List.of(0, 2) : List.of(2)));
    return live;
  }

  private void race(String registry, int before) throws InterruptedException {
    for (int round = 1, live = before; round <= 4; round++) {
      String expected = Bundle.read(revision(live)).revision();
      List<Path> rivals = List.of(revision(100 * round), revision(100 * round + 1));
      List<Cli> runs =
          Cli.race(
              2,
              i -> Cli.on(registry, "bundle", "apply", rivals.get(i), "--if-revision", expected));
      assertThat(runs).extracting(Cli::status).containsExactlyInAnyOrder(0, 1);
      int winner = runs.get(0).status();
      live = 100 * round + winner;
      assertThat(runs.get(1 - winner).err()).contains(Bundle.read(rivals.get(winner)).revision());
      awaitEverywhere(live);
    }
  }
}
