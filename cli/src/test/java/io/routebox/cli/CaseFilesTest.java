package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CaseFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"embedded", "process"})
  void acceptanceCasesAndExamplesPass(String isolation) {
    String cases = "src/test/resources/cases/";
    assertThat(
            Cli.run(
                    "test",
                    "--isolation",
                    isolation,
                    cases + "conditions.yaml",
                    cases + "javascript.yaml",
                    cases + "groovy-ruby.yaml",
                    cases + "unlike-values.yaml",
                    cases + "cache.yaml",
                    cases + "long-condition.yaml",
                    cases + "dear-hit.yaml",
                    cases + "languages.yaml",
                    cases + "id-rules.yaml",
                    "../examples/conditions/cases.yaml",
                    "../examples/canary/cases.yaml")
                .expect(0)
                .out())
        .endsWith(" passed, 0 failed\n");
  }

  @Test
  void rulesAsRegistriesHoldThemPass() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/cases/registry"))) {
      assertThat(
              Cli.run(
                      Stream.concat(Stream.of("test"), files.filter(Files::isRegularFile))
                          .toArray())
                  .expect(0)
                  .out())
          .endsWith("16 cases: 16 passed, 0 failed\n");
    }
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void runawaysThroughTheLibraryEndWithoutFillingTheHeap() {
    Path patient = Cli.write(folder, "patient.yaml", "version: 1\nlimits: {cpuMillis: 60000}");
    List<String> endings =
        Cli.run(
                "test",
                "src/test/resources/cases/library-runaways.yaml",
                "--policy",
                patient,
                "--format",
                "json")
            .json()
            .getAsJsonArray("cases")
            .asList()
            .stream()
            .map(one -> one.getAsJsonObject().getAsJsonArray("rules").get(0).getAsJsonObject())
            .map(
                rule ->
                    rule.has("error")
                        ? rule.getAsJsonObject("error").get("message").getAsString()
                        : "an answer")
            .toList();
    // A run that only the clock or a full heap stops has not paid for its work.
    assertThat(endings)
        .hasSize(7)
        .allMatch(
            ending ->
                ending.matches(
                    ".*(limits.steps|limits.allocatedBytes|is not allowed|an answer).*"));
  }

  private Path failing() {
    return Cli.write(
        folder,
        "c.yaml",
        """
        consumer: consumer://10.0.0.9/Shop
        providers: ['dubbo://10.0.0.1:1/Shop', 'dubbo://[::2]:1/Shop']
        rules: [{condition: '=> host != 10.0.0.1'}]
        cases:
          - {name: "wrong ]]><x>\\e[2J", expect: ['10.0.0.1:1']}
          - {name: unjudged}
        """);
  }

  @Test
  void failureNamesTheRuleThatMadeTheDifference() {
    assertThat(Cli.run("test", failing()).expect(1).out())
        .contains("expected 10.0.0.1:1", "selected [::2]:1", "10.0.0.1:1 was removed by")
        .doesNotContain("\u001b");
    assertThat(
            Cli.run("test", failing(), "--format", "json").json().getAsJsonArray("cases").asList())
        .extracting(one -> one.getAsJsonObject().get("passed").toString())
        .containsExactly("false", "null");
  }

  @Test
  void junitReportCannotBeForged() throws Exception {
    org.w3c.dom.Document report =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(
                new ByteArrayInputStream(
                    Cli.run("test", failing(), "--format", "junit")
                        .expect(1)
                        .out()
                        .getBytes(UTF_8)));
    assertThat(
            Stream.of("testcase", "failure", "x")
                .map(tag -> report.getElementsByTagName(tag).getLength()))
        .containsExactly(2, 1, 0);
  }

  @Test
  void misspeltKeyGetsASuggestion() {
    assertThat(Cli.run("test", Cli.write(folder, "c.yaml", "cases:\n- expcet: []")).expect(2).err())
        .contains("c.yaml:2", "did you mean 'expect'");
  }
}
