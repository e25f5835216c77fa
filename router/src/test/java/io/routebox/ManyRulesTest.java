package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests' heap is 512 MB. */
@Tag("long")
final class ManyRulesTest {
  private static final int RULES = 1000;

  private final List<Boolean> hits = new ArrayList<>();
  private final Routebox routebox =
      Routebox.builder().onDecision((service, decision, cached, nanos) -> hits.add(cached)).build();

  @AfterEach
  void close() {
    routebox.close();
  }

  private Router<Integer> router(int providers, IntFunction<String> condition) {
    Router<Integer> router =
        routebox.router("consumer://10.0.0.9/Shop", i -> "dubbo://h" + i + ":1/Shop");
    router.setProviders(IntStream.range(0, providers).boxed().toList());
    router.setRules(
        IntStream.range(0, RULES)
            .mapToObj(i -> Rule.condition(condition.apply(i)).withRuntime(true))
            .toList());
    return router;
  }

  @ParameterizedTest
  @ValueSource(ints = {10_000, 100_000})
  void repeatedCallIsAHitWhenEveryRuleNarrows(int providers) {
    Router<Integer> router = router(providers, i -> "=> host != h" + i * 7);
    Decision<Integer> first = router.route(Call.of("find"));
    assertThat(router.route(Call.of("find"))).isSameAs(first);
    assertThat(hits).containsExactly(false, true);
    assertThat(first.selected())
        .isEqualTo(
            IntStream.range(0, providers)
                .filter(i -> i % 7 != 0 || i >= RULES * 7)
                .boxed()
                .toList());
    assertThat(first.rules())
        .hasSize(RULES)
        .allMatch(
            rule ->
                rule.rule().text().endsWith(" h" + rule.removed().get(0))
                    && rule.removed().size() == 1);
  }

  @Test
  void eachOfAThousandTenantsIsAHit() {
    Router<Integer> router = router(10_000, i -> "arguments[0] = " + i + " => host != h" + i);
    IntStream.range(0, RULES).forEach(tenant -> router.route(Call.of("find", tenant)));
    hits.clear();
    for (int tenant = 0; tenant < RULES; tenant++) {
      List<Integer> selected = router.route(Call.of("find", tenant)).selected();
      assertThat(List.of(selected.size(), selected.get(tenant))).containsExactly(9_999, tenant + 1);
    }
    assertThat(hits).containsOnly(true);
  }

  /** Each rule alone, over what the one before left, is the oracle for rules that share a leg. */
  @Test
  void rulesThatShareALegDecideAsTheyDoOneByOne() {
    Random random = new Random(5);
    List<String> providers =
        IntStream.range(0, 40)
            .mapToObj(i -> "dubbo://h" + i + ":1/Shop?a=" + i % 5 + "&b=" + i % 7)
            .toList();
    List<String> whens =
        List.of("", "method = m1", "arguments[0] = 0~1", "arguments[1] != 2", "attachments[k] = 1");
    List<String> thens =
        List.of(
            "a != 1",
            "b != 2",
            "a = 0,1,2",
            "b = $attachments[k]",
            "a != $arguments[0]",
            "a = 9",
            "(");
    List<Rule> rules =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    Rule.condition(
                            whens.get(random.nextInt(5)) + " => " + thens.get(random.nextInt(7)))
                        .withPriority(-i)
                        .withRuntime(i % 3 > 0))
            .toList();
    Router<String> together = routebox.router("consumer://10.0.0.9/Shop", url -> url);
    Router<String> alone = routebox.router("consumer://10.0.0.9/Shop", url -> url);
    together.setProviders(providers);
    together.setRules(rules);
    for (int i = 0; i < 150; i++) {
      Call call =
          Call.builder("m" + random.nextInt(2))
              .argument(random.nextInt(3))
              .argument(random.nextInt(3))
              .attachment("k", random.nextInt(3))
              .build();
      List<String> left = providers;
      List<RuleOutcome<String>> outcomes = new ArrayList<>();
      for (Rule rule : rules) {
        alone.setProviders(left);
        alone.setRules(List.of(rule));
        Decision<String> chained = alone.route(call);
        left = chained.selected();
        outcomes.addAll(chained.rules());
      }
      assertThat(together.route(call).selected()).isEqualTo(left);
      assertThat(together.route(call).rules()).isEqualTo(outcomes);
    }
  }
}
