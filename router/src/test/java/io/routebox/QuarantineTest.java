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
  private static Bench quarantined(String policy) {
    Bench bench = new Bench(policy);
    bench.load(Bench.script("pick"));
    IntStream.range(0, 3)
        .forEach(i -> assertThat(bench.error(-1).kind()).isEqualTo(RuleError.Kind.LIMIT));
    assertThat(bench.events)
        .extracting(AuditEvent::type)
        .contains(AuditEvent.Type.LIMIT, AuditEvent.Type.QUARANTINED);
    bench.engine.runs.set(0);
    bench.engine.stepsSpent.set(0);
    return bench;
  }

  @Test
  void knownBadInputIsRetriedAtGrowingIntervals() {
    try (Bench bench = quarantined("")) {
      List<Integer> retriedAt = new ArrayList<>();
      for (int second = 0; second < 20; second++) {
        bench.engine.runs.set(0);
        IntStream.range(0, 10)
            .forEach(i -> assertThat(bench.error(-1).message()).contains("limits.steps"));
        retriedAt.addAll(Collections.nCopies(bench.engine.runs.get(), second));
        bench.nanos.addAndGet(TimeUnit.SECONDS.toNanos(1));
      }
      assertThat(retriedAt).containsExactly(1, 3, 7, 15);
    }
  }

  @Test
  void otherCallersStillGetTheRule() {
    try (Bench bench = quarantined("")) {
      assertThat(bench.kept(1)).containsExactly(1);
      assertThat(bench.kept(-1)).containsExactly(0, 1, 2);
    }
  }

  @Test
  void anotherServiceWithTheSameScriptKeepsItsWholeBudget() {
    try (Bench bench = quarantined("")) {
      Router<String> other = bench.routebox.router("consumer://10.0.0.9/Stock", url -> url);
      other.setProviders(Bench.PROVIDERS);
      other.setRules(List.of(Bench.script("pick")));
      assertThat(other.route(Call.of("find", -1)).rules().get(0).error().orElseThrow().message())
          .doesNotContain("quarantine");
      bench.load(Bench.script("pick"), Rule.condition("=> zone != c"));
      assertThat(bench.error(-1).message()).contains("quarantine");
    }
  }

  @Test
  void newBadInputPaysASmallShareOfTheBudget() {
    try (Bench bench = quarantined("")) {
      assertThat(bench.error(-2).message()).contains("quarantine");
      assertThat(bench.engine.stepsSpent.get()).isBetween(1L, 20_000L);
    }
  }

  @Test
  void followsTheFailureSetting() {
    try (Bench bench = quarantined("onFailure: block")) {
      assertThat(bench.kept(-1)).isEmpty();
      assertThat(bench.kept(1)).containsExactly(1);
    }
  }
}
