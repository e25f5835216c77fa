package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.RuleError;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class QuarantineTest {
  private static Fixture quarantined(String policy) {
    Fixture fixture = new Fixture(policy);
    fixture.load(Fixture.script("pick"));
    IntStream.range(0, 3)
        .forEach(i -> assertThat(fixture.error(-1).kind()).isEqualTo(RuleError.Kind.LIMIT));
    assertThat(fixture.events)
        .extracting(AuditEvent::type)
        .contains(AuditEvent.Type.LIMIT, AuditEvent.Type.QUARANTINED);
    fixture.engine.runs.set(0);
    fixture.engine.stepsSpent.set(0);
    return fixture;
  }

  @Test
  void knownBadInputIsRetriedAtGrowingIntervals() {
    try (Fixture fixture = quarantined("")) {
      List<Integer> retriedAt = new ArrayList<>();
      for (int second = 0; second < 20; second++) {
        fixture.engine.runs.set(0);
        IntStream.range(0, 10)
            .forEach(i -> assertThat(fixture.error(-1).message()).contains("limits.steps"));
        retriedAt.addAll(Collections.nCopies(fixture.engine.runs.get(), second));
        fixture.nanos.addAndGet(TimeUnit.SECONDS.toNanos(1));
      }
      assertThat(retriedAt).containsExactly(1, 3, 7, 15);
    }
  }

  @Test
  void otherCallersStillGetTheRule() {
    try (Fixture fixture = quarantined("")) {
      assertThat(fixture.kept(1)).containsExactly(1);
      assertThat(fixture.kept(-1)).containsExactly(0, 1, 2);
    }
  }

  @Test
  void anotherServiceWithTheSameScriptKeepsItsWholeBudget() {
    try (Fixture fixture = quarantined("")) {
      Router<String> other = fixture.routebox.router("consumer://10.0.0.9/Stock", url -> url);
      other.setProviders(Fixture.PROVIDERS);
      other.setRules(List.of(Fixture.script("pick")));
      assertThat(other.route(Call.of("find", -1)).rules().get(0).error().orElseThrow().message())
          .doesNotContain("quarantine");
      fixture.load(Fixture.script("pick"), Rule.condition("=> zone != c"));
      assertThat(fixture.error(-1).message()).contains("quarantine");
    }
  }

  @Test
  void newBadInputPaysASmallShareOfTheBudget() {
    try (Fixture fixture = quarantined("")) {
      assertThat(fixture.error(-2).message()).contains("quarantine");
      assertThat(fixture.engine.stepsSpent.get()).isBetween(1L, 20_000L);
    }
  }

  @Test
  void followsTheFailureSetting() {
    try (Fixture fixture = quarantined("onFailure: block")) {
      assertThat(fixture.kept(-1)).isEmpty();
      assertThat(fixture.kept(1)).containsExactly(1);
    }
  }
}
