package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class PolicyRevisionsTest {
  private static final String HASH = "sha256:" + "a".repeat(64);

  @TempDir Path folder;

  private void git(String... arguments) throws Exception {
    List<String> command =
        Stream.concat(
                Stream.of(
                    "git",
                    "-c",
                    "user.name=test",
                    "-c",
                    "user.email=test@example.invalid",
                    "-c",
                    "commit.gpgsign=false"),
                Stream.of(arguments))
            .toList();
    assertThat(
            new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor())
        .isZero();
  }

  @Test
  void aRevisionHasItsOwnParentAndApprovals() throws Exception {
    Files.createDirectory(folder.resolve("team"));
    String text = "version: 1\nextends: ../base.yaml\napprovals: approved.yaml\n";
    Path policy = Cli.write(folder, "team/policy.yaml", text);
    Cli.write(folder, "base.yaml", "version: 1\nlimits: {steps: 1000}");
    Cli.write(
        folder,
        "team/approved.yaml",
        "version: 2\napproved: [{hash: '" + HASH + "', services: [Shop], expires: 2999-01-01}]");
    git("init", "-q");
    git("add", ".");
    git("commit", "-m", "first");
    assertThat(Cli.run("policy", "diff", "HEAD:" + policy, policy).expect(0).err()).isEmpty();

    Cli.write(folder, "base.yaml", "version: 1\nonFailure: block\nlimits: {steps: 2000}");
    Cli.write(folder, "team/approved.yaml", "version: 1\napproved: ['" + HASH + "']");
    assertThat(Cli.run("policy", "diff", "HEAD:" + policy, policy).expect(1).out())
        .contains("1000 -> 2000", "onFailure: skip -> block", "also for * without an expiry");
    assertThat(
            Cli.run("policy", "diff", Cli.write(folder, "team/copy.yaml", text), policy)
                .expect(0)
                .err())
        .contains("both sides share", "base.yaml", "approved.yaml");
    assertThat(Cli.run("policy", "diff", "nope:" + policy, policy).expect(2).err())
        .contains("git says");
    assertThat(
            Cli.run("policy", "diff", "HEAD:" + folder.resolve("team/copy.yaml"), policy)
                .expect(2)
                .err())
        .contains("no such file");
  }
}
