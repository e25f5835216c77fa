package io.routebox.cli.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.rule.Rule;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class HistoryTest {
  private static final String TARGET = "application shop";

  @ParameterizedTest
  @CsvSource({"10, 20", "60000, 8", "400000, 2"})
  void keepsTheLatestVersionsThatFitANode(int length, int kept) {
    History history = History.empty(TARGET);
    for (int i = 1; i <= 25; i++) {
      history =
          history.after(
              "publish",
              null,
              List.of(
                  new StoredRule(
                      Rule.script("js", ""), "shop.script-router", i + "x".repeat(length))));
    }
    assertThat(History.parse(History.keyOf(TARGET), history.toJson())).isEqualTo(history);
    assertThat(history.versions()).hasSize(kept);
    assertThat(history.earlier().get(0).number()).isEqualTo(24);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[",
        "{}",
        "{\"format\": 2, \"target\": \"application shop\", \"versions\": []}"
      })
  void refusesWhatItCannotRead(String text) {
    assertThatThrownBy(() -> History.parse(History.keyOf(TARGET), text))
        .hasMessageContaining("no history in format 1");
  }
}
