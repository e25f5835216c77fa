package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RouterStatus;
import io.routebox.RuleStatus;
import io.routebox.cli.Cli;
import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Approvals;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shadows, status and approvals, through the embedding API. */
final class RunningRulesTest {
  private static final List<String> PROVIDERS =
      List.of("dubbo://10.0.0.1:1/S?lane=stable", "dubbo://10.0.0.2:1/S?lane=canary");
  private static final String CANARY =
      "invokers.filter(p => p.url.getParameter('lane') == 'canary')";

  @TempDir Path folder;

  private static Router<String> router(Routebox routebox, String service, Rule... rules) {
    Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
    router.setProviders(PROVIDERS);
    router.setRules(List.of(rules));
    return router;
  }

  private static Rule script(String text) {
    return Rule.script("javascript", text).withRuntime(true).withForce(true);
  }

  private static RuleStatus statusOf(Router<String> router, Rule rule) {
    return router.status().rules().stream()
        .filter(status -> status.rule().equals(rule))
        .findAny()
        .orElseThrow();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (int i = 0; i < 1500 && !condition.getAsBoolean(); i++) {
      Thread.sleep(20);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }

  @Test
  void eachShadowIsComparedInPlaceOfItsLiveVersion() throws InterruptedException {
    Rule live = script("Math.random() < 0.5 ? [invokers[0]] : [invokers[1]]").withKey("lane");
    Rule same = script("[invokers[Math.random() < 0.5 ? 0 : 1]]").withKey("lane").withShadow(true);
    Rule blocks = script("invocation.arguments[0] % 4 == 0 ? [] : invokers").withShadow(true);
    Rule fails =
        script("if (invocation.arguments[0] % 10 == 0) throw 1; invokers").withShadow(true);
    Rule refused = script("java.lang.Runtime.getRuntime(); invokers").withShadow(true);
    try (Routebox routebox =
        Routebox.builder().policy(Policy.parse("test", "version: 1\nonFailure: block")).build()) {
      Router<String> router = router(routebox, "S", live, same, blocks, fails, refused);
      for (int id = 0; id < 40; id++) {
        Decision<String> decision = router.route(Call.of("find", id));
        assertThat(decision.selected()).hasSize(1);
        assertThat(decision.hasErrors()).isFalse();
      }
      await(
          () ->
              Stream.of(same, blocks, fails, refused)
                  .allMatch(rule -> statusOf(router, rule).counts().get("compared") == 40));
      assertThat(statusOf(router, same).counts()).containsEntry("changed", 0L);
      assertThat(statusOf(router, blocks).counts())
          .containsEntry("changed", 10L)
          .containsEntry("emptied", 10L)
          .containsEntry("failed", 0L);
      assertThat(statusOf(router, fails).counts()).containsEntry("failed", 4L);
      assertThat(statusOf(router, refused).state()).isEqualTo(RuleStatus.State.REFUSED);
      assertThat(router.preview(Call.of("find", 4)).get(blocks).selected()).isEmpty();
      assertThat(router.status().lastEmptyCalls()).isEmpty();
    }
  }

  @Test
  void aShadowThatIsStuckHoldsUpNoCallAndSeesTheCallAsItWas() throws InterruptedException {
    CountDownLatch release = new CountDownLatch(1);
    Thread caller = Thread.currentThread();
    Rule shadow =
        script(
                "invokers[0].isAvailable() && invocation.arguments[0][0] == 'before' ? invokers : []")
            .withShadow(true);
    try (Routebox routebox = Routebox.create()) {
      Router<String> router =
          routebox.router(
              ServiceUrl.parse("consumer://10.0.0.9/S"),
              ServiceUrl::parse,
              url -> {
                try {
                  return Thread.currentThread().equals(caller)
                      || release.await(1, TimeUnit.MINUTES);
                } catch (InterruptedException e) {
                  return false;
                }
              });
      router.setProviders(PROVIDERS);
      router.setRules(List.of(shadow));
      for (int i = 0; i < 1000; i++) {
        List<String> argument = new ArrayList<>(List.of("before"));
        assertThat(router.route(Call.builder("find").argument(argument).build()).selected())
            .isEqualTo(PROVIDERS);
        argument.set(0, "after");
      }
      assertThat(statusOf(router, shadow).counts()).containsEntry("compared", 0L);
      release.countDown();
      await(
          () ->
              statusOf(router, shadow).counts().get("compared")
                      + statusOf(router, shadow).counts().get("notCompared")
                  == 1000);
      assertThat(statusOf(router, shadow).counts())
          .containsEntry("changed", 0L)
          .doesNotContainEntry("notCompared", 0L);
    }
  }

  @Test
  void statusSaysWhyEachRuleActsAsItDoes() {
    Rule good = script("invocation.arguments[0] % 5 == 0 ? [] : invokers").withKey("a");
    Rule broken = script("<b>\u001b[2J(").withKey("a");
    Rule runaway = script("while (invocation.methodName == 'spin'); invokers").withPriority(1);
    Rule foreign = Rule.condition("=> lane = canary").withScope(Scope.Service.parse("Other"));
    try (Routebox routebox = Routebox.create()) {
      Router<String> router = router(routebox, "S?group=blue", good);
      router(routebox, "Closed", good).close();
      IntStream.range(0, 100)
          .parallel()
          .forEach(id -> router.route(Call.of("find", id, "private")));
      router.setRules(List.of(broken, runaway, foreign));
      router.setProviders(PROVIDERS);
      IntStream.range(0, 4).forEach(id -> router.route(Call.of("spin", 1)));

      assertThat(routebox.status()).extracting(RouterStatus::service).containsExactly("blue/S");
      assertThat(
              Stream.of(good, broken, runaway, foreign)
                  .map(rule -> statusOf(router, rule).state().toString()))
          .containsExactly("standing in", "refused", "quarantined", "not for this consumer");
      assertThat(statusOf(router, foreign).reason()).contains("Other");
      assertThat(statusOf(router, good).counts())
          .containsEntry("calls", 104L)
          .containsEntry("applied", 104L)
          .containsEntry("emptied", 20L);
      assertThat(statusOf(router, good).cacheHitRate()).isBetween(0.8, 0.99);
      assertThat(router.status().calls()).isEqualTo(104);
      assertThat(router.status().lastEmptyCalls())
          .hasSize(10)
          .allMatch(call -> call.hash().equals(good.hash()));
      assertThat(router.status().toMap().toString())
          .contains("<b>")
          .doesNotContain("private", "\u001b");
    }
  }

  @Test
  void runningScriptsFollowTheApprovalsFile() throws InterruptedException {
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\napprovals: approved.yaml");
    Path file = Cli.write(folder, "a.js", CANARY);
    Rule shadow = script(CANARY).withShadow(true);
    try (Routebox routebox = Routebox.builder().policy(Policy.load(policy.toString())).build()) {
      Router<String> shop = router(routebox, "com.shop.Orders", script(CANARY));
      Router<String> bank = router(routebox, "com.bank.Loans", script(CANARY));
      Router<String> shaded = router(routebox, "com.shop.Prices", shadow);
      AtomicInteger reloads = new AtomicInteger();
      shop.onReload(reloads::incrementAndGet);
      Predicate<Router<String>> runs =
          router -> router.route(Call.of("find")).selected().size() == 1;
      assertThat(runs).rejects(shop, bank);
      assertThat(statusOf(shaded, shadow).state()).isEqualTo(RuleStatus.State.REFUSED);

      Cli.run("approve", file, "--policy", policy, "--service", "com.shop.*").expect(0);
      await(
          () ->
              runs.test(shop)
                  && reloads.get() > 0
                  && statusOf(shaded, shadow).state() == RuleStatus.State.SHADOW
                  && statusOf(bank, script(CANARY)).reason().contains("only for com.shop.*"));
      assertThat(Cli.run("approve", file, "--policy", policy).expect(0).out())
          .contains("already approved", "for com.shop.*");

      Cli.run("approve", file, "--policy", policy, "--revoke").expect(0);
      await(() -> !runs.test(shop));

      Cli.write(
          folder,
          "approved.yaml",
          "version: 2\napproved:\n- {hash: "
              + shadow.hash()
              + ", expires: "
              + Instant.now().plusSeconds(4)
              + "}");
      await(() -> runs.test(bank));
      Cli.write(folder, "approved.yaml", "version: [");
      await(() -> statusOf(bank, script(CANARY)).reason().contains("expired"));
      assertThat(runs).rejects(bank);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "services: []",
        "services: ",
        "services: [blue/Shop]",
        "expires: soon",
        "expires: "
      })
  void aLimitThatCannotBeReadApprovesNothing(String limit) {
    Path file =
        Cli.write(
            folder,
            "approved.yaml",
            "version: 2\napproved:\n- hash: " + script(CANARY).hash() + "\n  " + limit);
    assertThatThrownBy(() -> Approvals.load(file.toString()))
        .isInstanceOf(DocumentException.class)
        .hasMessageContaining("approved.yaml:4");
  }

  @Test
  void aCaseShowsWhatItsShadowWouldLeave() {
    Path cases =
        Cli.write(
            folder,
            "cases.yaml",
            """
        consumer: consumer://10.0.0.9/S
        providers: ['10.0.0.1:1?lane=stable', '10.0.0.2:1?lane=canary']
        cases:
          - rules: [{condition: '=> lane = canary', shadow: true}]
            expect: ['10.0.0.1:1', '10.0.0.2:1']
        """);
    assertThat(Cli.run("test", cases, "--format", "json").expect(0).json().toString())
        .contains("\"outcome\":\"skipped\"", "\"shadow\":{\"selected\":[\"10.0.0.2:1\"]}");
  }
}
