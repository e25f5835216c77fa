package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleKind;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.Verdict;
import io.routebox.rule.Rule;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

final class RouterTest {
  private final Fixture fixture = new Fixture("");

  @AfterEach
  void close() {
    fixture.close();
  }

  @Test
  void higherPriorityRunsFirstAndTiesIgnoreArrival() {
    Rule a = Rule.condition("=> zone = a");
    Rule b = Rule.condition("=> zone = b");
    fixture.load(a, b.withPriority(1));
    assertThat(fixture.kept(0)).containsExactly(1, 2);
    fixture.load(a, b);
    int[] oneWay = fixture.kept(0);
    fixture.load(b, a);
    assertThat(fixture.kept(0)).isEqualTo(oneWay);
  }

  @Test
  void engineBootsWithItsFirstRuleAndCompilesATextOnce() {
    fixture.load(Rule.condition("=> zone = a"));
    assertThat(fixture.engine.boots).hasValue(0);
    fixture.load(Fixture.script("pick"));
    fixture.load(Fixture.script("pick\r\n").withPriority(3));
    assertThat(fixture.engine.compiled).containsExactly("pick");
    assertThat(fixture.engine.boots).hasValue(1);
  }

  @Test
  void droppedScriptsAreReleasedAndOneInUseNever() {
    IntStream.range(0, 400)
        .forEach(i -> fixture.load(Fixture.script("kept"), Fixture.script("passing " + i)));
    assertThat(fixture.engine.closed).hasSizeGreaterThan(200).doesNotContain("kept");
  }

  @Test
  void refusedUpdateLeavesTheLastGoodVersion() {
    fixture.load(Fixture.script("pick").withKey("canary"));
    assertThat(fixture.load(Fixture.script("bad").withKey("canary")))
        .anyMatch(review -> !review.accepted());
    assertThat(fixture.kept(2)).containsExactly(2);
    fixture.load();
    assertThat(fixture.kept(2)).containsExactly(0, 1, 2);
  }

  @Test
  void failureIsSkippedOrBlocksAsThePolicySays() {
    fixture.load(Fixture.script("crash").withPriority(1), Rule.condition("=> zone = b"));
    assertThat(fixture.kept(0)).containsExactly(1, 2);
    try (Fixture strict = new Fixture("onFailure: block")) {
      strict.load(Fixture.script("crash"));
      assertThat(strict.kept(0)).isEmpty();
    }
  }

  @Test
  void ruleTextCannotForgeALogLine() {
    fixture.load(Fixture.script("bad"));
    assertThat(fixture.events)
        .singleElement()
        .satisfies(
            event -> {
              assertThat(event.type()).isEqualTo(AuditEvent.Type.REFUSED);
              assertThat(event.hash()).isEqualTo(Fixture.script("bad").hash());
              assertThat(event.service()).isEqualTo("Shop");
              assertThat(event.message()).contains("forged line").doesNotContain("\n", "\u001b");
            });
  }

  @Test
  void malformedProviderKeepsTheOldList() {
    assertThatThrownBy(() -> fixture.router.setProviders(List.of("no url")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(fixture.route(0).selected()).isEqualTo(Fixture.PROVIDERS);
  }

  @Test
  void listenersErrorStaysOutOfTheCall() {
    try (Routebox routebox =
        Routebox.builder()
            .onAudit(
                event -> {
                  throw new NoClassDefFoundError("audit");
                })
            .onDecision(
                (service, decision, cached, nanos) -> {
                  throw new AssertionError("decision");
                })
            .build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Shop", url -> url);
      router.setProviders(Fixture.PROVIDERS);
      router.setRules(List.of(Rule.condition("=> zone = a")));
      assertThat(router.route(Call.of("find")).selected()).hasSize(1);
    }
  }

  @Test
  void providersChangeWhileARuleCompiles() {
    fixture.engine.whileCompiling =
        () ->
            CompletableFuture.runAsync(
                    () -> fixture.router.setProviders(Fixture.PROVIDERS.subList(1, 3)))
                .orTimeout(10, TimeUnit.SECONDS)
                .join();
    assertThat(fixture.load(Fixture.script("pick"))).allMatch(Review::accepted);
    assertThat(fixture.route(0).selected()).containsExactly(Fixture.PROVIDERS.get(1));
  }

  @Test
  void consumersParametersCanChangeButNotItsService() {
    fixture.load(Rule.condition("=> zone = $zone"));
    fixture.router.setConsumer(ServiceUrl.parse("consumer://10.0.0.9/Shop?zone=b"));
    assertThatThrownBy(
            () ->
                fixture.router.setConsumer(
                    ServiceUrl.parse("consumer://10.0.0.9/Shop?zone=a&group=g")))
        .hasMessageContaining("g/Shop");
    assertThat(fixture.kept(0)).containsExactly(1, 2);
  }

  @Test
  void builderTakesAListAndAMapForArguments() {
    Call call =
        Call.builder("m")
            .argument(List.of(1))
            .argument(Map.of("a", 2))
            .argument(null)
            .attachment("k", "v")
            .build();
    assertThat(call.arguments()).isEqualTo(Arrays.asList(List.of(1), Map.of("a", 2), null));
    assertThat(call.attachments()).isEqualTo(Map.of("k", "v"));
  }

  @Test
  void kindOfRulePlugsIn() {
    RuleKind last =
        new RuleKind() {
          @Override
          public String scheme() {
            return "last";
          }

          @Override
          public CompiledRule compile(String text, Sandbox sandbox) {
            return run -> new Verdict.Keep(BitSet.valueOf(new long[] {4}));
          }
        };
    try (Routebox routebox = Routebox.builder().kind(last).build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Shop", url -> url);
      router.setProviders(Fixture.PROVIDERS);
      router.setRules(List.of(Rule.parse("last://0.0.0.0/Shop?rule=x")));
      assertThat(router.route(Call.of("find")).selected())
          .containsExactly(Fixture.PROVIDERS.get(2));
    }
  }

  @Test
  void floodsAreRefusedByTheSettingsName() {
    try (Fixture small = new Fixture("limits: {rules: 2, compilesPerMinute: 3}")) {
      assertThat(
              small
                  .load(
                      Rule.condition("=> a != 1"),
                      Rule.condition("=> a != 2"),
                      Rule.condition("=> a != 3"))
                  .toString())
          .contains("limits.rules");
      IntStream.range(0, 3)
          .forEach(
              i -> assertThat(small.load(Fixture.script("pick " + i))).allMatch(Review::accepted));
      assertThat(small.load(Fixture.script("one more")).toString())
          .contains("limits.compilesPerMinute");
      small.nanos.addAndGet(TimeUnit.MINUTES.toNanos(1));
      assertThat(small.load(Fixture.script("one more"))).allMatch(Review::accepted);
    }
  }

  @Test
  void callsBeyondTheConcurrentLimitAreRefusedAtOnce() {
    try (Fixture small = new Fixture("limits: {concurrentRuns: 1}")) {
      small.load(Fixture.script("pick"));
      List<RuleError> inner = new ArrayList<>();
      Decision<String> outer =
          small.router.route(
              Call.of(
                  "find",
                  new AbstractList<Integer>() {
                    @Override
                    public Integer get(int index) {
                      inner.add(CompletableFuture.supplyAsync(() -> small.error(2)).join());
                      return 1;
                    }

                    @Override
                    public int size() {
                      return 1;
                    }
                  },
                  Map.of()));
      assertThat(outer.hasErrors()).isFalse();
      assertThat(inner.get(0).message()).contains("limits.concurrentRuns");
    }
  }
}
