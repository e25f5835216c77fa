package io.routebox.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class RuleTest {
  private static final String START =
      "condition://0.0.0.0/com.foo.Shop?category=routers&dynamic=false";

  @Test
  void urlKeepsEveryFieldAndCharacter() {
    Rule rule =
        Rule.script("JRuby", "a + b % c & '中文'\n")
            .withScope(new Scope.Service("[::1]", "com.foo.Shop", "blue", "1.0"))
            .withForce(true)
            .withRuntime(true)
            .withEnabled(false)
            .withPriority(-3)
            .withKey("canary");
    Rule read = Rule.parse(rule.toUrl());
    assertThat(read).isEqualTo(rule);
    assertThat(read.text()).isEqualTo(rule.text());
    assertThat(read.type()).isEqualTo("ruby");
  }

  @Test
  void urlAsPeopleWriteItIsTheSameRule() {
    String clean = START + "&force=true&rule=method+%3D+find+%26+zone+%3D+a+%3D%3E";
    assertThat(
            Stream.of(
                    URLEncoder.encode(clean, UTF_8),
                    "  " + clean.replace("true", "TRUE") + " ",
                    START + "&rule=method = find & zone = a =>&force=true",
                    clean.replace("condition:", "route:") + "&router=condition")
                .map(Rule::parse))
        .containsOnly(Rule.parse(clean));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "&rul=x | did you mean",
        "&priority=high&rule=x | whole number",
        "&rule=%zz | two hex digits",
        "&rule=a&rule=b | two 'rule'",
        "&rule=%D6%D0 | UTF-8"
      })
  void defectNamesItsCause(String rest, String cause) {
    assertThat(Rule.parse(START + rest).defect().orElseThrow().message()).contains(cause);
  }

  /** Approvals files hold hashes, so this value must never change. */
  @Test
  void hashIsStable() {
    assertThat(Rule.script("js", "invokers\r\n").hash())
        .isEqualTo("sha256:7780a0a0b7c5eb846e7c1a31775c054deb006e2020aac9cefe54224acb0ce91d");
  }

  @Test
  void yamlConditionsKeepTheirOrder() {
    List<Rule> rules =
        RuleFiles.parseYaml(
            "r.yaml",
            "configVersion: v3.0\nscope: service\nkey: com.foo.Shop:1.0:blue\nforce: TRUE\nconditions: ['=> z = 3', '=> z = 1', '=> z = 2']");
    assertThat(rules.stream().sorted(Rule.RUN_ORDER).map(Rule::text))
        .containsExactly("=> z = 3", "=> z = 1", "=> z = 2");
    assertThat(rules)
        .allMatch(
            rule ->
                rule.force() && rule.scope().equals(Scope.Service.parse("blue/com.foo.Shop:1.0")));
  }

  @Test
  void whatDubboPassesOverGetsAWarning() {
    Rule yaml = RuleFiles.parseYaml("r.yaml", "key: shop\nforse: true\nscript: invokers").get(0);
    Rule url = Rule.parse(START + "&force=yes&rule=x");
    assertThat(List.of(yaml, url)).allMatch(rule -> rule.defect().isEmpty() && !rule.force());
    assertThat(yaml.warnings().get(0)).contains("did you mean 'force'");
    assertThat(url.warnings().get(0)).contains("'yes' counts as false");
    assertThat(Rule.parse(START + "&priority=high&enabled=off&rule=%zz").enabled()).isFalse();
  }

  @Test
  void halfASurrogatePairChangesTheHash() {
    assertThat(
            Stream.of("?", "\ud800", "\ud801", "\udc00", "\ufffd", "\ud800\udc00", "\udc00\ud800")
                .map(text -> Rule.script("js", "'" + text + "'").hash()))
        .doesNotHaveDuplicates();
    assertThat(Rule.script("js", "'\ud83d\ude00\u4e2d'").hash())
        .isEqualTo("sha256:51f26264ebb4c9c3f3b20da6e36903b13119cdb8d9e589d4ba98c5c91c7bcee0");
  }

  @ParameterizedTest
  @CsvSource({
    "r.yaml, eu*com.foo.Shop:2.0, eu/com.foo.Shop:2.0",
    "r.yaml, eu:com.foo.Shop:2.0, eu/com.foo.Shop:2.0",
    "r.yaml, eu:com.foo.Shop, eu/com.foo.Shop",
    "r.yaml, com.foo.Shop:2.0:eu, eu/com.foo.Shop:2.0",
    "r.yaml, com.foo.Shop:1.0.RELEASE, com.foo.Shop:1.0.RELEASE",
    "a/com.foo.Shop::eu.condition-router, other, eu/com.foo.Shop",
    "web.condition-router, com.foo.Shop, application web"
  })
  void nodeOrKeySaysWhomARuleIsFor(String source, String key, String scope) {
    assertThat(
            RuleFiles.parseYaml(source, "key: " + key + "\nconditions: ['=> a = b']")
                .get(0)
                .scope())
        .hasToString(scope);
  }
}
