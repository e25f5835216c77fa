package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.cli.Cli;
import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code routing.lookup} in each language, against a plain map and the plain form. */
final class TablesTest {
  private static final List<String> CELLS = List.of("east", "west", "北");
  private static final Map<String, String> SCRIPTS =
      Map.of(
          "javascript",
              "const cell = %s;\ninvokers.filter(p => p.url.getParameter('cell') == cell)",
          "groovy", "def cell = %s\ninvokers.findAll { it.url.getParameter('cell') == cell }",
          "ruby", "cell = %s\ninvokers.select { |p| p.url.get_parameter('cell') == cell }");

  @TempDir Path folder;

  private List<Rule> rules(String language, String script, Map<String, String> rows) {
    Cli.write(
        folder,
        "t.csv",
        rows.entrySet().stream()
            .map(row -> row.getKey() + "," + row.getValue())
            .collect(Collectors.joining("\n", "id,cell\n", "")));
    Cli.write(
        folder,
        "routebox.yaml",
        "version: 1\ntables: {t: t.csv}\nrules: [{name: r, force: true, type: "
            + language
            + ", script: "
            + Text.quoted(script)
            + "}]");
    return Bundle.read(folder).rules();
  }

  private static Router<String> routerOf(Routebox routebox, List<String> cells) {
    Router<String> router =
        routebox.router("consumer://10.0.0.9/Shop", cell -> "dubbo://10.0.0.1:1/Shop?cell=" + cell);
    router.setProviders(cells);
    return router;
  }

  private static long runs(Router<?> router) {
    return router.status().rules().get(0).counts().get("runs");
  }

  @ParameterizedTest
  @CsvSource({"javascript, EMBEDDED", "groovy, EMBEDDED", "ruby, EMBEDDED", "groovy, PROCESS"})
  void aLookUpIsRightAndCached(String language, Policy.Isolation isolation) {
    Random random = new Random(1);
    try (Routebox storing = Routebox.builder().isolation(isolation).build();
        Routebox running = Routebox.builder().cacheBytes(0).build()) {
      Router<String> stored = routerOf(storing, CELLS);
      Router<String> plain = routerOf(running, CELLS);
      for (String fallback : List.of("", "west", "west")) {
        Map<String, String> rows = new HashMap<>();
        Function<Integer, Object> idOf =
            n -> n % 3 == 0 ? (Object) n : n % 3 == 1 ? (Object) (Long.MAX_VALUE - n) : "user-" + n;
        random
            .ints(500, 0, 1000)
            .forEach(n -> rows.put(idOf.apply(n).toString(), CELLS.get(random.nextInt(3))));
        List<Rule> rules =
            rules(
                language,
                SCRIPTS
                    .get(language)
                    .formatted(
                        "routing.lookup("
                            + (language.equals("ruby") && fallback.isEmpty() ? ":t" : "'t'")
                            + ", invocation.getArguments()[0]"
                            + (fallback.isEmpty() ? ")" : ", 'west')")),
                rows);
        assertThat(stored.setRules(rules)).allMatch(Review::accepted);
        plain.setRules(rules);
        for (int n = -1; n < 1000; n++) {
          Object id = n < 0 ? null : idOf.apply(n);
          List<String> expected =
              Stream.of(rows.getOrDefault(String.valueOf(id), fallback))
                  .filter(CELLS::contains)
                  .toList();
          for (Router<String> router : n < 60 ? List.of(stored, plain) : List.of(stored)) {
            Decision<String> decision = router.route(Call.builder("find").argument(id).build());
            assertThat(decision.rules().get(0).error()).isEmpty();
            assertThat(decision.selected()).as("for %s", id).isEqualTo(expected);
          }
        }
        assertThat(runs(stored)).isLessThanOrEqualTo(4);
        for (Object odd :
            List.of(
                3.0,
                1.5,
                true,
                List.of(3),
                "",
                " 3",
                "x".repeat(600),
                new BigDecimal("3.00"),
                'c',
                UUID.randomUUID())) {
          Call call = Call.builder("find").argument(odd).build();
          assertThat(stored.route(call).rules())
              .as("for %s", odd)
              .isEqualTo(plain.route(call).rules());
        }
      }

      // One look-up for each of many providers is no part of a key.
      Router<String> many =
          routerOf(storing, IntStream.range(0, 400).mapToObj(Integer::toString).toList());
      String each =
          SCRIPTS
              .get(language)
              .formatted("'east'")
              .replaceFirst("(p|it)\\.url\\.get\\w+\\('cell'\\)", "routing.lookup('t', $0)");
      for (String chosen : List.of("7", "8")) {
        many.setRules(rules(language, each, Map.of(chosen, "east")));
        IntStream.range(0, 3)
            .forEach(
                id ->
                    assertThat(many.route(Call.of("find", id)).selected()).containsExactly(chosen));
        assertThat(runs(many)).isOne();
      }

      RuleError named =
          stored
              .setRules(
                  rules(
                      language,
                      "\n" + SCRIPTS.get(language).formatted("routing.lookup('tt', 1)"),
                      Map.of()))
              .get(0)
              .analysis()
              .violations()
              .get(0);
      assertThat(named.message()).contains("no table 'tt'; did you mean 't'?");
      assertThat(named.line()).isEqualTo(2);
      stored.setRules(
          rules(
              language,
              SCRIPTS
                  .get(language)
                  .formatted(
                      "routing.lookup(invocation.getMethodName(), invocation.getArguments()[0], 'east')"),
              Map.of()));
      assertThat(stored.route(Call.of("t", 1)).selected()).containsExactly("east");
      assertThat(stored.route(Call.of("other", 1)).rules().get(0).error().orElseThrow().kind())
          .isEqualTo(RuleError.Kind.DENIED);
    }
  }
}
