package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.table.DecisionTable;
import io.routebox.cli.internal.table.Scene;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ExplainCommandTest {
  private static final Path REVIEW = Path.of("../examples/review");
  private static final String CONSUMER = "consumer://10.0.0.9/Shop?zone=a";

  @TempDir Path folder;

  private Path providers() {
    return Cli.write(
        folder,
        "providers.txt",
        "dubbo://10.0.0.1:1/Shop?zone=a\ndubbo://10.0.0.2:1/Shop?zone=b\ndubbo://10.0.0.3:1/Shop?zone=a&tier=x\n");
  }

  private Cli explain(Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("explain", "--providers", providers(), "--consumer", CONSUMER),
                Stream.of(more))
            .toArray());
  }

  private static List<JsonObject> rowsOf(Cli run) {
    return run.json().getAsJsonArray("rows").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(row -> !row.get("flags").toString().contains("outside"))
        .toList();
  }

  @Test
  void showsTheUserTheDateAndTheExtraPercent() {
    Path cases = folder.resolve("cases.yaml");
    Cli run =
        explain(
                "--rules",
                REVIEW.resolve("new.js"),
                "--against",
                REVIEW.resolve("old.js"),
                "--format",
                "json",
                "--cases",
                cases)
            .expect(0);

    List<JsonObject> rows = rowsOf(run);
    assertThat(rows).hasSize(3).allMatch(row -> !row.get("before").equals(row.get("selected")));
    assertThat(rows.get(0).toString()).contains("arguments[0] == 7340021", "one-id");
    assertThat(rows.get(1).toString()).contains("clock >= 2027-03-01", "selects-nothing");
    assertThat(rows.get(2).toString()).contains("arguments[0] % 100 == 5", "\"share\":0.01");
    assertThat(run.json().get("complete").getAsBoolean()).isFalse();
    assertThat(Cli.run("test", cases).expect(0).out())
        .contains("0 failed")
        .doesNotContain("without 'expect'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      a.js     @ invokers.filter(p => (p.url.getParameter('zone') == 'b') == (invocation.getArguments()[0] % 100 < 5))
      a.groovy @ invokers.findAll { (it.url.getParameter('zone') == 'b') == (invocation.arguments[0] % 100 < 5) }
      a.rb     @ invokers.select { |p| (p.url.get_parameter('zone') == 'b') == (invocation.arguments[0] % 100 < 5) }
      """)
  void aCanaryHasTwoRowsWithTheirShares(String name, String script) {
    Path rule = Cli.write(folder, name, script);

    assertThat(
            rowsOf(
                explain("--rules", rule, "--format", "json", "--require", "complete,never-empty")
                    .expect(0)))
        .extracting(row -> row.get("when") + " " + row.get("selected") + " " + row.get("share"))
        .containsExactly(
            "[\"arguments[0] % 100 < 5\"] [\"10.0.0.2:1\"] 0.05",
            "[\"arguments[0] % 100 >= 5\"] [\"10.0.0.1:1\",\"10.0.0.3:1\"] 0.95");
    // Without an argument, only JavaScript has a remainder.
    explain("--rules", rule, "--require", "never-fails").expect(name.equals("a.js") ? 0 : 1);
    assertThat(rowsOf(explain("--rules", rule, "--against", rule, "--format", "json"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      [invocation.arguments[0]].toString().size() > 3 ? [invokers[0]] : invokers                       @ as it is
      try { invocation.getAttachment('u').substring(30) == 'x' ? [invokers[0]] : invokers } catch (e) { [] } @ catches errors
      invocation.getAttachment('u').split('[.]')[1] == 'x' ? [invokers[0]] : invokers                  @ as it is written
      """)
  void whatIsNotKnownInFullIsOpenAndFailsTheGate(String script, String reason) {
    Path rule = Cli.write(folder, "open.groovy", script);

    assertThat(explain("--rules", rule).expect(0).out()).contains("The table is open", reason);
    assertThat(explain("--rules", rule, "--require", "never-empty").expect(1).out())
        .contains("since the table is open");
  }

  @Test
  void anIdThatHidesInARangeIsFlagged() {
    Path rule =
        Cli.write(
            folder,
            "a.groovy",
            "def id = invocation.arguments[0]\nid > 7340020 && id < 7340022 ? [invokers[1]] : [invokers[0]]");

    assertThat(rowsOf(explain("--rules", rule, "--format", "json")).get(0).toString())
        .contains("one-id", "[7340021]");
  }

  @Test
  void aBundleHasRowsForItsTablesItsEndsAndItsRandomNumbers() {
    Cli.write(folder.resolve("rules"), "zones.csv", "tenant,zone\nacme,b\nglobex,nowhere\n");
    Path bundle =
        Cli.write(
                folder.resolve("rules"),
                "routebox.yaml",
                """
        version: 1
        tables: {zones: zones.csv}
        rules:
          - {name: cells, priority: 9, force: true, type: groovy, script: "def z = routing.lookup('zones', invocation.getAttachment('tenant'), 'a'); invokers.findAll { it.url.getParameter('zone') == z }"}
          - {name: drain, priority: 5, condition: "method = get* => host != 10.0.0.1", until: 2099-01-01T00:00:00Z}
          - {name: sample, type: groovy, script: "Math.random() < 0.25 ? [invokers[-1]] : invokers"}
        """)
            .getParent();
    Path cases = folder.resolve("cases.yaml");

    Cli run = explain("--rules", bundle, "--cases", cases, "--require", "complete").expect(0);

    assertThat(run.out())
        .contains("== \"b\"", "clock >= 2099-01-01T00:00:00Z", "method = get*", "random() < 0.25")
        .doesNotContain("may be impossible");
    assertThat(Cli.run("test", cases).expect(0).out()).contains("0 failed");
    assertThat(explain("--rules", bundle, "--require", "never-empty").expect(1).out())
        .contains("BROKEN   never-empty: not when", "nowhere");
    assertThat(explain("--rules", bundle, "--cases", bundle.resolve("zones.csv")).expect(2).err())
        .contains("is no case file");
  }

  @Test
  void availabilityIsAssumedUnlessEachWayIsAskedFor() {
    Path rule =
        Cli.write(folder, "a.groovy", "invokers[0].available ? [invokers[0]] : [invokers[1]]");

    assertThat(explain("--rules", rule).expect(0).out())
        .contains("assumes  every provider is available", "10.0.0.1:1 is unavailable   [outside]");
    assertThat(rowsOf(explain("--rules", rule, "--any-availability", "--format", "json")))
        .hasSize(2);
  }

  @Test
  void aRulesTextStaysTextInMarkdown() {
    Path rule =
        Cli.write(
            folder,
            "a.groovy",
            "invocation.getAttachment('t') == '</code>|@all [x](y)\\u001b' ? [invokers[0]] : invokers");

    assertThat(explain("--rules", rule, "--format", "markdown").expect(0).out())
        .contains("| When |", "&#60;/code&#62;&#124;&#64;all")
        .doesNotContain("@all", "[x]", "\u001b");
  }

  @Test
  void refusedRulesWrongFlagsAndOtherIsolationsAreSaid() {
    Path rule = Cli.write(folder, "a.groovy", "new File('x').text");

    assertThat(explain("--rules", rule).expect(1).out()).contains("ends in denied");
    assertThat(explain("--rules", rule, "--require", "never-emty").expect(2).err())
        .contains("never-empty");
    assertThat(explain("--rules", rule, "--isolation", "process").expect(2).err())
        .contains("--isolation embedded");
  }

  @Test
  void anHttpCallIsRoutedAndExplainedAlike() {
    Path rule =
        Cli.write(
            folder,
            "a.groovy",
            "def gray = invocation.getAttachment('X-Lane') == 'gray' || invocation.getAttachment('Authorization') == 'x' || (invocation.arguments[0].startsWith('/beta/') && invocation.arguments[1].user == 'a b')\ngray ? [invokers[1]] : [invokers[0]]");
    Path cases = folder.resolve("cases.yaml");
    Function<List<Object>, String> route =
        flags ->
            Cli.run(
                    Stream.concat(
                            Stream.of(
                                "route",
                                "--rules",
                                rule,
                                "--providers",
                                providers(),
                                "--consumer",
                                CONSUMER,
                                "--format",
                                "json"),
                            flags.stream())
                        .toArray())
                .expect(0)
                .json()
                .get("selected")
                .toString();

    assertThat(
            explain("--rules", rule, "--http", "--cases", cases, "--require", "complete")
                .expect(0)
                .out())
        .contains("\"headers\":{\"x-lane\":\"gray\"}", "?user=a%20b")
        .doesNotContain("uthorization", "may be impossible");
    assertThat(Cli.run("test", cases).expect(0).out()).contains("0 failed");
    assertThat(route.apply(List.of("--header", "x-LANE=gray")))
        .isEqualTo(route.apply(List.of("--url", "/beta/1?user=a+b")))
        .contains("10.0.0.2");
    assertThat(route.apply(List.of("--header", "Authorization=x"))).contains("10.0.0.1");
    assertThat(
            route.apply(
                List.of(
                    "--header",
                    "Authorization=x",
                    "--policy",
                    Cli.write(
                        folder, "policy.yaml", "version: 1\nshow: {headers: [authorization]}"))))
        .contains("10.0.0.2");
  }

  /** The router is the oracle. */
  @Test
  void eachCallMeetsOneRowOfGeneratedConditions() {
    Random random = new Random(1);
    Function<List<String>, String> any = choices -> choices.get(random.nextInt(choices.size()));
    List<String> values =
        List.of("get", "get*", "*All", "getAll", "7", "5~9", "8~", "a", "b", "null", "*");
    List<String> texts =
        List.of(
            "get", "getAll", "getOne", "findAll", "put", "7", "07", "5", "8", "10", "4", "a", "b",
            "");
    Supplier<String> test =
        () ->
            any.apply(List.of("method", "attachments[t]", "arguments[0]"))
                + any.apply(List.of(" = ", " != "))
                + any.apply(values)
                + (random.nextBoolean() ? "" : "," + any.apply(values));
    List<ServiceUrl> providers = Inputs.providers(providers());
    try (Routebox routebox = Routebox.builder().cacheBytes(0).build();
        Scene scene =
            new Scene(
                Policy.defaults(),
                ServiceUrl.parse(CONSUMER),
                providers,
                List.of(),
                List.of(),
                false,
                Instant.EPOCH)) {
      Router<ServiceUrl> router =
          routebox.router(ServiceUrl.parse(CONSUMER), url -> url, url -> true);
      router.setProviders(providers);
      for (int round = 0; round < 60; round++) {
        List<Rule> rules =
            Stream.generate(
                    () ->
                        Rule.condition(
                            test.get()
                                + (random.nextBoolean() ? "" : " & " + test.get())
                                + " => "
                                + any.apply(
                                    List.of(
                                        "zone = a",
                                        "zone = b",
                                        "tier != x",
                                        "zone = $attachments[t]",
                                        "zone = $zone",
                                        ""))))
                .limit(3)
                .toList();
        router.setRules(rules);
        scene.clear();
        scene.add(rules);
        DecisionTable table = DecisionTable.of(scene, 3000);
        List<String> written = rules.stream().map(Rule::text).toList();
        assertThat(table.open()).as("%s", written).isEmpty();
        for (int i = 0; i < 100; i++) {
          Call call =
              Call.of(
                  any.apply(texts),
                  random.nextInt(4) == 0
                      ? List.of()
                      : Collections.singletonList(random.nextInt(8) == 0 ? null : any.apply(texts)),
                  random.nextInt(4) == 0 ? Map.of() : Map.of("t", any.apply(texts)));
          assertThat(table.locator().rowsOf(call))
              .as("%s for %s", written, call)
              .singleElement()
              .extracting(row -> row.ending().selected())
              .isEqualTo(router.route(call).selected());
        }
      }
    }
  }
}
