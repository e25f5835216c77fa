package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.rule.Rule;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

final class DecisionCacheTest {
  private final Fixture fixture = new Fixture("");

  @AfterEach
  void close() {
    fixture.close();
  }

  @Test
  void callsThatAnswerAlikeShareOneRun() {
    fixture.load(Fixture.script("pick"));
    Decision<String> first = fixture.route(1);
    assertThat(fixture.router.route(Call.of("other", 1, "never read"))).isSameAs(first);
    assertThat(fixture.engine.runs).hasValue(1);
  }

  @Test
  void keysAreTyped() {
    fixture.load(Fixture.script("pick"));
    assertThat(fixture.kept(1)).containsExactly(1);
    assertThat(fixture.kept("1")).containsExactly(0);
    assertThat(fixture.kept(1L)).containsExactly(0);
  }

  @Test
  void runThatReadTheClockIsNotStored() {
    fixture.load(Fixture.script("clock"));
    IntStream.range(0, 3).forEach(i -> fixture.route(1));
    assertThat(fixture.engine.runs).hasValue(3);
  }

  @Test
  void newProvidersGetNewDecisions() {
    fixture.load(Fixture.script("pick"));
    fixture.route(0);
    fixture.router.setProviders(Fixture.PROVIDERS.subList(1, 3));
    assertThat(fixture.route(0).selected()).containsExactly(Fixture.PROVIDERS.get(1));
  }

  @Test
  void ruleWithoutRuntimeIsNeverAnsweredFromADummyCall() {
    fixture.load(Rule.script("js", "pick"));
    assertThat(fixture.kept(2)).containsExactly(2);
    assertThat(fixture.route(1).rules().get(0).warnings())
        .anyMatch(warning -> warning.contains("runtime"));
  }

  @Test
  void distinctAndLargeArgumentsStayWithinTheBound() {
    fixture.load(Fixture.script("pick"));
    for (int i = 0; i < 20_000; i++) {
      String argument = i + "x".repeat(i % 100 == 0 ? 100_000 : 900);
      fixture.route(argument);
      fixture.route(argument);
      assertThat(fixture.routebox.cachedBytes()).isLessThan(5 << 20);
    }
    assertThat(fixture.routebox.cachedBytes()).isPositive();
  }
}
