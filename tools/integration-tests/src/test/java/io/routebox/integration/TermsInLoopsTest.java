package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.engine.RuleError;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Derived reads whose code runs many times in one run. */
@Tag("long")
final class TermsInLoopsTest {
  /** CPU time is left out, since it depends on the machine. Memory keeps its default. */
  private static final String PATIENT = "limits:\n  cpuMillis: 20000";

  /** These read alike in all three languages. */
  private static final List<String> TESTS =
      List.of(
          "id % 7 == i % 3",
          "id == i",
          "id == i % 4",
          "id > i % 2 * 20",
          "id % invokers.size() == i % 5",
          "id % (i % 3) == 0",
          "id % twice(i % 2 + 1) == 1",
          "id % twice(id % 3 + 1) == 1",
          "id % fails(i) == 1",
          "id % twice(invocation.getArguments()[1].get('n')) == 0",
          "invocation.getArguments()[0] % 5 == 0",
          "invocation.getArguments()[0] % step == i % 2",
          "invocation.getArguments()[1].get('n') < i % 3 + step",
          "invocation.getAttachment('user') == names[i % 3]",
          "twice(invocation.getArguments()[0]) > 60",
          "i > 20 && twice(id) % 3 == 0",
          "i == 9 && grow(list)",
          "i == 9 && grow(own)",
          "list.contains(id)",
          "own.contains(id)");

  private static Call callFor(Object id, int n) {
    return Call.of("find", Arrays.asList(id, Map.of("n", n), null), Map.of("user", "" + id));
  }

  private static String script(String language, List<String> tests) {
    String form =
        switch (language) {
          case "javascript" ->
              """
              function twice(x) { return x * 2 }
              function fails(i) { if (i == 12) throw new Error('no'); return 3 }
              function grow(items) { items.push(40); return false }
              var id = invocation.getArguments()[0], list = invocation.getArguments()[2] || [1, 2];
              var own = [3, 4], names = ['5', '6', '7'], step = invokers.size() - 7, sum = 0;
              for (var i = 0; i < 30; i++) {
              %s}
              [invokers[sum %% 9]]""";
          case "groovy" ->
              """
              def twice(x) { x * 2 }
              def fails(i) { if (i == 12) throw new RuntimeException('no'); 3 }
              def grow(items) { items.add(40); false }
              def id = invocation.getArguments()[0]; def list = invocation.getArguments()[2] ?: [1, 2]
              def own = [3, 4]; def names = ['5', '6', '7']; def step = invokers.size() - 7; def sum = 0
              for (int i = 0; i < 30; i++) {
              %s}
              [invokers[sum %% 9]]""";
          default ->
              """
              def twice(x) = x * 2
              def fails(i) = i == 12 ? raise('no') : 3
              def grow(items) = items.push(40) && false
              id = invocation.getArguments()[0]; list = invocation.getArguments()[2] || [1, 2]
              own = [3, 4]; names = ['5', '6', '7']; step = invokers.size() - 7; sum = 0
              30.times do |i|
              %send
              [invokers[sum %% 9]]""";
        };
    String step =
        language.equals("ruby")
            ? "begin; sum = (sum * 2 + (%s ? 1 : 0)) %% 1009; rescue; sum += 5; end\n"
            : "try { sum = (sum * 2 + (%s ? 1 : 0)) %% 1009 } catch (e) { sum += 5 }\n";
    String has =
        Map.of("javascript", "includes", "ruby", "include?").getOrDefault(language, "contains");
    return form.formatted(
        tests.stream()
            .map(test -> step.formatted("(" + test.replace("contains", has) + ")"))
            .collect(Collectors.joining()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void storedDecisionsAreThoseOfARun(String language) {
    Random random = new Random(Long.getLong("seed", 1));
    try (RouterPair pair = new RouterPair(language, PATIENT)) {
      for (int round = 0; round < 25 * Integer.getInteger("rounds", 1); round++) {
        List<String> tests =
            round == 0
                ? List.of("list.contains(id)", "i == 9 && grow(list)")
                : Stream.generate(() -> TESTS.get(random.nextInt(TESTS.size())))
                    .limit(1 + random.nextInt(3))
                    .toList();
        assertThat(pair.load(script(language, tests)).analysis().violations()).isEmpty();
        for (int i = 0; i < 60; i++) {
          Call call = callFor(i == 30 ? "7" : (Object) (i * 37 % 45), random.nextInt(3));
          assertThat(pair.difference(call)).as("%s on call %s", tests, i).isEmpty();
        }
      }
      assertThat(pair.hitRate()).isGreaterThan(0.3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          javascript | invokers.filter(p => p.url.getParameter('shard') == invocation.getAttachment('user').slice(-1) % 4)
          javascript | invokers.filter(p => invocation.getArguments()[0] % 4 == p.url.getParameter('shard'))
          javascript | const id = invocation.arguments[0]; invokers.filter(p => id > p.url.getParameter('shard') * 1e6 && id % 4 == 1)
          javascript | const id = invocation.arguments[0]; invokers.filter(p => new Date().getHours() < 24 && id % (invokers.length / 2500) == 1)
          groovy | def id = invocation.arguments[0]; invokers.findAll { id > it.url.getParameter('shard').toInteger() * 1000000 && id % 4 == 1 }
          ruby | id = invocation.arguments[0]; invokers.select { _1.url.getParameter('shard').to_i * 1000000 < id && id % 4 == 1 }
          """)
  void tenThousandVisitsFitTheMemoryAndStillGiveATerm(String language, String script) {
    try (RouterPair pair = new RouterPair(language, PATIENT)) {
      pair.setProviders(10_000);
      pair.load(script);
      for (int i = 0; i < 40; i++) {
        assertThat(pair.stored(callFor(9_000_001 + 100 * i, 0)).rules().get(0).error()).isEmpty();
      }
      assertThat(pair.hitRate()).isGreaterThan(0.9);
      assertThat(pair.difference(callFor(9_000_001, 0))).isEmpty();
    }
  }

  @Test
  void thePlainFormRunsWhereRequestsCostTooMuch() {
    try (RouterPair pair = new RouterPair("javascript", PATIENT + "\n  allocatedBytes: 8000000")) {
      pair.load(
          """
          var id = invocation.arguments[0], count = 0;
          for (var i = 0; i < 50000; i++) if (id % (i % 3 + 2) == 0) count++;
          [invokers[count % 7]]""");
      for (int id : List.of(6, 7, 8)) {
        assertThat(pair.stored(callFor(id, 0)).hasErrors()).isFalse();
        assertThat(pair.difference(callFor(id, 0))).isEmpty();
      }
    }
  }

  @Test
  void aScriptCannotMakeARequest() {
    try (RouterPair pair = new RouterPair("groovy", "")) {
      pair.load(
          "def name = '<request>'; [invocation].\"$name\"(0); invocation.arguments[0] % 2 ? invokers : []");
      assertThat(pair.stored(callFor(1, 0)).rules().get(0).error().map(RuleError::kind))
          .contains(RuleError.Kind.DENIED);
    }
  }
}
