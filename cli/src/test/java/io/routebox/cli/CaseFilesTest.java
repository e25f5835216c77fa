package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class CaseFilesTest {
  @TempDir Path folder;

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
