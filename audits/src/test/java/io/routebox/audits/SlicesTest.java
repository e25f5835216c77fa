package io.routebox.audits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A seeded slice of each audit, judged by what was charged and allocated. {@code audits/run} does
 * the whole.
 */
@Tag("long")
final class SlicesTest {
  @ParameterizedTest
  @CsvSource({
    "costs, javascript, 20, 1",
    "costs, groovy, 12, 1",
    "costs, ruby, 12, 1",
    "compiling, javascript, 12, 1",
    "compiling, groovy, 25, 1",
    "compiling, ruby, 12, 1",
    "agreement, javascript, 6, 6",
    "agreement, groovy, 6, 6",
    "agreement, ruby, 6, 6",
    "programs, javascript, 1, 250",
    "programs, groovy, 1, 200",
    "programs, ruby, 1, 700"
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
}
