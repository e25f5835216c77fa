package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input that is too large is refused by name, before it is parsed. */
final class InputLimitsTest {
  private static final String ROUTE =
      " --consumer consumer://10.0.0.9/S --providers @p.txt --rules @r.rules";

  @TempDir Path folder;

  @BeforeEach
  void writeSmallInputs() {
    Cli.write(folder, "p.txt", "10.0.0.1:1");
    Cli.write(folder, "r.rules", "=> port = 1");
    Cli.write(folder, "approving.yaml", "version: 1\napprovals: approved.yaml");
  }

  /** {@code @} stands for the folder. */
  private Cli run(String command) {
    return Cli.run(
        Stream.of(command.split(" ", -1)).map(word -> word.replace("@", folder + "/")).toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "policy.yaml, 4, a policy, policy show --policy @policy.yaml",
    "policy.yaml, 4, a policy, policy diff default @policy.yaml",
    "approved.yaml, 8, an approvals file, check @r.rules --policy @approving.yaml",
    "a.js, 4, a script file, check @a.js",
    "a.js, 4, a script file, check @",
    "r.rules, 8, a rule file, route" + ROUTE,
    "p.txt, 16, a providers file, route" + ROUTE,
    "cases.yaml, 16, a case file, test @cases.yaml",
    "calls.jsonl, 8, a call, replay --calls @calls.jsonl" + ROUTE
  })
  void oneByteMoreIsRefused(String file, int megabytes, String kind, String command) {
    Cli.write(folder, file, "#".repeat((megabytes << 20) + 1));
    assertThat(run(command).expect(2).err())
        .contains(file, "larger than " + megabytes + " MB", kind);
  }

  @Test
  void aCallAtTheLimitIsRoutedAndLinesKeepTheirNumbers() {
    String call = "{\"arguments\": [\"" + "x".repeat((8 << 20) - 19) + "\"]}";
    assertThat(call).hasSize(8 << 20);
    Cli.write(folder, "calls.jsonl", "{}\r\n{}\r{}\n\n" + call + "\r\n{");
    assertThat(run("replay --calls @calls.jsonl" + ROUTE).expect(2).err())
        .contains("calls.jsonl:6", "no JSON");
  }

  @Test
  void tooManyLinesAreRefused() {
    Cli.write(folder, "p.txt", "a:1\n".repeat(500_001));
    assertThat(run("route" + ROUTE).expect(2).err()).contains("p.txt", "more than 500000 lines");
  }
}
