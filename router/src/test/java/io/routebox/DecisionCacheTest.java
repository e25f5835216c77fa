package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.rule.Rule;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

final class DecisionCacheTest {
  private final Bench bench = new Bench("");

  @AfterEach
  void close() {
    bench.close();
  }

  @Test
  void callsThatAnswerAlikeShareOneRun() {
    bench.load(Bench.script("pick"));
    Decision<String> first = bench.route(1);
    assertThat(bench.router.route(Call.of("other", 1, "never read"))).isSameAs(first);
    assertThat(bench.engine.runs).hasValue(1);
  }

  @Test
  void keysAreTyped() {
    bench.load(Bench.script("pick"));
    assertThat(bench.kept(1)).containsExactly(1);
    assertThat(bench.kept("1")).containsExactly(0);
    assertThat(bench.kept(1L)).containsExactly(0);
  }

  @Test
  void runThatReadTheClockIsNotStored() {
    bench.load(Bench.script("clock"));
    IntStream.range(0, 3).forEach(i -> bench.route(1));
    assertThat(bench.engine.runs).hasValue(3);
  }

  @Test
  void newProvidersGetNewDecisions() {
    bench.load(Bench.script("pick"));
    bench.route(0);
    bench.router.setProviders(Bench.PROVIDERS.subList(1, 3));
    assertThat(bench.route(0).selected()).containsExactly(Bench.PROVIDERS.get(1));
  }

  @Test
  void ruleWithoutRuntimeIsNeverAnsweredFromADummyCall() {
    bench.load(Rule.script("js", "pick"));
    assertThat(bench.kept(2)).containsExactly(2);
    assertThat(bench.route(1).rules().get(0).warnings())
        .anyMatch(warning -> warning.contains("runtime"));
  }

  @Test
  void distinctAndLargeArgumentsStayWithinTheBound() {
    bench.load(Bench.script("pick"));
    for (int i = 0; i < 20_000; i++) {
      String argument = i + "x".repeat(i % 100 == 0 ? 100_000 : 900);
      bench.route(argument);
      bench.route(argument);
      assertThat(bench.routebox.cachedBytes()).isLessThan(5 << 20);
    }
    assertThat(bench.routebox.cachedBytes()).isPositive();
  }
}
