package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The case files, through {@code routebox test}. */
final class AcceptanceCasesTest {
  @TempDir Path folder;

  @Test
  void theCasesAndExamplesPass() {
    passUnder("embedded");
  }

  @Test
  @Tag("long")
  void theyPassInWorkers() {
    passUnder("process");
  }

  private static void passUnder(String isolation) {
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
                    cases + "registered.yaml",
                    cases + "as-live/generic-call.yaml",
                    cases + "as-live/script-keyed-by-consumer.yaml",
                    cases + "as-live/v31-with-text-conditions.yaml",
                    cases + "as-live/yaml-rule-order.yaml",
                    cases + "as-live/zookeeper-path.yaml",
                    "../../examples/conditions/cases.yaml",
                    "../../examples/canary/cases.yaml")
                .expect(0)
                .out())
        .endsWith(" passed, 0 failed\n");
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
}
