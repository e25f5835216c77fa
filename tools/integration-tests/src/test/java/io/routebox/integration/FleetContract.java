package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.routebox.cli.Cli;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code routebox status} says of three consumers, whichever way it asks them. */
abstract class FleetContract {
  private static final String RULES =
      "version: 1\nname: team\nrules:\n- {name: zone, condition: => zone = $method, services: a.*}\n- {name: zone, shadow: true, force: true}\n";

  @TempDir Path folder;

  final List<FleetMember> members = new ArrayList<>();

  /** The flags that lead to the members. */
  abstract List<Object> source() throws Exception;

  Path team() {
    return folder.resolve("team");
  }

  @BeforeEach
  final void startMembers() throws IOException {
    Cli.write(team(), "routebox.yaml", RULES);
    Cli.write(folder.resolve("own"), "routebox.yaml", RULES);
    members.add(new FleetMember(team(), ""));
    members.add(new FleetMember(team(), ""));
    members.add(new FleetMember(folder.resolve("own"), "languages: [ruby]"));
  }

  @AfterEach
  final void stopMembers() {
    members.forEach(FleetMember::close);
  }

  final Cli status(Object... more) throws Exception {
    return Cli.run(
        Stream.of(Stream.of("status"), source().stream(), Stream.of(more))
            .flatMap(part -> part)
            .toArray());
  }

  /** Asks until the report has all of some texts. */
  final Cli await(List<String> texts, Object... more) throws Exception {
    Cli run = status(more);
    for (int i = 0; i < 300 && !texts.stream().allMatch(run.out()::contains); i++) {
      Thread.sleep(100);
      run = status(more);
    }
    assertThat(run.out() + run.err()).contains(texts);
    return run;
  }

  @Test
  final void itNamesWhoIsBehindWhoRefusesAndWhoIsSilent() throws Exception {
    status("--expect", team(), "--wait", "40s").expect(0);
    await(List.of("3 consumers: 3 fine")).expect(0);
    members.forEach(member -> Stream.of("a", "b", "none").forEach(member::call));
    await(
            List.of(
                "team/zone, for a.Shop",
                "applied 6, emptied 0, error 0, skipped 0, voided 3",
                "changed 3, compared 9"))
        .expect(0);
    String strict = members.get(2).address();

    // The last consumer has a folder of its own, which stays behind at first.
    String first = Bundle.read(team()).revision();
    String next = RULES + "- {name: script, type: groovy, script: invokers, services: b.Stock}";
    Cli.write(team(), "routebox.yaml", next);
    await(
            List.of(strict + ": it holds revision " + first, "2 with revision", "1 without"),
            "--expect",
            team())
        .expect(1);
    await(List.of("consumers disagree on the bundle team")).expect(1);
    assertThat(status("--expect", team(), "--wait", "2s").expect(1).err()).contains("waiting: ");

    Cli.write(folder.resolve("own"), "routebox.yaml", next);
    await(
            List.of(strict + ": team/script is refused", "language", "2 with revision"),
            "--expect",
            team())
        .expect(1);
    JsonObject json = await(List.of("refused"), "--format", "json").expect(1).json();
    assertThat(json.getAsJsonArray("consumers"))
        .filteredOn(one -> !one.getAsJsonObject().get("state").getAsString().equals("ok"))
        .singleElement()
        .asString()
        .contains(strict);

    Stream.of(team(), folder.resolve("own"))
        .forEach(bundle -> Cli.write(bundle, "routebox.yaml", RULES));
    status("--expect", team(), "--wait", "40s").expect(0);
    assertThat(await(List.of("3 fine")).out()).doesNotContain("team/script");
    Path other =
        Cli.write(folder.resolve("other"), "routebox.yaml", "version: 1\nname: other\nrules: []");
    assertThat(status("--expect", other).expect(1).out())
        .contains("does not follow the bundle other");

    members.get(0).setOwnRules(Rule.condition("=> zone = a").withKey("a\u001b[2J\"}"));
    assertThat(await(List.of("disagree on the rules for a.Shop", "a\\u001b[2J\"}")).expect(1).out())
        .doesNotContain("\u001b");
    members.get(0).setOwnRules();
    Cli.write(folder.resolve("own"), "routebox.yaml", "version: 2");
    await(List.of("is invalid", "1 with a problem")).expect(1);

    members.get(2).close();
    await(List.of("UNKNOWN", strict, "2 with revision", "1 unknown"), "--expect", team()).expect(1);
  }
}
