package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.cli.Cli;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a script sees does not follow the JVM's locale, nor its zone if the policy names one. */
final class HostIndependenceTest {
  private static final String CASES = "src/test/resources/cases/";
  private final Locale locale = Locale.getDefault();
  private final TimeZone zone = TimeZone.getDefault();

  @BeforeEach
  void moveTheJvm() {
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kathmandu"));
  }

  @AfterEach
  void moveItBack() {
    Locale.setDefault(locale);
    TimeZone.setDefault(zone);
  }

  @Test
  void leaksAreClosed() {
    assertThat(
            Cli.run("test", "--policy", CASES + "leaks-policy.yaml", CASES + "leaks.yaml")
                .expect(0)
                .out())
        .endsWith("8 passed, 0 failed\n");
  }

  /**
   * Each script yields the minutes of a time that is half past in UTC, and a quarter past in
   * Kathmandu.
   */
  private static final Map<String, List<String>> MINUTES =
      Map.of(
          "javascript",
              List.of(
                  "new Date(T).getMinutes()",
                  "new java.util.Date(T).getMinutes()",
                  "java.time.Instant.ofEpochMilli(T).atZone(java.time.ZoneId.systemDefault()).getMinute()"),
          "groovy",
              List.of(
                  "new Date(T).minutes",
                  "new Date(T).format('mm').toInteger()",
                  "new java.text.SimpleDateFormat('mm').format(new Date(T)).toInteger()",
                  "Calendar.getInstance().tap { setTimeInMillis(T) }.get(Calendar.MINUTE)",
                  "('' + new Date(T)).substring(14, 16).toInteger()"),
          "ruby",
              List.of(
                  "Time.at(T / 1000).min",
                  "Time.at(T / 1000).strftime('%M').to_i",
                  "(Time.now.utc_offset / 60 + 30) % 60"));

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "javascript, utc, embedded, 30",
    "javascript, system, embedded, 15",
    "groovy, utc, embedded, 30",
    "groovy, system, embedded, 15",
    "ruby, utc, embedded, 30",
    "groovy, utc, process, 30",
    "groovy, system, process, 15"
  })
  void timesAreInThePolicysZone(String language, String setting, String isolation, int minutes) {
    try (RouterPair pair =
        new RouterPair(language, "timeZone: " + setting + "\nisolation: " + isolation)) {
      pair.setProviders(60);
      for (String expression : MINUTES.get(language)) {
        // As a constant, and as a value of the call, which may be a derived read.
        for (String time : List.of("1700001000000", "invocation.getArguments()[0]")) {
          String script = "[invokers[" + expression.replaceAll("\\bT\\b", time) + "]]";
          pair.load(script);
          Call call = Call.of("find", 1_700_001_000_000L);
          assertThat(pair.stored(call).selected())
              .as(script + " " + pair.errorOf(call))
              .containsExactly(minutes);
          assertThat(pair.difference(call)).as(script).isEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "yy, true",
    "Y, true",
    "Yyy, true",
    "yyyYY, true",
    "yyyy z, true",
    "yyyy, false",
    "YYY, false"
  })
  void aPatternThatWouldConsultTheHostIsDenied(String pattern, boolean denied) {
    try (RouterPair pair = new RouterPair("groovy", "")) {
      pair.load("new java.text.SimpleDateFormat('" + pattern + "').parse('2040'); invokers");
      assertThat(pair.errorOf(Call.of("find")).contains("not allowed")).isEqualTo(denied);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "new ArrayDeque([1]).hashCode()",
        "[k: 1].values().hashCode()",
        "('ab' =~ '(a)b')[0].asImmutable().hashCode()",
        "new HashSet([new ArrayDeque([1])])",
        "String.valueOf([:].withDefault { 1 }.asImmutable())",
        "[1].removeAll(new StringBuilder(), new StringBuilder())",
        "invocation.getAttachment('a'.bytes)"
      })
  void whatWouldShowAnAddressIsDenied(String expression) {
    try (RouterPair pair = new RouterPair("groovy", "")) {
      pair.load(expression + "; invokers");
      assertThat(pair.errorOf(Call.of("find"))).matches("the (hash|text) .* is not allowed.*");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[a: 2, b: 1].values().sort()[0] == 1",
        "new ArrayDeque([2, 1]).max() == 2",
        "new LinkedList([1, 2, 3]).collate(2) == [[1, 2], [3]]",
        "'TITLE'.containsIgnoreCase('title')",
        "('ab' =~ '(a)b')[0].toString() == '[ab, a]'",
        "'' + [k: 1].withDefault { 2 } == '[k:1]'",
        "[k: 1].withDefault { 2 }.toString() == '[k:1]'",
        "try { 1.5 < 'ab' } catch (e) { e.message == 'Cannot compare java.math.BigDecimal and java.lang.String' }"
      })
  void theItemsOfSuchContainersAreStillUsable(String expression) {
    try (RouterPair pair = new RouterPair("groovy", "")) {
      pair.load("def holds = { -> " + expression + " }; holds() ? [invokers[1]] : [invokers[0]]");
      assertThat(pair.run(Call.of("find")).selected())
          .as(pair.errorOf(Call.of("find")))
          .containsExactly(1);
    }
  }

  @Test
  void aRubyMessageShowsNoAddress() {
    try (RouterPair pair = new RouterPair("ruby", "")) {
      pair.load(
          "said = begin; {}.fetch(url); rescue KeyError => e; e.message; end; said == 'key not found: #<URL...>' ? [invokers[1]] : raise(said)");
      assertThat(pair.run(Call.of("find")).selected())
          .as(pair.errorOf(Call.of("find")))
          .containsExactly(1);
    }
  }
}
