package io.routebox.cli;

import static io.routebox.cli.LiveShop.await;
import static io.routebox.cli.LiveShop.reference;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.routebox.RuleStatus;
import io.routebox.cli.LiveShop.Orders;
import io.routebox.cli.LiveShop.Prices;
import io.routebox.dubbo.RouteboxStatus;
import io.routebox.engine.internal.library.Routing;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.UrlUtils;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.qos.api.BaseCommand;
import org.apache.dubbo.qos.api.CommandContext;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real consumer of two services, called without pause, while the command line changes its rules.
 */
@Tag("long")
final class RolloutTest {
  private static final int USERS = 200;
  private static LiveShop shop;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    shop = new LiveShop();
  }

  @AfterAll
  static void stop() throws IOException {
    shop.close();
  }

  private Path canary(int percent) {
    return Cli.write(
        folder,
        percent + ".js",
        "const lane = routing.percent(invocation.arguments[0], "
            + percent
            + ") ? 'canary' : 'stable';\ninvokers.filter(p => p.url.getParameter('lane') == lane)");
  }

  private static Cli rules(List<String> target, Object... arguments) {
    return Cli.run(
        Stream.of(
                Stream.of("rules"),
                Stream.of(arguments),
                target.stream(),
                Stream.of("--registry", shop.zookeeper.address()))
            .flatMap(part -> part)
            .toArray());
  }

  private JsonObject replay(int percent, int against) {
    Path providers =
        Cli.write(folder, "providers.txt", "10.0.0.1:1?lane=stable\n10.0.0.2:1?lane=canary");
    return Cli.run(
            "replay",
            "--rules",
            canary(percent),
            "--against",
            canary(against),
            "--providers",
            providers,
            "--consumer",
            "consumer://10.0.0.9/Orders",
            "--ids",
            "1.." + USERS,
            "--by",
            "lane",
            "--format",
            "json")
        .expect(0)
        .json();
  }

  private static long canaries(IntFunction<String> service) {
    return IntStream.rangeClosed(1, USERS).mapToObj(service).filter("canary"::equals).count();
  }

  private static Optional<RuleStatus> inState(DubboBootstrap consumer, RuleStatus.State state) {
    return RouteboxStatus.of(consumer.getApplicationModel()).get(0).rules().stream()
        .filter(rule -> rule.state() == state)
        .findAny();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCanaryGoesFromReplayToRollbackWithoutAFailedCall(boolean asUrl) throws Exception {
    List<String> target =
        asUrl ? List.of("--service", Orders.class.getName()) : List.of("--application", "shop");
    List<String> named =
        Stream.concat(
                target.stream(),
                asUrl
                    ? Stream.of("--name", "canary", "--force", "--runtime")
                    : Stream.of("--force"))
            .toList();
    long atFive =
        Math.round(replay(5, 0).getAsJsonObject("groups").get("canary").getAsDouble() * USERS);
    JsonObject wider = replay(30, 5);
    long atThirty = Math.round(wider.getAsJsonObject("groups").get("canary").getAsDouble() * USERS);
    assertThat(wider.get("changed").getAsLong()).isEqualTo(atThirty - atFive).isPositive();
    rules(named, "publish", canary(0)).expect(0);

    FrameworkModel framework = new FrameworkModel();
    ReferenceConfig<Orders> orders = reference(Orders.class);
    DubboBootstrap consumer =
        shop.application(framework, "web")
            .reference(orders)
            .reference(reference(Prices.class))
            .start();
    IntFunction<String> service = orders.get()::find;
    AtomicBoolean running = new AtomicBoolean(true);
    try {
      assertThat(canaries(service)).isZero();
      rules(named, "publish", canary(5), "--shadow").expect(0);
      await("the shadow arrives", () -> inState(consumer, RuleStatus.State.SHADOW).isPresent());
      assertThat(canaries(service)).isZero();
      await(
          "the shadow sees each call",
          () ->
              inState(consumer, RuleStatus.State.SHADOW).orElseThrow().counts().get("compared")
                  == USERS);
      assertThat(inState(consumer, RuleStatus.State.SHADOW).orElseThrow().counts())
          .containsEntry("changed", atFive)
          .containsEntry("failed", 0L)
          .containsEntry("emptied", 0L);
      assertThat(
              framework
                  .getExtensionLoader(BaseCommand.class)
                  .getExtension("routebox")
                  .execute(new CommandContext("routebox"), new String[0]))
          .contains("Orders: 2 providers", "Prices", "in force", "shadow", "changed=" + atFive);

      // No version here sends these users to the canary. With none in force, or two, a call would
      // go there or fail.
      int[] stable =
          IntStream.rangeClosed(1, USERS).filter(user -> !Routing.percent(user, 30)).toArray();
      int[] between =
          IntStream.rangeClosed(1, USERS).filter(user -> Routing.percent(user, 30)).toArray();
      Runnable calls =
          () -> {
            for (int i = 0; i < 1_000_000 && running.get(); i++) {
              assertThat(service.apply(stable[i % stable.length])).isEqualTo("stable");
              assertThat(service.apply(between[i % between.length])).isNotEmpty();
              LockSupport.parkNanos(200_000);
            }
          };
      List<CompletableFuture<Void>> callers =
          Stream.generate(() -> CompletableFuture.runAsync(calls, work -> new Thread(work).start()))
              .limit(2)
              .toList();

      rules(target, "promote").expect(0);
      await(
          "five in a hundred",
          () ->
              canaries(service) == atFive && inState(consumer, RuleStatus.State.SHADOW).isEmpty());
      rules(named, "publish", canary(30)).expect(0);
      await("thirty in a hundred", () -> canaries(service) == atThirty);
      rules(target, "rollback").expect(0);
      await("five again", () -> canaries(service) == atFive);
      rules(target, "rollback").expect(0);
      await("none again", () -> canaries(service) == 0);
      running.set(false);
      callers.forEach(CompletableFuture::join);
      assertThat(rules(target, "history").expect(0).out())
          .containsSubsequence(
              "1  ", "publish", "promote", "publish", "rollback to 2", "rollback to 1");
    } finally {
      running.set(false);
      framework.destroy();
      rules(target, "remove");
    }
  }

  @Test
  void dubboDeliversNoShadowToThoseWhoDoNotAsk() {
    Rule live = Rule.condition("=> lane = canary").withScope(Scope.Service.parse("Shop"));
    URL stock = URL.valueOf("consumer://10.0.0.9/Shop?category=providers,configurators,routers");
    assertThat(UrlUtils.isMatch(stock, URL.valueOf(live.toUrl()))).isTrue();
    assertThat(UrlUtils.isMatch(stock, URL.valueOf(live.withShadow(true).toUrl()))).isFalse();
    assertThat(Rule.parse(live.withShadow(true).toUrl())).isEqualTo(live.withShadow(true));
  }

  @Test
  void historyKnowsEachRuleOfAService() {
    List<String> target = List.of("--service", "blue/Stock:1.0");
    rules(target, "rollback").expect(1);
    rules(target, "promote").expect(1);
    rules(target, "publish", Cli.write(folder, "a.rules", "=> zone = a"), "--name", "zone")
        .expect(0);
    for (int i = 19; i < 21; i++) {
      rules(target, "publish", Cli.write(folder, "b.rules", "=> shard = " + i), "--name", "shard")
          .expect(0);
    }
    rules(target, "publish", Cli.write(folder, "a.rules", "=> zone = b"), "--name", "zone")
        .expect(0);
    assertThat(
            rules(target, "history", "--format", "json").expect(0).json().getAsJsonArray("history"))
        .hasSize(5);
    rules(target, "rollback", "--to", "9").expect(1);
    rules(target, "rollback", "--name", "shard").expect(0);
    assertThat(rules(target, "list").out()).contains("zone = b", "shard = 19", "2 rules");
    rules(target, "remove").expect(0);
    rules(target, "rollback").expect(0);
    assertThat(rules(target, "list").out()).contains("zone = b", "shard = 19", "2 rules");
  }

  @Test
  void aConsumerFollowsItsApprovals() throws InterruptedException {
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\napprovals: approved.yaml");
    List<String> target = List.of("--service", Prices.class.getName());
    rules(target, "publish", canary(100), "--runtime").expect(0);
    FrameworkModel framework = new FrameworkModel();
    System.setProperty("routebox.policy", policy.toString());
    try {
      ReferenceConfig<Prices> prices = reference(Prices.class);
      shop.application(framework, "web").reference(prices).start();
      IntFunction<String> service = prices.get()::quote;
      assertThat(canaries(service)).isLessThan(USERS);
      Cli.run("approve", canary(100), "--policy", policy).expect(0);
      await("the script starts", () -> canaries(service) == USERS);
      Cli.run("approve", canary(100), "--policy", policy, "--revoke").expect(0);
      await("the script stops", () -> canaries(service) < USERS);
    } finally {
      System.clearProperty("routebox.policy");
      framework.destroy();
      rules(target, "remove");
    }
  }
}
