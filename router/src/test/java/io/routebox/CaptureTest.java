package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.policy.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CaptureTest {
  /** An argument of the application's own. */
  public record Order(long getId, String getCard) {}

  @TempDir Path folder;

  private Optional<Capture> capture(String... keysAndValues) {
    Map<String, String> settings =
        new HashMap<>(Map.of("file", folder.resolve("calls.jsonl").toString(), "share", "1"));
    for (int i = 0; i < keysAndValues.length; i += 2) {
      settings.put(keysAndValues[i], keysAndValues[i + 1]);
    }
    return Capture.in(new LocalSettings(key -> settings.get(key.replace("routebox.capture.", ""))));
  }

  /** Routes each call to two services, and returns the lines that this adds. */
  private List<String> record(List<Call> calls, String... settings) throws IOException {
    Path file = folder.resolve("calls.jsonl");
    Files.deleteIfExists(file);
    Policy policy =
        Policy.parse(
            "test",
            "version: 1\nhide: {attachments: [auth]}\naccessors: ['"
                + Order.class.getName()
                + ".getId']");
    try (Routebox routebox =
        Routebox.builder().policy(policy).capture(capture(settings).orElseThrow()).build()) {
      for (String service : List.of("a.Shop", "b.Stock")) {
        Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
        router.setProviders(Fixture.PROVIDERS);
        calls.forEach(call -> assertThat(router.route(call).selected()).hasSize(3));
      }
    }
    return Files.exists(file) ? Files.readAllLines(file) : List.of();
  }

  @Test
  void onlyTheNamedFieldsAreRecorded() throws IOException {
    Call call =
        Call.of(
            "find",
            List.of(
                "private",
                new Order(7, "4111"),
                Map.of("user", Map.of("id", 1, "name", "Ann"), "tags", List.of("a\n\"", 1.5))),
            Map.of("tenant", "acme", "auth", "secret", "other", "private"));
    assertThat(
            record(
                List.of(call, Call.of("none")),
                "services",
                "a.*",
                "fields",
                "service, method, arguments[1].id, arguments[2].user.id, arguments[2].tags, arguments[9], attachments[tenant], attachments[auth]"))
        .containsExactly(
            "{\"service\":\"a.Shop\",\"method\":\"find\",\"arguments\":[null,{\"id\":7},{\"user\":{\"id\":1},\"tags\":[\"a\\n\\\"\",1.5]}],\"attachments\":{\"tenant\":\"acme\"}}",
            "{\"service\":\"a.Shop\",\"method\":\"none\"}");
    assertThat(Files.getPosixFilePermissions(folder.resolve("calls.jsonl")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"arguments[0]", "arguments[0].card", "arguments[1]", "arguments[2]"})
  void aCallThatCannotBeCopiedAsItIsIsLeftOut(String field) throws IOException {
    List<Object> endless = new ArrayList<>();
    endless.add(endless);
    assertThat(
            record(
                List.of(Call.of("find", new Order(7, "4111"), "x".repeat(5000), endless)),
                "fields",
                field))
        .isEmpty();
  }

  @Test
  void aHashKeepsTheTypeAndTheIdentityAndNothingElse() throws IOException {
    List<Call> calls =
        List.of(
            Call.of("find", 123_456, "123456", "ann@example.com", Map.of("bob", List.of("eve"))));
    String[] settings = {
      "hashed", "arguments[0], arguments[1], arguments[2], arguments[3]", "key", "k"
    };
    List<String> lines = record(calls, settings);
    assertThat(lines).hasSize(2).containsOnly(lines.get(0));
    assertThat(lines.get(0))
        .matches("\\{\"arguments\":\\[(\\d+),\"\\1\",\"\\w{16}\",\\{\"\\w{16}\":\\[\"\\w{16}\"]}]}")
        .doesNotContain("123456", "ann", "bob", "eve");
    assertThat(record(calls, settings)).isEqualTo(lines);
    assertThat(record(calls, settings[0], settings[1])).isNotEqualTo(lines);
  }

  @Test
  void theFileIsASampleAndIsBounded() throws IOException {
    List<Call> calls = Collections.nCopies(2000, Call.of("find"));
    assertThat(record(calls, "fields", "method", "share", "0.1")).hasSizeBetween(250, 550);
    assertThat(record(calls, "fields", "method", "megabytes", "0.001"))
        .hasSize(1048 / 18)
        .containsOnly("{\"method\":\"find\"}");
  }

  /** Nobody reads the pipe, so the writer is stuck for as long as the calls take. */
  @Test
  void aFileThatTakesNothingHoldsUpNoCall() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    assertThat(
            record(
                Collections.nCopies(20_000, Call.of("find")),
                "fields",
                "method",
                "file",
                pipe.toString()))
        .isEmpty();
    try (InputStream in = Files.newInputStream(pipe)) {
      assertThat(in.readAllBytes().length).isLessThanOrEqualTo(18 * 1024);
    }
  }

  @Test
  void itIsOffWithoutAFileAndRefusesWhatItCannotDo() {
    assertThat(capture("file", null, "fields", "method")).isEmpty();
    assertThatThrownBy(this::capture).hasMessageContaining("names nothing to record");
    assertThatThrownBy(() -> capture("fields", "arguments")).hasMessageContaining("arguments[N]");
    assertThatThrownBy(() -> capture("fields", "arguments[0]", "hashed", "arguments[0].id"))
        .hasMessageContaining("both whole and in part");
    assertThatThrownBy(() -> capture("fields", "method", "share", "5"))
        .hasMessageContaining("at most 1");
    assertThatThrownBy(() -> capture("fields", "method", "share", "1%"))
        .hasMessageContaining("expected a number");
  }
}
