package io.routebox.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.routebox.Call;
import io.routebox.Capture;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ReplayCommandTest {
  @TempDir Path folder;

  private Cli replay(String rules, Object... more) {
    Path providers =
        Cli.write(
            folder,
            "providers.txt",
            "10.0.0.1:1?lane=stable\n10.0.0.2:1?lane=stable\n10.0.0.3:1?lane=canary");
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "replay",
                    "--rules",
                    Cli.write(folder, "new.rules", rules),
                    "--providers",
                    providers,
                    "--consumer",
                    "consumer://10.0.0.9/S"),
                Stream.of(more))
            .toArray());
  }

  private Path calls(String text) {
    return Cli.write(folder, "calls.jsonl", text);
  }

  @Test
  void onlyAReplayCutsWhatScriptsPrint() {
    String script = "for (var i = 0; i < 10; i++) print(invocation.getArguments()[0]); invokers";
    List<Integer> ids = IntStream.range(0, 110).boxed().toList();
    Path calls =
        calls(ids.stream().map(id -> "{\"arguments\": [" + id + "]}\n").collect(joining()));
    String rule =
        Rule.script("javascript", script)
            .withScope(Scope.Service.parse("S"))
            .withRuntime(true)
            .toUrl();
    assertThat(replay(rule, "--calls", calls).expect(0).err().lines())
        .hasSize(1001)
        .endsWith("print: later lines are left out");

    String cases =
        "consumer: consumer://10.0.0.9/S\nproviders: ['10.0.0.1:1']\ncases:\n"
            + ids.stream()
                .map(
                    id ->
                        "- {name: c%d, rules: [{script: '%s'}], call: {arguments: [%d]}, expect: ['10.0.0.1:1']}\n"
                            .formatted(id, script, id))
                .collect(joining());
    assertThat(Cli.run("test", Cli.write(folder, "cases.yaml", cases)).expect(0).err().lines())
        .hasSize(1100);
  }

  @Test
  void sharesAreThoseOfRoutingEachCall() {
    Path calls =
        calls(
            "\uFEFF{\"method\": \"find\"}\r\n\n# note\n{\"attachments\": {\"v\": 1.10}}\n{\"arguments\": [7, null]}\n{}");
    String rules = "method = find => lane = canary\nattachments[v] = 1.10 => lane = stable";
    JsonObject result =
        replay(
                rules,
                "--calls",
                calls,
                "--against",
                Cli.write(folder, "old.rules", "=> lane = stable"),
                "--by",
                "lane",
                "--format",
                "json")
            .expect(0)
            .json();
    assertThat(result.get("calls").getAsInt()).isEqualTo(4);
    assertThat(result.get("changed").getAsInt()).isEqualTo(3);
    assertThat(result.getAsJsonObject("share").get("10.0.0.1:1").getAsDouble())
        .isCloseTo((0.5 + 2.0 / 3) / 4, org.assertj.core.api.Assertions.within(1e-9));
    assertThat(result.getAsJsonObject("against").get("share").toString())
        .isEqualTo("{\"10.0.0.1:1\":0.5,\"10.0.0.2:1\":0.5}");
    assertThat(
            replay(
                    rules,
                    "--calls",
                    calls,
                    "--against",
                    folder.resolve("old.rules"),
                    "--by",
                    "lane")
                .expect(0)
                .out())
        .contains(
            "before 100.00% ####", "after   41.67%", "moved: line 1, find(): stable -> canary");
  }

  @Test
  void onlyACallThatLosesItsProvidersOrAnErrorFails() {
    String blocks = "arguments[0] = 3 => false";
    assertThat(replay(blocks, "--ids", "1..10").expect(1).out())
        .contains("1 without a provider", "no provider: id 3");
    replay(blocks, "--ids", "1..10", "--against", Cli.write(folder, "old.rules", blocks)).expect(0);
    replay("= =>", "--calls", calls("")).expect(1);
    assertThat(replay("=> lane = gone", "--ids", "1..10").expect(0).out())
        .contains("no effect", "force is false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"method\": | no JSON",
        "[1] | one object",
        "{} {} | no JSON",
        "{\"argument\": []} | arguments",
        "{\"arguments\": 7} | a list",
        "{\"method\": \"a\", \"method\": \"b\"} | twice"
      })
  void aBadLineIsNamedByItsNumber(String line, String cause) {
    Cli run = replay("=> lane = stable", "--calls", calls("{}\n\n" + line)).expect(2);
    assertThat(run.err()).contains("calls.jsonl:3", cause);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void replaysWhatAConsumerCapturedOfOneService(@TempDir Path own) {
    Path calls = own.resolve("calls.jsonl");
    try (Routebox routebox =
        Routebox.builder()
            .capture(
                new Capture(
                    calls,
                    List.of("service"),
                    List.of("arguments[0]"),
                    "key",
                    List.of(),
                    1,
                    1 << 20))
            .build()) {
      for (String service : List.of("Shop", "Stock")) {
        Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
        IntStream.range(0, 400).forEach(id -> router.route(Call.of("find", id)));
      }
    }
    Cli run =
        Cli.run(
            "replay",
            "--rules",
            Cli.write(own, "half.js", "[invokers[invocation.arguments[0] % 2]]"),
            "--providers",
            Cli.write(own, "providers.txt", "10.0.0.1:1\n10.0.0.2:1"),
            "--consumer",
            "consumer://10.0.0.9/Shop",
            "--calls",
            calls,
            "--format",
            "json");
    assertThat(run.expect(0).json().get("calls").getAsInt()).isEqualTo(400);
    assertThat(run.json().getAsJsonObject("share").get("10.0.0.1:1").getAsDouble())
        .isBetween(0.4, 0.6);
    assertThat(run.err()).contains("skipped 400 calls to other services");
  }
}
