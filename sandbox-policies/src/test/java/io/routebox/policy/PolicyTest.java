package io.routebox.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.document.DocumentException;
import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class PolicyTest {
  @TempDir Path folder;

  @Test
  void extendsAFileBesideIt() throws IOException {
    Files.writeString(
        folder.resolve("base.yaml"),
        "version: 1\nextends: strict\nlimits: {steps: 7}\nhide: {attachments: ['x-*']}");
    Policy policy =
        Policy.load(
            Files.writeString(
                    folder.resolve("team.yaml"),
                    "version: 1\nextends: base.yaml\nonFailure: block\nallow: {views: [Script.regex]}")
                .toString());
    assertThat(policy.limit(Limit.STEPS)).isEqualTo(7);
    assertThat(policy.limit(Limit.CALL_DEPTH)).isEqualTo(50);
    assertThat(policy.onFailure()).isEqualTo(Policy.OnFailure.BLOCK);
    assertThat(policy.hidesAttachment("X-User")).isTrue();
    assertThat(policy.allowed(Sandbox.VIEWS))
        .contains("Script.regex")
        .doesNotContain("Script.clock");
  }

  @Test
  void circleIsAnError() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "version: 1\nextends: a.yaml");
    assertThatThrownBy(() -> Policy.load(file.toString())).hasMessageContaining("circle");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "limit: {} | did you mean 'limits'",
        "limits: {step: 1} | did you mean 'steps'",
        "limits: {steps: 0} | 1",
        "languages: [pyton] | pyton",
        "onFailure: ignore | skip",
        "extends: | has no value",
        "approvals: | has no value",
        "deny: {views: [URL.getHots]} | did you mean 'URL.getHost'",
        "allow: {groovy: [java.lang.Class.forName]} | names nothing",
        "allow: {ruby: ['Kernel#eval']} | names nothing",
        "allow: {javascript: [eval]} | names nothing",
        "accessors: [java.lang.Object.getClass] | getClass"
      })
  void mistakeNamesItsCauseAndLine(String line, String cause) {
    assertThatThrownBy(() -> Policy.parse("p.yaml", "version: 1\n" + line))
        .isInstanceOf(DocumentException.class)
        .hasMessageContainingAll("p.yaml:2", cause);
  }

  @Test
  void versionIsRequiredAndChecked() {
    assertThatThrownBy(() -> Policy.parse("p", "onFailure: skip"))
        .hasMessageContaining("'version' is missing");
    assertThatThrownBy(() -> Policy.parse("p", "version: 2")).hasMessageContaining("upgrade");
  }

  @Test
  void stepLimitHoldsFromBothSidesAndIsFinal() {
    try (PolicySandbox sandbox =
            new PolicySandbox(Policy.parse("p", "version: 1\nlimits: {steps: 10}"));
        Budget budget = sandbox.meterRun(() -> {})) {
      budget.charge(10);
      assertThatThrownBy(() -> budget.charge(1)).hasMessageContaining("limits.steps");
      assertThatThrownBy(() -> budget.charge(0)).hasMessageContaining("limits.steps");
    }
  }
}
