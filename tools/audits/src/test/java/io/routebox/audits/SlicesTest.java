package io.routebox.audits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.routebox.Routebox;
import io.routebox.policy.Policy;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A seeded slice of each audit, judged by what was charged and allocated. {@code tools/audits/run}
 * does the whole.
 */
@Tag("long")
@Tag("slices")
final class SlicesTest {
  @ParameterizedTest
  @CsvSource({
    "costs, javascript, 40, 1",
    "costs, groovy, 24, 1",
    "costs, ruby, 24, 1",
    "compositions, javascript, 50, 2",
    "compositions, groovy, 30, 2",
    "compositions, ruby, 50, 2",
    "leaks, javascript, 25, 2",
    "leaks, groovy, 12, 3",
    "leaks, ruby, 25, 2",
    "compiling, javascript, 12, 1",
    "compiling, groovy, 25, 1",
    "compiling, ruby, 12, 1",
    "agreement, javascript, 6, 6",
    "agreement, groovy, 6, 6",
    "agreement, ruby, 6, 6",
    "programs, javascript, 1, 250",
    "programs, groovy, 1, 200",
    "programs, ruby, 1, 700",
    "reviews, javascript, 1, 15",
    "reviews, groovy, 1, 30",
    "reviews, ruby, 1, 60"
  })
  void findsNoFault(String audit, String language, int every, int probes) throws Exception {
    Main.Report report =
        Main.audit(
            audit,
            language,
            List.of(
                "timed=false",
                "seed=" + Long.getLong("seed", 1),
                "every=" + every,
                "probes=" + probes),
            line -> {});
    assertThat(report.faults()).isEmpty();
    assertThat(report.calls()).isGreaterThan(report.entries() / 4L);
  }

  @ParameterizedTest
  @CsvSource({"groovy, embedded, 7", "javascript, process, 12", "groovy, confined, 5"})
  void rulesHoldThroughFaults(String language, String isolation, int faults) throws Exception {
    assumeTrue(!isolation.equals("confined") || canConfine(), "the kernel cannot confine a worker");
    Main.Report report =
        Main.audit(
            "faults",
            language,
            List.of(
                "timed=false",
                "seed=" + Long.getLong("seed", 1),
                "isolation=" + isolation,
                "probes=" + faults),
            line -> {});
    assertThat(report.faults()).isEmpty();
    assertThat(report.calls()).isGreaterThan(100);
  }

  private static boolean canConfine() {
    try {
      Routebox.builder().isolation(Policy.Isolation.CONFINED).build().close();
      return true;
    } catch (IllegalStateException e) {
      return false;
    }
  }
}
