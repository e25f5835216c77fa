package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cli.Cli;
import io.routebox.policy.Policy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release offered still works. The files under {@code released} are never edited, only added
 * to.
 */
final class ReleasedTest {
  private static final Path RELEASED = Path.of("src/test/resources/released/be8f811");

  @ParameterizedTest
  @ValueSource(strings = {"be8f811", "eb8ae38"})
  void theApiIsCompatible(String release, @TempDir Path folder) throws IOException {
    Path now =
        ApiChanges.pack(
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of)
                .toList(),
            folder.resolve("now.jar"));
    assertThat(ApiChanges.breaking(RELEASED.resolveSibling(release).resolve("api.jar"), now))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "java.util.List<String> a(); | METHOD_REMOVED",
        "java.util.List<String> a(); void b(); void c(); | METHOD_ADDED_TO_INTERFACE",
        "java.util.List<Long> a(); void b(); | METHOD_RETURN_TYPE_GENERICS_CHANGED",
        "java.util.List<String> a(); void b(); default void c() {} | ''"
      })
  void aBreakIsNoticed(String members, String change, @TempDir Path folder) throws IOException {
    assertThat(
            ApiChanges.breaking(
                jarOf("java.util.List<String> a(); void b();", folder.resolve("old")),
                jarOf(members, folder.resolve("new"))))
        .extracting(line -> line.substring(line.indexOf(' ') + 1))
        .isEqualTo(change.isEmpty() ? List.of() : List.of(change));
  }

  private static Path jarOf(String members, Path folder) throws IOException {
    Path source =
        Files.writeString(
            Files.createDirectory(folder).resolve("Spi.java"),
            "package io.routebox; public interface Spi { " + members + " }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
        .isZero();
    return ApiChanges.pack(List.of(folder), folder.resolve("api.jar"));
  }

  @Test
  void policiesKeepEverySetting() throws IOException {
    Policy policy = Policy.load(RELEASED.resolve("every-key.yaml").toString());
    assertThat(
            policy.entries().stream()
                .map(entry -> entry.setting() + " " + entry.value())
                .filter(line -> !line.matches("(allow|approvals).*")))
        .containsAll(Files.readAllLines(RELEASED.resolve("every-key.txt")));
    assertThat(policy.entries())
        .extracting(Policy.Entry::value)
        .contains("Script.regex")
        .doesNotContain("Invoker.isAvailable", "Time.now", "Script.clock");
  }

  @ParameterizedTest
  @ValueSource(strings = {"be8f811", "eb8ae38"})
  void everyEntryThatAPolicyCouldNameIsStillKnown(String release) {
    Cli.run("policy", "show", RELEASED.resolveSibling(release).resolve("every-entry.yaml"))
        .expect(0);
  }

  @Test
  void approvedScriptsKeepTheirHashes() {
    Path policy = RELEASED.resolve("approving.yaml");
    assertThat(Cli.run("check", RELEASED.resolve("canary"), "--policy", policy).expect(0).out())
        .contains("3 rules: 0 errors");
    assertThat(Cli.run("check", "../../examples/shop.yaml", "--policy", policy).expect(1).out())
        .contains("not approved");
  }

  @Test
  void caseFilesPass() {
    assertThat(
            Cli.run(
                    "test",
                    RELEASED.resolve("canary/cases.yaml"),
                    RELEASED.resolve("conditions/cases.yaml"))
                .expect(0)
                .out())
        .endsWith(" passed, 0 failed\n");
  }
}
