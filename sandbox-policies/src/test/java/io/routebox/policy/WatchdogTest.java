package io.routebox.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.engine.Budget;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

final class WatchdogTest {
  private static void spinUntilStopped(Budget budget) {
    while (budget.breach() == null) {
      Thread.onSpinWait();
    }
  }

  @Test
  @Timeout(60)
  void survivesWhateverIsThrownOnItsThread() {
    try (PolicySandbox sandbox =
        new PolicySandbox(Policy.parse("test", "version: 1\nlimits: {cpuMillis: 10}"))) {
      for (Error thrown :
          List.of(
              new OutOfMemoryError(),
              new StackOverflowError(),
              new NoClassDefFoundError(),
              new AssertionError())) {
        try (Budget broken =
            sandbox.meterRun(
                () -> {
                  throw thrown;
                })) {
          spinUntilStopped(broken);
        }
        try (Budget next = sandbox.meterRun(() -> {})) {
          spinUntilStopped(next);
          assertThat(next.breach()).hasMessageContaining("limits.cpuMillis");
        }
      }
    }
  }

  @Test
  void compilingHasAMemoryLimit() {
    try (PolicySandbox sandbox =
            new PolicySandbox(Policy.parse("test", "version: 1\nlimits: {compileBytes: 1000000}"));
        Budget budget = sandbox.meterCompile()) {
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 2000; i++) {
                  budget.charge("x".repeat(10_000 + i).length() > 0 ? 1 : 0);
                }
              })
          .hasMessageContaining("limits.compileBytes");
    }
  }
}
