package io.routebox.rule;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.Text;
import io.routebox.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.apache.dubbo.rpc.cluster.router.AbstractRouterRule;
import org.apache.dubbo.rpc.cluster.router.condition.config.model.ConditionRouterRule;
import org.apache.dubbo.rpc.cluster.router.condition.config.model.ConditionRuleParser;
import org.apache.dubbo.rpc.cluster.router.script.config.model.ScriptRule;
import org.apache.dubbo.rpc.cluster.router.tag.model.TagRuleParser;
import org.junit.jupiter.api.Test;

/** Generated documents go through Dubbo's own parsers. Whatever those accept must read the same. */
final class YamlAgreesWithDubboTest {
  private static final int DOCUMENTS = 4000;

  private static final List<String> SWITCHES =
      List.of(
          "true",
          "false",
          "True",
          "FALSE",
          "tRUE",
          "yes",
          "no",
          "Yes",
          "NO",
          "yEs",
          "on",
          "off",
          "On",
          "OFF",
          "y",
          "n",
          "1",
          "0",
          "~",
          "null",
          "",
          "'true'",
          "\"false\"",
          "'yes'",
          "\"off\"",
          "' true'",
          "''",
          "flase",
          "!!bool yes",
          "!!bool 'ON'",
          "!!str on",
          "!!str true",
          "! on",
          "! 'on'",
          "!!null ''",
          "[true]",
          "{a: b}",
          "&flag true",
          "|-\n  true",
          ">\n  true",
          "2020-01-01",
          "1.0");
  private static final List<String> NUMBERS =
      List.of(
          "0",
          "7",
          "-3",
          "+5",
          "010",
          "09",
          "-017",
          "0x1F",
          "-0xa",
          "0b101",
          "0o17",
          "1_000",
          "1__0",
          "0_7",
          "1:30",
          "1:2:3",
          "'010'",
          "\"12\"",
          "'+4'",
          "!!int '0x10'",
          "!!str 010",
          "2147483647",
          "2147483648",
          "1.0",
          "1e3",
          "high",
          "",
          "~",
          "\u0663");
  private static final List<String> SCRIPTS =
      List.of(
          "invokers",
          "invokers.filter(p => p.url.port > 1) # note",
          "'it''s'",
          "\"a\\n\\u4e2d\\t\\\"b\\\" \\/ \\x41 \\N \\_ \\e \\0 \\U0001F600\"",
          "|\n  a\n\n   b\n",
          "|-\n  a # kept\n  enabled: false",
          "|+\n  a\n\n",
          ">\n  a\n  b\n\n  c",
          ">-\n    a\n     b",
          "|2\n    a",
          "a\n  b\n  c",
          "\"a \\\n  b\"",
          "'a\n\n  b'",
          "\u4e2d\u6587 \ud83d\ude00",
          "\"a\\Lb\\Pc\"",
          "|\n  a\u0085  b",
          "|\n  a\tb\n  \tc",
          "a:b",
          "/\\P{L}\\\\L/",
          "\"\\\\L\\\\\\P\"",
          "!!str 12",
          "12",
          "''",
          "",
          "[a]");
  private static final List<String> CONDITIONS =
      List.of(
          "\n- => a = 1",
          "\n  - 'method = f* => a != 2'\n  - \"=> b = 3\"",
          "[=> a = 1, '=> b = 2,3']",
          "\n- >\n  a = 1\n  => b = 2",
          "\n- => a = 1 # note\n\n- host = 1.* =>",
          "[]",
          "",
          "=> a = 1",
          "\n- from: {match: a=1}\n  to: [{match: b=2}]");
  private static final List<String> VERSIONS =
      List.of(
          "v3.0", "V3.0", "v2.7", "v3", "'3.0'", "3.0", "v3.1", "V3.1.2", "v3.2", "v4", "''", "",
          "latest");
  private static final List<String> EXTRAS =
      List.of(
          "forse: true",
          "Enabled: false",
          "owner: {team: a}",
          "1: 2",
          "? [a]\n: b",
          "note: &n text\nagain: *n",
          "# enabled: false",
          "<<: {force: on, priority: 011}",
          "base: &b {enabled: no}\n<<: *b",
          "'<<': 3",
          "scope: service",
          "scope: cluster",
          "tags: []",
          "key: shop",
          "key: 'com.foo.Shop:1.0:a'",
          "when: 2020-01-01",
          "data: !!binary aGk=",
          "rawRule: x");

  private final Random random = new Random(20_261_223);

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String entry(String key, List<String> values) {
    String quote = any(List.of("", "", "", "'", "\""));
    return quote
        + key
        + quote
        + any(List.of(": ", ": ", ":   ", " : ", ":\t", ": \t"))
        + any(values);
  }

  private String document(String... own) {
    List<String> entries = new ArrayList<>(List.of(own));
    for (int i = random.nextInt(6); i > 0; i--) {
      entries.add(
          switch (random.nextInt(6)) {
            case 0 -> entry("priority", NUMBERS);
            case 1 -> entry("configVersion", VERSIONS);
            case 2 -> any(EXTRAS);
            default ->
                entry(
                    any(List.of("enabled", "enabled", "force", "runtime", "valid", "dynamic")),
                    SWITCHES);
          });
    }
    Collections.shuffle(entries, random);
    String body = String.join("\n", entries);
    String text =
        any(List.of("", "", "---\n", "# rule\n\n", "\uFEFF", "%YAML 1.1\n---\n", "--- !!map\n"))
            + (random.nextInt(8) == 0 ? body.indent(2) : body)
            + any(List.of("", "\n", "\n...\n", "\n\n  \n"));
    return random.nextInt(5) == 0 ? text.replace("\n", "\r\n") : text;
  }

  private static <T extends AbstractRouterRule> T acceptedBy(
      Function<String, T> parser, String text) {
    try {
      return parser.apply(text);
    } catch (RuntimeException e) {
      return null;
    }
  }

  private static void assertSameSettings(Rule rule, AbstractRouterRule dubbo, String text) {
    assertThat(
            Arrays.<Object>asList(
                rule.defect(), rule.enabled(), rule.force(), rule.runtime(), rule.priority()))
        .as(Text.quoted(text))
        .containsExactly(
            Optional.empty(),
            dubbo.isEnabled() && dubbo.isValid(),
            dubbo.isForce(),
            dubbo.isRuntime(),
            dubbo.getPriority());
  }

  @Test
  void scriptRules() {
    int accepted = 0;
    for (int i = 0; i < DOCUMENTS; i++) {
      String text =
          document(
              entry("script", SCRIPTS),
              entry("type", List.of("javascript", "groovy", "JRuby", "''", "")));
      ScriptRule dubbo = acceptedBy(ScriptRule::parse, text);
      if (dubbo != null && dubbo.getScript() != null) {
        accepted++;
        Rule rule = RuleFiles.parseYaml("shop.script-router", text).get(0);
        assertSameSettings(rule, dubbo, text);
        // Neither the hash nor an engine sees space at the end.
        assertThat(rule.text().stripTrailing())
            .as(Text.quoted(text))
            .isEqualTo(dubbo.getScript().stripTrailing());
        assertThat(rule.type())
            .isEqualTo(
                Policy.languageOf(
                    dubbo.getType() == null || dubbo.getType().isEmpty() ? "js" : dubbo.getType()));
      }
    }
    assertThat(accepted).isGreaterThan(DOCUMENTS / 10);
  }

  @Test
  void conditionRules() {
    int accepted = 0;
    for (int i = 0; i < DOCUMENTS; i++) {
      String text = document(entry("conditions", CONDITIONS));
      AbstractRouterRule dubbo = acceptedBy(ConditionRuleParser::parse, text);
      if (dubbo == null || !dubbo.isValid()) {
        continue;
      }
      List<Rule> rules = RuleFiles.parseYaml("rules.yaml", text);
      if (!(dubbo instanceof ConditionRouterRule plain)) {
        assertSameSettings(rules.get(0), dubbo, text);
        assertThat(rules.get(0).skipReason().orElseThrow()).contains("Dubbo runs v3.1");
      } else if (!plain.getConditions().get(0).startsWith("{")) {
        accepted++;
        rules.forEach(rule -> assertSameSettings(rule, dubbo, text));
        assertThat(rules.stream().map(Rule::text))
            .as(Text.quoted(text))
            .containsExactlyElementsOf(plain.getConditions().stream().map(String::strip).toList());
      }
    }
    assertThat(accepted).isGreaterThan(DOCUMENTS / 10);
  }

  @Test
  void tagRules() {
    for (int i = 0; i < DOCUMENTS / 10; i++) {
      String text = document("tags: [{name: gray, addresses: ['10.0.0.1:1']}]");
      AbstractRouterRule dubbo = acceptedBy(TagRuleParser::parse, text);
      if (dubbo != null && dubbo.isValid()) {
        Rule rule = RuleFiles.parseYaml("rules.yaml", text).get(0);
        assertSameSettings(rule, dubbo, text);
        assertThat(rule.skipReason().orElseThrow()).contains("Dubbo runs tag rules");
      }
    }
  }

  @Test
  void offHoldsWhateverElseIsWrong() {
    List<String> faults =
        List.of(
            "priority: high",
            "script: [",
            "type: [a]",
            "key: {a: b}",
            "a: 'b",
            "\tb: 1",
            "c: *none",
            "conditions: [{}]",
            "@",
            "d: e: f");
    for (int i = 0; i < DOCUMENTS / 10; i++) {
      List<String> lines =
          new ArrayList<>(
              List.of(
                  any(faults),
                  any(faults),
                  "script: invokers",
                  "enabled: " + any(List.of("false", "off", "No", "'false'"))));
      Collections.shuffle(lines, random);
      String text = "force: true\n" + String.join("\n", lines);
      // Two stray quotes make one string of all that is between them.
      if (text.indexOf("'b") == text.lastIndexOf("'b")) {
        assertThat(RuleFiles.parseYaml("shop.script-router", text))
            .as(text)
            .singleElement()
            .matches(rule -> !rule.enabled());
      }
    }
  }
}
