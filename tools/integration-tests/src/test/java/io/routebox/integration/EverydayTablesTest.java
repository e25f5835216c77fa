package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.cases.internal.Case;
import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.table.DecisionTable;
import io.routebox.cli.internal.table.Scene;
import io.routebox.policy.Policy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The decision tables of the everyday rules. */
@Tag("long")
final class EverydayTablesTest {
  @Test
  void twoInThreeAreCompleteAndHoldTheAnswersOfStockDubbo() {
    Map<Case.Setup, List<Case>> byRule =
        Case.read(Path.of("src/test/resources/cases/id-rules.yaml"), Policy.defaults(), List::of)
            .stream()
            .collect(Collectors.groupingBy(Case::setup, LinkedHashMap::new, Collectors.toList()));
    Case.Setup first = byRule.keySet().iterator().next();
    int complete = 0;
    try (Scene scene =
        new Scene(
            Policy.defaults(),
            first.consumer(),
            first.providers(),
            List.of(),
            List.of(),
            false,
            Instant.now())) {
      for (List<Case> cases : byRule.values()) {
        scene.clear();
        scene.add(cases.get(0).setup().rules());
        DecisionTable table = DecisionTable.of(scene, 3000);
        complete += table.isComplete() ? 1 : 0;
        for (Case one : cases) {
          if (table.isComplete()
              && one.unavailable().isEmpty()
              && !table.locator().declines(one.call())) {
            assertThat(table.locator().rowsOf(one.call()))
                .as(one.name())
                .singleElement()
                .extracting(row -> Explanation.addresses(row.ending().selected()))
                .isEqualTo(one.expect());
          }
        }
      }
    }
    assertThat(3 * complete).isGreaterThanOrEqualTo(2 * byRule.size());
  }
}
