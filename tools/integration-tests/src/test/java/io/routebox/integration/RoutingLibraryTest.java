package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What scripts see as {@code routing}. */
final class RoutingLibraryTest {
  private static final Routebox ROUTEBOX = Routebox.create();
  private static final List<String> PROVIDERS =
      IntStream.rangeClosed(1, 5).mapToObj(i -> "dubbo://10.0.0." + i + ":20880/Shop").toList();

  @AfterAll
  static void close() {
    ROUTEBOX.close();
  }

  private static Router<String> router(String language, String script, List<String> providers) {
    Router<String> router = ROUTEBOX.router("consumer://10.0.0.9/Shop", url -> url);
    router.setProviders(providers);
    router.setRules(List.of(Rule.script(language, script).withRuntime(true).withForce(true)));
    return router;
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void givesThePinnedValues(String language) throws IOException {
    for (String line : Files.readAllLines(Path.of("src/test/resources/routing-vectors.txt"))) {
      if (line.startsWith("#")) {
        continue;
      }
      String[] sides = line.split(" => ", -1);
      String text = (language.equals("ruby") ? "(%s).to_s" : "'' + (%s)").formatted(sides[0]);
      try (Router<String> router =
          router(
              language, "(" + text + ") == '" + sides[1] + "' ? [invokers[1]] : []", PROVIDERS)) {
        Decision<String> decision = router.route(Call.of("find", 1234567890123456789L));
        assertThat(decision.selected())
            .as("%s: %s", line, decision.rules())
            .containsExactly(PROVIDERS.get(1));
      }
    }
  }

  private static List<List<String>> selections(String script, List<String> providers) {
    try (Router<String> router =
        router("groovy", "def id = invocation.arguments[0]\n" + script, providers)) {
      return IntStream.range(0, 10_000)
          .mapToObj(id -> router.route(Call.of("find", id)).selected())
          .toList();
    }
  }

  private static List<Integer> idsWithin(String percent) {
    List<List<String>> selected =
        selections("routing.percent(id, " + percent + ") ? invokers : []", PROVIDERS);
    return IntStream.range(0, selected.size())
        .filter(id -> !selected.get(id).isEmpty())
        .boxed()
        .toList();
  }

  @Test
  void widerPercentageOnlyAddsKeysAndASaltDrawsAfresh() {
    List<Integer> narrow = idsWithin("2.5");
    List<Integer> wide = idsWithin("20");
    assertThat(narrow).hasSizeBetween(200, 300);
    assertThat(wide).hasSizeBetween(1880, 2120).containsAll(narrow);
    assertThat(idsWithin("20, 'spring'").stream().filter(Set.copyOf(wide)::contains))
        .hasSizeBetween(330, 470);
  }

  @Test
  void providerThatLeavesMovesOnlyItsOwnKeys() {
    List<List<String>> before = selections("routing.pick(invokers, id)", PROVIDERS);
    List<List<String>> after =
        selections("routing.pick(invokers.reverse(), id)", PROVIDERS.subList(1, 5));
    for (String provider : PROVIDERS) {
      assertThat(Collections.frequency(before, List.of(provider))).isBetween(1850, 2150);
    }
    assertThat(
            IntStream.range(0, before.size())
                .filter(id -> !before.get(id).equals(after.get(id)))
                .mapToObj(before::get))
        .containsOnly(PROVIDERS.subList(0, 1));
  }
}
