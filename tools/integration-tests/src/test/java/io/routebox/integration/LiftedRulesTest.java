package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.document.YamlNode;
import io.routebox.engine.CacheKey;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole rules on ids that never repeat. The scripts are in {@code lifted/}, under a line that says
 * what is expected of them.
 */
@Tag("long")
final class LiftedRulesTest {
  private static final List<Object> EDGES =
      Arrays.asList(
          null,
          0,
          -7,
          3L,
          Integer.MIN_VALUE,
          Long.MIN_VALUE,
          1234567890123456703L,
          "",
          "103",
          "\u0663",
          "abc",
          2.5,
          true,
          List.of(3),
          Map.of("userId", 3));

  private static List<String> scripts(String language, String heading) throws IOException {
    List<String> scripts =
        Stream.of(
                Files.readString(Path.of("src/test/resources/lifted", language + ".txt"))
                    .split("(?m)^== ", -1))
            .filter(section -> section.startsWith(heading + "\n"))
            .flatMap(
                section -> Stream.of(section.substring(heading.length()).strip().split("\n\n", -1)))
            .map(script -> script.contains("invokers") ? script : asRule(language, script))
            .toList();
    assertThat(scripts).isNotEmpty();
    return scripts;
  }

  /** A script that names no providers ends in a test, which chooses between the first two. */
  private static String asRule(String language, String script) {
    int last = script.lastIndexOf('\n') + 1;
    String body =
        script.substring(0, last)
            + "return ("
            + script.substring(last)
            + ") ? [invokers[0]] : [invokers[1]]\n";
    return switch (language) {
      case "javascript" -> "function route(invokers, invocation, context) {\n" + body + "}";
      case "groovy" -> "def route(invokers, invocation, context) {\n" + body + "}";
      default -> "def route(invokers, invocation, context)\n" + body + "end";
    };
  }

  private static Call callFor(Object id) {
    Map<String, Object> request = new HashMap<>();
    request.put("userId", id);
    return Call.of(
        "find", Arrays.asList(id, request), id == null ? Map.of() : Map.of("user", id.toString()));
  }

  private static void load(RouterPair pair, String script) {
    assertThat(pair.load(script).analysis().violations()).as(script).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"javascript, embedded", "groovy, embedded", "ruby, embedded", "javascript, process"})
  void newIdsRunNoScript(String language, String isolation) throws IOException {
    List<String> faults = new ArrayList<>();
    try (RouterPair pair = new RouterPair(language, "isolation: " + isolation)) {
      for (String script : scripts(language, "lifted")) {
        load(pair, script);
        Random random = new Random(1);
        Set<List<Integer>> results = new HashSet<>();
        for (int i = 0; i < 1500; i++) {
          Call call = callFor(i % 50 == 0 ? 1003L : 1_000_000L + random.nextInt(9_000_000));
          results.add(pair.stored(call).selected());
          if (i % 10 == 0) {
            pair.unavailable.retainAll(Set.of());
            pair.unavailable.add(random.nextInt(3));
            pair.difference(call).ifPresent(fault -> faults.add(script + "\n" + fault));
          }
        }
        double rate = pair.hitRate();
        if (rate < 0.9
            || results.size() < 2
            || pair.keysOf(script).stream()
                .anyMatch(
                    key ->
                        key.kind() == CacheKey.Kind.FLEETING
                            || (key.kind() == CacheKey.Kind.WHOLE
                                && !key.text().contains("lane")))) {
          faults.add(
              script
                  + "\nhits "
                  + rate
                  + ", selects "
                  + results
                  + ", keyed on "
                  + pair.keysOf(script)
                  + pair.errorOf(callFor(1003L)));
        }
        EDGES.forEach(
            id ->
                pair.difference(callFor(id))
                    .ifPresent(fault -> faults.add(script + "\non " + id + ": " + fault)));
      }
    }
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void whatATermCannotStandForIsStillDecidedRight(String language) throws IOException {
    try (RouterPair pair = new RouterPair(language, "")) {
      for (String script : scripts(language, "traps")) {
        load(pair, script);
        Set<List<Integer>> results = new HashSet<>();
        for (Object id : Stream.concat(LongStream.range(0, 120).boxed(), EDGES.stream()).toList()) {
          assertThat(pair.difference(callFor(id))).as("%s on %s", script, id).isEmpty();
          results.add(pair.stored(callFor(id)).selected());
        }
        assertThat(results).as(script).contains(List.of(0), List.of(1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void randomCanariesKeepTheirShare(String language) throws IOException {
    try (RouterPair pair = new RouterPair(language, "")) {
      for (String script : scripts(language, "a quarter")) {
        load(pair, script);
        Call call = callFor(1);
        long first =
            IntStream.range(0, 40_000)
                .filter(i -> pair.stored(call).selected().equals(List.of(0)))
                .count();
        // Seven standard deviations.
        assertThat(first).as(script).isBetween(9_400L, 10_600L);
        assertThat(pair.hitRate()).as(script).isGreaterThan(0.99);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void timesOfDayAreThoseOfARun(String language) throws IOException {
    try (RouterPair pair = new RouterPair(language, "")) {
      for (String script : scripts(language, "clock")) {
        load(pair, script);
        Call call = callFor(1);
        for (int i = 0; i < 100; i++) {
          Decision<Integer> before = pair.run(call);
          List<Integer> stored = pair.stored(call).selected();
          assertThat(before.rules().get(0).error()).as(script).isEmpty();
          assertThat(stored).as(script).isIn(before.selected(), pair.run(call).selected());
        }
        assertThat(pair.hitRate()).as(script).isGreaterThan(0.9);
        assertThat(pair.keysOf(script))
            .as(script)
            .allMatch(key -> key.kind() == CacheKey.Kind.DERIVED);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "javascript, Date.now() / 50 % 2 < 1",
    "groovy, System.currentTimeMillis() % 100 < 50",
    "javascript, new Date().getTime() % 100 < 50",
    "ruby, java.lang.System.currentTimeMillis % 100 < 50"
  })
  void aWindowFlipsOnTheMillisecond(String language, String test) {
    try (RouterPair pair = new RouterPair(language, "")) {
      load(pair, asRule(language, test));
      Call call = callFor(1);
      Set<Long> edges = new HashSet<>();
      for (int i = 0; i < 50_000_000 && edges.size() < 4; i++) {
        long before = System.currentTimeMillis();
        List<Integer> selected = pair.stored(call).selected();
        if (System.currentTimeMillis() == before) {
          assertThat(selected.get(0)).isEqualTo(before % 100 < 50 ? 0 : 1);
          edges.addAll(before % 50 == 0 || before % 50 == 49 ? Set.of(before % 100) : Set.of());
        }
      }
      assertThat(edges).hasSize(4);
      assertThat(pair.hitRate()).isGreaterThan(0.9);
    }
  }

  @ParameterizedTest
  @CsvSource({"javascript, embedded", "groovy, embedded", "ruby, embedded", "groovy, process"})
  void aDeadlinePassesOnTheMillisecond(String language, String isolation) throws IOException {
    try (RouterPair pair = new RouterPair(language, "isolation: " + isolation)) {
      for (String script : scripts(language, "from T on")) {
        Call call = callFor(1);
        Set<Boolean> edges = new HashSet<>();
        // A busy machine may miss a deadline, and then gets a later one.
        for (int ahead = 40; ahead < 20_000 && edges.size() < 2; ahead += ahead / 2) {
          long deadline = System.currentTimeMillis() + ahead;
          load(pair, script.replace("$T", Long.toString(deadline)));
          for (int i = 0; i < 50_000_000 && System.currentTimeMillis() <= deadline; i++) {
            long before = System.currentTimeMillis();
            List<Integer> selected = pair.stored(call).selected();
            long after = System.currentTimeMillis();
            if (before >= deadline || after < deadline) {
              assertThat(selected).as(script).containsExactly(before >= deadline ? 0 : 1);
            }
            if (before == deadline || after == deadline - 1) {
              edges.add(before == deadline);
            }
          }
        }
        assertThat(edges).as(script).hasSize(2);
        assertThat(pair.hitRate()).as(script).isGreaterThan(0.9);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"embedded", "process"})
  void aPolicyTurnsDerivedReadsOff(String isolation) {
    try (RouterPair pair =
        new RouterPair("groovy", "derivedReads: false\nisolation: " + isolation)) {
      String script = asRule("groovy", "invocation.arguments[0] % 2 == 0");
      load(pair, script);
      for (int id = 0; id < 20; id++) {
        assertThat(pair.stored(callFor(id)).selected()).containsExactly(id % 2);
      }
      assertThat(pair.hitRate()).isZero();
      assertThat(pair.keysOf(script)).noneMatch(key -> key.kind() == CacheKey.Kind.DERIVED);
    }
  }

  @Test
  void aTermNeedsWhatItsCodeNeedsAndSeesNothingHidden() {
    try (RouterPair pair =
        new RouterPair(
            "javascript",
            "deny:\n  javascript: [String.prototype.endsWith]\nhide:\n  attachments: [secret]")) {
      load(
          pair,
          asRule(
              "javascript",
              "var user = invocation.getAttachment('user');\nuser.length < 3 && user['ends' + 'With']('7') || invocation.getAttachment('secret') == 'x'"));
      for (String user : List.of("100", "17", "1000", "18")) {
        Call call =
            Call.of(
                "find", List.of(), Map.of("user", user, "secret", user.length() == 4 ? "x" : "y"));
        assertThat(pair.difference(call)).isEmpty();
        assertThat(pair.stored(call).hasErrors()).isEqualTo(user.length() < 3);
        assertThat(pair.stored(call).selected()).isNotEqualTo(List.of(0));
      }
    }
    try (RouterPair pair = new RouterPair("groovy", "deny:\n  groovy: [Number.abs]")) {
      assertThat(pair.keysOf(asRule("groovy", "invocation.arguments[0].abs() % 2 == 0")))
          .noneMatch(key -> key.text().contains("abs"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void everydayRulesThatReadAnIdAreCached(String language) throws IOException {
    List<?> cases =
        (List<?>)
            YamlNode.parse(
                    "cases", Files.readString(Path.of("src/test/resources/cases/id-rules.yaml")))
                .map()
                .get("cases")
                .value();
    List<String> scripts =
        cases.stream()
            .map(one -> (Map<?, ?>) one)
            .filter(one -> "reads an id".equals(one.get("note")))
            .map(one -> (Map<?, ?>) ((List<?>) one.get("rules")).get(0))
            .filter(rule -> rule.get("type").equals(language))
            .map(rule -> (String) rule.get("script"))
            .distinct()
            .toList();
    assertThat(scripts).hasSizeGreaterThan(5);
    try (RouterPair pair = new RouterPair(language, "")) {
      for (String script : scripts) {
        load(pair, script);
        new Random(1)
            .longs(1000, 3_000_000_000L, 6_000_000_000L)
            .forEach(
                id ->
                    assertThat(
                            pair.stored(
                                    Call.of(
                                        "getOrder",
                                        List.of(id, Map.of("userId", id, "orderNo", "SO" + id)),
                                        Map.of(
                                            "userId",
                                            "" + id,
                                            "tenant",
                                            "acme",
                                            "ctx",
                                            "{\"uid\":" + id + "}")))
                                .hasErrors())
                        .as(script)
                        .isFalse());
        assertThat(pair.hitRate()).as(script).isGreaterThan(0.85);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"embedded, 7", "embedded, 7x", "process, 7x"})
  void onlyTheFormThatDecidesPrints(String isolation, String id) {
    List<String> printed = new CopyOnWriteArrayList<>();
    try (Routebox routebox =
        Routebox.builder()
            .policy(Policy.parse("test", "version: 1\nisolation: " + isolation))
            .onAudit(
                event -> {
                  if (event.type() == AuditEvent.Type.PRINTED) {
                    printed.add(event.message());
                  }
                })
            .build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Shop", url -> url);
      router.setProviders(List.of("dubbo://10.0.0.1:1/Shop", "dubbo://10.0.0.2:1/Shop"));
      router.setRules(
          List.of(
              Rule.script(
                      "javascript",
                      "print('once'); [invokers[parseInt(invocation.getArguments()[0]) % 2]]")
                  .withRuntime(true)));
      assertThat(router.route(Call.of("find", id)).selected())
          .containsExactly("dubbo://10.0.0.2:1/Shop");
    }
    assertThat(printed).containsExactly("once");
  }

  @Test
  void aValueThatIsTakenWholeIsPlacedAndAdvisedOn() {
    try (RouterPair pair = new RouterPair("groovy", "")) {
      assertThat(
              pair.keysOf(
                  "def id = invocation.arguments[0]\ndef lane = id % 2\nprintln id\n[invokers[lane as int]]"))
          .anySatisfy(
              key -> {
                assertThat(key.kind()).isEqualTo(CacheKey.Kind.WHOLE);
                assertThat(key.line()).isEqualTo(3);
                assertThat(key.advice()).contains("print what was decided");
              });
    }
  }
}
