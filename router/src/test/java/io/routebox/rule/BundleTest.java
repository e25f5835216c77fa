package io.routebox.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.document.DocumentException;
import io.routebox.engine.Candidates;
import io.routebox.engine.ServiceUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class BundleTest {
  @TempDir Path folder;

  private Bundle read(String manifest, String... namesAndTexts) throws IOException {
    Files.writeString(folder.resolve("routebox.yaml"), manifest);
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      Files.writeString(folder.resolve(namesAndTexts[i]), namesAndTexts[i + 1]);
    }
    return Bundle.read(folder);
  }

  private Bundle whole() throws IOException {
    return read(
        """
        version: 1
        name: platform
        tables:
          tenants: tenants.csv
          inline: {007: 1.10}
        rules:
          - name: canary
            file: next.rb
            shadow: true
            force: false
          - name: canary
            file: canary.js
            services: ["com.foo.*", blue/com.bar.Shop:1.0]
            priority: 10
            force: true
            until: 2027-03-01 18:00:00+08:00
          - {name: 下线, condition: "=> host != 10.0.0.7", applications: shop, enabled: false}
        """,
        "tenants.csv",
        "tenant,cell\nacme,east\n",
        "canary.js",
        "routing.lookup('tenants', 1)\n",
        "next.rb",
        "invokers");
  }

  @Test
  void aShadowTakesWhatItDoesNotSet() throws IOException {
    List<Rule> rules = whole().rules();
    assertThat(rules)
        .extracting(rule -> rule.title().orElseThrow())
        .containsExactly("platform/canary", "platform/canary", "platform/下线");
    Rule live = rules.get(0);
    Rule shadow = rules.get(1);
    assertThat(List.of(live.type(), live.force(), live.shadow()))
        .isEqualTo(List.of("javascript", true, false));
    assertThat(List.of(shadow.type(), shadow.force(), shadow.shadow(), shadow.priority()))
        .isEqualTo(List.of("ruby", false, true, 10));
    assertThat(shadow.scope()).isEqualTo(live.scope());
    assertThat(shadow.until()).contains(Instant.parse("2027-03-01T10:00:00Z"));
    assertThat(shadow.replaces(live)).isTrue();
    assertThat(shadow.replaces(rules.get(2))).isFalse();
    assertThat(live.tables().get("inline").rows()).isEqualTo(Map.of("007", "1.10"));
  }

  @Test
  void bytesKeepEverything() throws IOException {
    Bundle bundle = whole();
    Bundle back = Bundle.fromBytes("test", bundle.toBytes());
    assertThat(back.rules()).isEqualTo(bundle.rules());
    assertThat(back.tables()).isEqualTo(bundle.tables());
    assertThat(back.revision()).isEqualTo(bundle.revision());
  }

  @Test
  void damagedBytesAreRefusedOrAnotherRevision() throws IOException {
    Bundle bundle = whole();
    Random random = new Random(1);
    for (int at = 0; at < bundle.toBytes().length; at++) {
      byte[] cut = Arrays.copyOf(bundle.toBytes(), at);
      assertThatThrownBy(() -> Bundle.fromBytes("test", cut)).isInstanceOf(DocumentException.class);
      byte[] changed = bundle.toBytes();
      changed[at] ^= (byte) (1 + random.nextInt(255));
      try {
        Bundle other = Bundle.fromBytes("test", changed);
        assertThat(other.revision().equals(bundle.revision()))
            .isEqualTo(other.rules().equals(bundle.rules()));
      } catch (DocumentException e) {
        assertThat(e.reason()).containsAnyOf("damaged", "upgrade");
      }
    }
  }

  @Test
  void theRevisionFollowsTheContentAlone() throws IOException {
    String first =
        read(
                "version: 1\ntables: {t: t.csv}\nrules:\n- {name: a, script: invokers}\n- {name: b, condition: => x = 1, services: [p, q]}",
                "t.csv",
                "k,v\na,1\nb,2")
            .revision();
    String second =
        "\uFEFF# Saved elsewhere.\r\nrules:\r\n- {services: [q, p], name: b, condition: ' => x = 1', force: FALSE}\r\n- {name: a, file: a.js}\r\ntables: {t: t.json}\r\nversion: '1'\r\n";
    assertThat(
            read(second, "a.js", "invokers\r\n", "t.json", "{\"b\": 2, \"a\": \"1\"}").revision())
        .isEqualTo(first);
    assertThat(read(second, "t.json", "{\"b\": 2, \"a\": 3}").revision()).isNotEqualTo(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rules: []                                                         | 'version' is missing
          {version: 2, later: 1}                                            | reads version 1; upgrade
          version: 1                                                        | write 'rules: []'
          {version: 1, name: a/b, rules: []}                                | a bundle's name
          {version: 1, tables: {t: missing.csv}, rules: []}                 | no file 'missing.csv'
          {version: 1, tables: {t: {a: }}, rules: []}                       | has no value
          [{condition: =>}]                                                 | 'name' is missing
          [{name: a, condition: =>}, {name: a, script: x}]                  | is called 'a' too
          [{name: a}]                                                       | needs one of
          [{name: a, condition: =>, script: x}]                             | needs one of
          [{name: a, condition: =>, runtime: true}]                         | has no 'runtime'
          [{name: a, condition: =>, service: x}]                            | did you mean 'services'
          [{name: a, condition: =>, services: []}]                          | leave the key out for all
          [{name: a, condition: =>, services: }]                            | has no value
          [{name: a, condition: =>, services: 'a, b'}]                      | write several as
          [{name: a, condition: =>, enabled: no}]                           | true or false
          [{name: a, condition: =>, until: '2027-03-01T18:00:00'}]          | with its zone
          [{name: a, condition: =>, type: groovy}]                          | is a condition
          [{name: a, file: routebox.yaml}]                                  | one script
          """)
  void aFaultNamesItsCauseAndItsPlace(String text, String cause) {
    assertThatThrownBy(() -> read(text.startsWith("[") ? "version: 1\nrules: " + text : text))
        .isInstanceOf(DocumentException.class)
        .hasMessageContaining(cause)
        .hasMessageMatching(".*routebox.yaml:\\d+:\\d+: .*");
  }

  @Test
  void noFileOutsideTheFolderIsRead(@TempDir Path elsewhere) throws IOException {
    Path canary = Files.writeString(elsewhere.resolve("secret.csv"), "key,value\nthe,canary");
    Files.createSymbolicLink(folder.resolve("link.csv"), canary);
    for (Object way : List.of(canary, folder.relativize(canary), "link.csv")) {
      assertThatThrownBy(() -> read("version: 1\nrules: []\ntables: {t: '" + way + "'}"))
          .hasMessageContaining("outside the bundle's folder");
    }
  }

  @Test
  void patternsAgreeWithRegularExpressions() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String pattern =
          random
              .ints(random.nextInt(6), 0, 3)
              .mapToObj(n -> "ab*".substring(n, n + 1))
              .collect(Collectors.joining());
      String text =
          random
              .ints(random.nextInt(6), 0, 2)
              .mapToObj(n -> "ab".substring(n, n + 1))
              .collect(Collectors.joining());
      assertThat(Selectors.matches(pattern, text))
          .as("%s on %s", pattern, text)
          .isEqualTo(text.matches(pattern.replace("*", ".*")));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', group=g&version=1, true",
    "a.Shop, '', group=g&version=1, true",
    "a.Sho, '', x=y, false",
    "g/a.*:1, '', group=g&version=1, true",
    "g/a.Shop, '', group=h, false",
    "a.Shop:1, '', x=y, false",
    "blue/a.Shop, '', group=*, true",
    "red/a.Shop, '', group=*, false",
    "'', sh*, x=y, true",
    "'', web, application=web, false",
    "a.Other, shop, x=y, false"
  })
  void aSelectorGoesByTheServiceAndTheProvidersApplication(
      String service, String application, String consumer, boolean applies) {
    ServiceUrl url = ServiceUrl.parse("consumer://10.0.0.9/a.Shop?" + consumer);
    Candidates providers =
        Candidates.of(
            url,
            List.of(ServiceUrl.parse("dubbo://10.0.0.1:1/a.Shop?application=shop&group=blue")));
    Scope scope =
        new Scope.Selector(
            service.isEmpty() ? List.of() : List.of(service),
            application.isEmpty() ? List.of() : List.of(application));
    assertThat(scope.excludes(url, providers.all()).isEmpty()).isEqualTo(applies);
  }
}
