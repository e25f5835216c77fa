package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cli.Cli;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release offered still works. The files under {@code released} are never edited, only added
 * to.
 */
final class ReleasedTest {
  private static final Path RELEASED = Path.of("src/test/resources/released/be8f811");

  @ParameterizedTest
  @ValueSource(strings = {"be8f811", "eb8ae38"})
  void everyPublicMemberIsStillThere(String release) throws Exception {
    List<String> released = Files.readAllLines(RELEASED.resolveSibling(release).resolve("api.txt"));
    Set<String> now = new TreeSet<>();
    for (String type :
        released.stream().map(line -> line.substring(0, line.indexOf(' '))).distinct().toList()) {
      now.addAll(PublicApi.of(type));
    }
    assertThat(released)
        .hasSizeGreaterThan(500)
        .filteredOn(line -> !line.contains(" abstract ") && !now.contains(line))
        .isEmpty();
    assertThat(now)
        .as("methods that users' own classes would have to add")
        .filteredOn(line -> line.contains(" abstract ") && !released.contains(line))
        .isEmpty();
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
