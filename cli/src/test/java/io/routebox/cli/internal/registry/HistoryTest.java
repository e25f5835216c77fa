package io.routebox.cli.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class HistoryTest {
  private static final String TARGET = "application shop";
  private static final String KEY = History.keyOf(TARGET);

  /** As the commands do, this goes through the stored form. */
  private static History stored(History history) {
    String json = history.toJson(Integer.MAX_VALUE);
    assertThat(json.length()).isLessThanOrEqualTo(512 << 10);
    return History.parse(KEY, json);
  }

  private static String noise(Random random, int length) {
    byte[] bytes = new byte[length * 3 / 4];
    random.nextBytes(bytes);
    return Base64.getEncoder().encodeToString(bytes);
  }

  @ParameterizedTest
  @CsvSource({"10, 21", "60000, 8", "400000, 1"})
  void keepsTheLatestVersionsThatFitANode(int length, int kept) {
    Random random = new Random(1);
    History history = History.empty(TARGET);
    for (int i = 1; i <= (length > 10 ? 10 : 25); i++) {
      history = stored(history.with("publish", null, List.of(i + noise(random, length))));
    }
    assertThat(history.versions()).hasSize(kept);
    assertThat(history.latest()).isEqualTo(length > 10 ? 10 : 25);
  }

  @Test
  void rulesThatVersionsShareAreKeptOnce() {
    Random random = new Random(1);
    List<String> live = new ArrayList<>();
    History history = History.empty(TARGET);
    for (int i = 0; i < 20; i++) {
      live.add(noise(random, 20_000));
      history = stored(history.with("publish", null, List.copyOf(live)));
    }
    assertThat(history.versions())
        .hasSize(20)
        .last()
        .extracting(History.Version::contents)
        .isEqualTo(live);
  }

  @Test
  void aSmallHistoryIsInTheFormatThatEarlierReleasesRead() {
    assertThat(History.empty(TARGET).with("publish", null, List.of("a")).toJson(1000))
        .startsWith("{\"format\":1,");
  }

  /** The model is a stack: a publish pushes, and a rollback pops. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void rollbacksUndoPublishesInTurn(int seed) {
    Random random = new Random(seed);
    Deque<String> model = new ArrayDeque<>(List.of("first"));
    History history = History.empty(TARGET).with("publish", null, List.of("first"));
    for (int turn = 0; turn < 40; turn++) {
      boolean publishing = turn % 2 == 0;
      for (int i = random.nextInt(turn % 5 == 0 ? 30 : 22);
          i > 0 && (publishing || model.size() > 1);
          i--) {
        if (publishing) {
          model.push(turn + "." + i);
          history = stored(history.with("publish", null, List.of(model.peek())));
          if (model.size() > 21) {
            model.removeLast();
          }
        } else {
          model.pop();
          History.Version back = history.earlier().get(0);
          assertThat(back.contents()).containsExactly(model.peek());
          history = stored(history.with("rollback", back.number(), back.contents()));
        }
        assertThat(history.versions()).hasSizeLessThanOrEqualTo(40);
      }
    }
  }

  @Test
  void aHistoryOfTheLastReleaseOpensAndSkipsWhatWasRolledBack() {
    String version =
        "{\"number\":%d,\"time\":\"2026-12-20T10:00:00Z\",\"change\":\"%s\",%s\"contents\":[\"a\\u003d%s\"]}";
    History history =
        History.parse(
            KEY,
            Stream.of(
                    version.formatted(1, "publish", "", "oldest"),
                    version.formatted(2, "publish", "", "good"),
                    version.formatted(3, "publish", "", "bad"),
                    version.formatted(4, "rollback", "\"restores\":2,", "good"),
                    version.formatted(5, "publish", "", "worse"),
                    version.formatted(6, "rollback", "\"restores\":4,", "good"))
                .collect(
                    Collectors.joining(
                        ",",
                        "{\"format\":1,\"target\":\"application shop\",\"versions\":[",
                        "]}")));
    assertThat(history.versions()).hasSize(6);
    assertThat(history.earlier())
        .extracting(History.Version::contents)
        .containsExactly(List.of("a=oldest"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[",
        "{}",
        "{\"format\": 2, \"target\": \"application shop\", \"packed\": \"AAAA\"}",
        "{\"format\": 3, \"target\": \"application shop\", \"versions\": []}"
      })
  void refusesWhatItCannotRead(String text) {
    assertThatThrownBy(() -> History.parse(KEY, text))
        .hasMessageContaining("no history in format 1 or 2");
  }
}
