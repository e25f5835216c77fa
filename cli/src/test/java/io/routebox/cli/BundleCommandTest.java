package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.YamlNode;
import io.routebox.loopback.LoopbackZooKeeper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class BundleCommandTest {
  @TempDir Path folder;

  private AutoCloseable server = () -> {};
  private String registry;

  private void start(String kind) throws Exception {
    if (kind.equals("zookeeper")) {
      LoopbackZooKeeper zookeeper = new LoopbackZooKeeper();
      server = zookeeper;
      registry = zookeeper.address();
    } else {
      FakeNacos nacos = new FakeNacos(kind.equals("nacos 3") ? 3 : 2, null);
      server = nacos;
      registry = nacos.address();
    }
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
  }

  private Cli bundle(Object... arguments) {
    return Cli.on(registry, Stream.concat(Stream.of("bundle"), Stream.of(arguments)).toArray());
  }

  private Path write(String name, String rest) {
    return Cli.write(
            folder.resolve(name), "routebox.yaml", "version: 1\nname: " + name + "\n" + rest)
        .getParent();
  }

  private Path zone(Object zone) {
    return write("team", "rules: [{name: zone, condition: => zone = " + zone + "}]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zookeeper", "nacos 2", "nacos 3"})
  void theRegistryFollowsTheFolder(String kind) throws Exception {
    start(kind);
    Path team =
        write(
            "team",
            "tables: {t: {a: 1, b: 2}}\nrules:\n- {name: pick, file: pick.js}\n- {name: old, condition: => zone = a}");
    Cli.write(team, "pick.js", "// one\nrouting.lookup('t', 1);\ninvokers");
    assertThat(bundle("diff", team).expect(1).out())
        .contains("+ add rule pick", "+ add table t", "+invokers");
    bundle("apply", team, "--dry-run").expect(0);
    String first =
        bundle("apply", team, "--if-revision", "none", "--format", "json")
            .expect(0)
            .json()
            .get("revision")
            .getAsString();
    assertThat(bundle("diff", team).expect(0).out()).contains("no changes");
    assertThat(bundle("apply", team).expect(0).out()).contains("no changes");

    write(
        "team",
        "tables: {t: {b: 3, c: 4}}\nrules:\n- {name: pick, file: pick.js, priority: 5}\n- {name: pick, shadow: true, force: true}");
    Cli.write(team, "pick.js", "// two\u001b[2J\nrouting.lookup('t', 1);\ninvokers");
    assertThat(bundle("diff", team).expect(1).out())
        .contains(
            "- remove rule old",
            "~ change rule pick",
            "priority: 0 -> 5",
            "-// one",
            "+// two\\u001b",
            "+ add shadow pick",
            "- a: 1",
            "~ b: 2 -> 3",
            "+ c: 4");
    assertThat(bundle("apply", team, "--if-revision", "0123456789abcdef").expect(1).err())
        .contains(first);
    assertThat(bundle("disable", "pik").expect(1).err()).contains("did you mean 'pick'");
    bundle("disable", "pick").expect(0);
    bundle("drain", "10.0.0.7:20880", "--for", "1h30m").expect(0);
    assertThat(bundle("apply", team, "--if-revision", first).expect(0).out())
        .contains("pick stays disabled", "10.0.0.7:20880 stays drained");
    assertThat(Cli.on(registry, "check").expect(0).out())
        .contains("team/pick", "enabled    no", "2 rules");
    assertThat(bundle("rollback").expect(0).out()).contains(first, "pick stays disabled");
    assertThat(bundle("history", "--bundle", "team").expect(0).out())
        .containsSubsequence(
            "apply", "+ add rule old", "apply", "- remove rule old", "rollback to 1");
    bundle("enable", "team/pick").expect(0);
    bundle("drain", "10.0.0.7:20880", "--undo").expect(0);
    bundle("drain", "10.0.0.7:20880", "--undo").expect(1);
    assertThat(bundle("rollback", "--to", "2").expect(0).out()).doesNotContain("stays");
    bundle("diff", team).expect(0);
    bundle("rollback").expect(0);
    assertThat(bundle("rollback").expect(0).out()).contains("no rules");
    bundle("rollback").expect(1);
  }

  @Test
  void twentyRollbacksWorkAndOlderRevisionsAreDeleted() throws Exception {
    start("nacos 2");
    IntStream.rangeClosed(1, 25).forEach(zone -> bundle("apply", zone(zone)).expect(0));
    assertThat(((FakeNacos) server).configs.keySet())
        .filteredOn(key -> key.contains("revision."))
        .hasSize(21);
    for (int zone = 24; zone > 4; zone--) {
      bundle("rollback").expect(0);
      bundle("diff", zone(zone)).expect(0);
    }
    bundle("rollback").expect(1);
  }

  @Test
  void whatIsRefusedWritesNothing() throws Exception {
    start("nacos 3");
    Path hostile =
        write(
            "team",
            "rules: [{name: ok, condition: => a = b}, {name: exit, script: 'java.lang.System.exit(1)'}]");
    assertThat(bundle("apply", hostile).expect(1).out()).contains("REFUSED  team/exit");
    Path policy = Cli.write(folder, "policy.yaml", "version: 1\napprovals: approved.yaml");
    Path script =
        write(
            "team",
            "tables: {t: {}}\nrules: [{name: pick, file: pick.js, services: [a.Shop, a.Stock]}]");
    Path file = Cli.write(script, "pick.js", "routing.lookup('t', 1); invokers");
    Cli.run("approve", file, "--policy", policy, "--service", "a.Shop").expect(0);
    assertThat(bundle("apply", script, "--policy", policy).expect(1).out())
        .contains("not approved");
    Random random = new Random(1);
    Path large = write("large", "tables: {t: t.csv}\nrules: []");
    Cli.write(
        large,
        "t.csv",
        Stream.generate(() -> new UUID(random.nextLong(), random.nextLong()) + ",x\n")
            .limit(60_000)
            .collect(Collectors.joining("", "id,lane\n", "")));
    assertThat(bundle("apply", large).expect(2).err()).contains("is too large");
    assertThat(
            Cli.on(registry, "rules", "publish", script, "--application", "shop").expect(2).err())
        .contains("bundle apply");
    bundle("drain", "10.0.0.*", "--for", "1h").expect(2);
    bundle("drain", "10.0.0.1", "--for", "2").expect(2);
    bundle("drain", "10.0.0.1", "--for", "1h", "--bundle", "missing").expect(1);
    assertThat(((FakeNacos) server).configs).isEmpty();
    Cli.run("approve", script, "--policy", policy, "--service", "a.*").expect(0);
    bundle("apply", script, "--policy", policy).expect(0);
  }

  @Test
  void aNewerPointerIsLeftAloneAndALostRevisionIsMended() throws Exception {
    start("nacos 2");
    Map<String, String> configs = ((FakeNacos) server).configs;
    bundle("apply", zone("a")).expect(0);
    configs.keySet().removeIf(key -> key.contains("revision."));
    assertThat(bundle("diff", zone("a")).expect(2).err()).contains("has lost this revision");
    bundle("apply", zone("a")).expect(0);
    bundle("diff", zone("a")).expect(0);
    configs.put("/routebox/bundle.team", "{\"format\": 2}");
    assertThat(bundle("apply", zone("b")).expect(2).err()).contains("format 2", "upgrade");
    assertThat(configs).containsEntry("/routebox/bundle.team", "{\"format\": 2}");
  }

  @Test
  void withSeveralBundlesNothingIsGuessed() throws Exception {
    start("zookeeper");
    bundle("apply", zone("a")).expect(0);
    bundle(
            "apply",
            write(
                "other",
                "rules: [{name: zone, condition: => zone = b}, {name: own, condition: => a = b}]"))
        .expect(0);
    assertThat(bundle("rollback").expect(2).err()).contains("--bundle");
    assertThat(bundle("disable", "zone").expect(2).err()).contains("other, team");
    assertThat(bundle("disable", "own").expect(0).out()).contains("disabled other/own");
    Cli.race(6, i -> bundle("drain", "10.0.0." + i, "--for", "1h")).forEach(run -> run.expect(0));
    assertThat(bundle("history", "--format", "json").expect(0).json().getAsJsonArray("bundles"))
        .hasSize(3)
        .allSatisfy(one -> assertThat(one.getAsJsonObject().getAsJsonArray("drains")).hasSize(6));
  }

  @Test
  void commandsThatTakeRulesTakeTheFolder() {
    Path team = zone("b");
    Cli.write(team, "stray.js", "invokers");
    Path providers = Cli.write(folder, "providers.txt", "10.0.0.1:1?zone=a\n10.0.0.2:1?zone=b");
    String cases =
        "consumer: consumer://10.0.0.9/S\nproviders: ['10.0.0.1:1?zone=a', '10.0.0.2:1?zone=b']\ncases: [{expect: ['10.0.0.2:1']}]\n";
    Cli route =
        Cli.run(
                "route",
                "--rules",
                team,
                "--providers",
                providers,
                "--consumer",
                "consumer://10.0.0.9/S",
                "--format",
                "json")
            .expect(0);
    assertThat(route.json().toString())
        .contains("\"selected\":[\"10.0.0.2:1\"]", "\"name\":\"zone\"");
    assertThat(route.err()).contains("stray.js: no rule of the bundle names it");
    assertThat(Cli.run("check", folder).expect(0).out())
        .contains("team/zone", "1 rule: 0 errors, 0 warnings");
    assertThat(Cli.run("test", team).expect(2).err()).contains("has no case files");
    Cli.run("test", team, Cli.write(folder, "outside.yaml", cases)).expect(0);
    Cli.run("test", Cli.write(folder, "named.yaml", cases + "rules: [{file: team}]")).expect(0);
    Cli.run("test", Cli.write(team.resolve("tests"), "inside.yaml", cases)).expect(0);
    assertThat(Cli.run("test", zone("a")).expect(1).out()).contains("1 failed");
  }

  /**
   * The workflow's own lines run, in the order of a pull request, its merge, and the next pull
   * request.
   */
  @Test
  void theExampleRepositorysWorkflowRuns() throws Exception {
    start("zookeeper");
    Path repository = Path.of("../examples/rules-repo");
    YamlNode jobs =
        YamlNode.parse(
                "workflow", Files.readString(repository.resolve(".github/workflows/rules.yml")))
            .require("jobs");
    Function<String, List<Integer>> run =
        job ->
            jobs.require(job).require("steps").list().stream()
                .flatMap(step -> step.get("run").stream())
                .map(
                    line ->
                        Stream.of(
                            line.text()
                                .replaceFirst("^routebox (.*?)( \\|\\| test \\$\\? -eq 1)?$", "$1")
                                .split(" ")))
                .map(
                    words ->
                        words.map(
                            word ->
                                word.equals("\"$REGISTRY\"")
                                    ? registry
                                    : word.matches("rules|\\w+\\.(yaml|txt)")
                                        ? repository.resolve(word)
                                        : word))
                .map(words -> Cli.run(words.toArray()).status())
                .toList();
    assertThat(Stream.of("test", "diff", "apply", "diff").map(run))
        .containsExactly(List.of(0, 0, 0, 0), List.of(1), List.of(0), List.of(0));
  }
}
