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
  private final Bench bench = new Bench("");

  @AfterEach
  void close() {
    bench.close();
  }

  @Test
  void higherPriorityRunsFirstAndTiesIgnoreArrival() {
    Rule a = Rule.condition("=> zone = a");
    Rule b = Rule.condition("=> zone = b");
    bench.load(a, b.withPriority(1));
    assertThat(bench.kept(0)).containsExactly(1, 2);
    bench.load(a, b);
    int[] oneWay = bench.kept(0);
    bench.load(b, a);
    assertThat(bench.kept(0)).isEqualTo(oneWay);
  }

  @Test
  void engineBootsWithItsFirstRuleAndCompilesATextOnce() {
    bench.load(Rule.condition("=> zone = a"));
    assertThat(bench.engine.boots).hasValue(0);
    bench.load(Bench.script("pick"));
    bench.load(Bench.script("pick\r\n").withPriority(3));
    assertThat(bench.engine.compiled).containsExactly("pick");
    assertThat(bench.engine.boots).hasValue(1);
  }

  @Test
  void droppedScriptsAreReleasedAndOneInUseNever() {
    IntStream.range(0, 400)
        .forEach(i -> bench.load(Bench.script("kept"), Bench.script("passing " + i)));
    assertThat(bench.engine.closed).hasSizeGreaterThan(200).doesNotContain("kept");
  }

  @Test
  void refusedUpdateLeavesTheLastGoodVersion() {
    bench.load(Bench.script("pick").withKey("canary"));
    assertThat(bench.load(Bench.script("bad").withKey("canary")))
        .anyMatch(review -> !review.accepted());
    assertThat(bench.kept(2)).containsExactly(2);
    bench.load();
    assertThat(bench.kept(2)).containsExactly(0, 1, 2);
  }

  @Test
  void failureIsSkippedOrBlocksAsThePolicySays() {
    bench.load(Bench.script("crash").withPriority(1), Rule.condition("=> zone = b"));
    assertThat(bench.kept(0)).containsExactly(1, 2);
    try (Bench strict = new Bench("onFailure: block")) {
      strict.load(Bench.script("crash"));
      assertThat(strict.kept(0)).isEmpty();
    }
  }

  @Test
  void ruleTextCannotForgeALogLine() {
    bench.load(Bench.script("bad"));
    assertThat(bench.events)
        .singleElement()
        .satisfies(
            event -> {
              assertThat(event.type()).isEqualTo(AuditEvent.Type.REFUSED);
              assertThat(event.hash()).isEqualTo(Bench.script("bad").hash());
              assertThat(event.service()).isEqualTo("Shop");
              assertThat(event.message()).contains("forged line").doesNotContain("\n", "\u001b");
            });
  }

  @Test
  void malformedProviderKeepsTheOldList() {
    assertThatThrownBy(() -> bench.router.setProviders(List.of("no url")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(bench.route(0).selected()).isEqualTo(Bench.PROVIDERS);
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
      router.setProviders(Bench.PROVIDERS);
      router.setRules(List.of(Rule.condition("=> zone = a")));
      assertThat(router.route(Call.of("find")).selected()).hasSize(1);
    }
  }

  @Test
  void providersChangeWhileARuleCompiles() {
    bench.engine.whileCompiling =
        () ->
            CompletableFuture.runAsync(
                    () -> bench.router.setProviders(Bench.PROVIDERS.subList(1, 3)))
                .orTimeout(10, TimeUnit.SECONDS)
                .join();
    assertThat(bench.load(Bench.script("pick"))).allMatch(Review::accepted);
    assertThat(bench.route(0).selected()).containsExactly(Bench.PROVIDERS.get(1));
  }

  @Test
  void consumersParametersCanChangeButNotItsService() {
    bench.load(Rule.condition("=> zone = $zone"));
    bench.router.setConsumer(ServiceUrl.parse("consumer://10.0.0.9/Shop?zone=b"));
    assertThatThrownBy(
            () ->
                bench.router.setConsumer(
                    ServiceUrl.parse("consumer://10.0.0.9/Shop?zone=a&group=g")))
        .hasMessageContaining("g/Shop");
    assertThat(bench.kept(0)).containsExactly(1, 2);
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
      router.setProviders(Bench.PROVIDERS);
      router.setRules(List.of(Rule.parse("last://0.0.0.0/Shop?rule=x")));
      assertThat(router.route(Call.of("find")).selected()).containsExactly(Bench.PROVIDERS.get(2));
    }
  }

  @Test
  void floodsAreRefusedByTheSettingsName() {
    try (Bench small = new Bench("limits: {rules: 2, compilesPerMinute: 3}")) {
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
              i -> assertThat(small.load(Bench.script("pick " + i))).allMatch(Review::accepted));
      assertThat(small.load(Bench.script("one more")).toString())
          .contains("limits.compilesPerMinute");
      small.nanos.addAndGet(TimeUnit.MINUTES.toNanos(1));
      assertThat(small.load(Bench.script("one more"))).allMatch(Review::accepted);
    }
  }

  @Test
  void callsBeyondTheConcurrentLimitAreRefusedAtOnce() {
    try (Bench small = new Bench("limits: {concurrentRuns: 1}")) {
      small.load(Bench.script("pick"));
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
