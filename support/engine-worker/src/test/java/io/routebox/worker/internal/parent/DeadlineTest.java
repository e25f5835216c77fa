package io.routebox.worker.internal.parent;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class DeadlineTest {
  private final PolicySandbox sandbox = new PolicySandbox(Policy.defaults());

  /** Whose fault it is, for a worker that gets so much CPU time in each round. */
  private static Worker.@Nullable Loss lossAt(Deadline deadline, long millisPerRound, int rounds) {
    for (int round = 0; round < rounds; round++) {
      Deadline.Overrun overrun = deadline.round(1000 + round * millisPerRound);
      if (overrun != null) {
        return overrun.loss();
      }
    }
    return null;
  }

  @ParameterizedTest
  @CsvSource({
    "0, 35, MACHINE",
    "1, 105, MACHINE",
    "10, 105, UNKNOWN",
    "50, 45, RULE",
    "50, 35,",
    "1, 95,"
  })
  void onlyCpuTimeCountsAgainstARule(long millisPerRound, int rounds, Worker.Loss loss) {
    assertThat(lossAt(Deadline.forRun(sandbox, false, () -> {}), millisPerRound, rounds))
        .isEqualTo(loss);
  }

  @Test
  void aFirstRunHasTimeToLoadItsClasses() {
    assertThat(lossAt(Deadline.forRun(sandbox, true, () -> {}), 100, 50)).isNull();
    assertThat(lossAt(Deadline.forRun(sandbox, true, () -> {}), 100, 70))
        .isEqualTo(Worker.Loss.RULE);
  }

  @Test
  void aWorkerMayWaitForTheApplication() {
    Deadline deadline = Deadline.forRun(sandbox, false, () -> {});
    deadline.parentsTurn(true);
    assertThat(lossAt(deadline, 0, 1000)).isNull();
  }
}
