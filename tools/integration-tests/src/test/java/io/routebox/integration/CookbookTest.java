package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.cases.internal.Case;
import io.routebox.cases.internal.Simulation;
import io.routebox.cli.Cli;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each recipe passes its cases in both languages, without a warning, and is cached. */
final class CookbookTest {
  @TempDir Path folder;

  static List<String> recipes() throws IOException {
    List<String> all =
        SourceTree.find("examples/cookbook/[^/]+/routebox.yaml").stream()
            .map(path -> path.split("/", -1)[2])
            .toList();
    assertThat(all).hasSize(12);
    return all;
  }

  @Test
  void theCasesPassInEachLanguage() throws IOException {
    for (boolean groovy : List.of(false, true)) {
      List<Object> bundles = new ArrayList<>();
      for (String recipe : recipes()) {
        Path copy = folder.resolve(groovy + recipe);
        for (String path : SourceTree.find("examples/cookbook/" + recipe + "/.*")) {
          String text = SourceTree.read(path);
          Cli.write(
              copy,
              Path.of(path).getFileName().toString(),
              groovy
                  ? text.replace("file: rule.groovy", "file: other")
                      .replace("file: rule.js", "file: rule.groovy")
                      .replace("file: other", "file: rule.js")
                  : text);
        }
        bundles.add(copy);
      }
      assertThat(
              Cli.run(Stream.concat(Stream.of("test"), bundles.stream()).toArray()).expect(0).out())
          .endsWith(" passed, 0 failed\n");
      assertThat(
              Cli.run(Stream.concat(Stream.of("check"), bundles.stream()).toArray())
                  .expect(0)
                  .out())
          .doesNotContain("may read anything")
          .endsWith("0 errors, 0 warnings\n");
    }
  }

  @Test
  @Tag("long")
  void eachRuleRunsForFewOfManyNewCalls() throws IOException {
    try (Routebox routebox = Routebox.create()) {
      for (String recipe : recipes()) {
        Path bundle = SourceTree.ROOT.resolve("examples/cookbook/" + recipe);
        assertThat(Files.readString(bundle.resolve("routebox.yaml"))).contains("# Cached: ");
        Case.Setup setup =
            Case.readAll(List.of(bundle), Policy.defaults(), note -> {}).get(0).setup();
        for (Rule rule : setup.rules()) {
          try (Simulation consumer =
              new Simulation(
                  routebox, setup.consumer(), setup.providers(), List.of(rule.withEnabled(true)))) {
            for (int id = 0; id < 4000; id++) {
              assertThat(
                      consumer
                          .route(
                              Call.of(
                                  "find",
                                  List.of(id),
                                  Map.of(
                                      "user",
                                      "u" + id,
                                      "tenant",
                                      "t" + id,
                                      "x-lane",
                                      "l" + id,
                                      "min-version",
                                      "1." + id)))
                          .hasErrors())
                  .isFalse();
            }
            assertThat(consumer.status().rules().get(0).counts().get("runs"))
                .as("%s", rule.title())
                .isLessThan(400);
          }
        }
      }
    }
  }
}
