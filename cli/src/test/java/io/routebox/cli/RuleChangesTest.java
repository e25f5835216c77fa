package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.loopback.LoopbackZooKeeper;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Id;
import org.apache.zookeeper.server.auth.DigestAuthenticationProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code rules} commands on a real ZooKeeper: races, kills, sizes, accounts and slips. */
final class RuleChangesTest {
  @TempDir Path folder;

  private LoopbackZooKeeper zookeeper;
  private String registry;
  private final List<CuratorFramework> clients = new ArrayList<>();

  @BeforeEach
  void start() throws Exception {
    zookeeper = new LoopbackZooKeeper();
    registry = zookeeper.address();
  }

  @AfterEach
  void stop() throws IOException {
    clients.forEach(CuratorFramework::close);
    zookeeper.close();
  }

  /** The password of each account is its name. */
  private CuratorFramework client(String user) {
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(URI.create(registry).getAuthority())
            .retryPolicy(new RetryOneTime(10));
    CuratorFramework client =
        (user.isEmpty()
                ? builder
                : builder.authorization("digest", (user + ":" + user).getBytes(UTF_8)))
            .build();
    client.start();
    clients.add(client);
    return client;
  }

  private String as(String user) {
    return registry + "?username=" + user + "&password=" + user;
  }

  private static ACL right(int rights, String user) throws NoSuchAlgorithmException {
    return new ACL(
        rights, new Id("digest", DigestAuthenticationProvider.generateDigest(user + ":" + user)));
  }

  private Cli publish(String address, Object zone, Object... more) {
    Path file = Cli.write(folder, UUID.randomUUID() + ".rules", "=> zone = " + zone);
    return Cli.on(
        address,
        Stream.concat(Stream.of("rules", "publish", file, "--service", "a.Shop"), Stream.of(more))
            .toArray());
  }

  private List<String> live(String field) {
    return Cli.on(registry, "rules", "list", "--format", "json")
        .expect(0)
        .json()
        .getAsJsonArray("rules")
        .asList()
        .stream()
        .map(rule -> rule.getAsJsonObject().get(field).getAsString().replace("=> zone = ", ""))
        .toList();
  }

  @Test
  void ofSeveralPublishesAtOnceOneVersionStaysAndAllAreInTheHistory() {
    Cli.race(6, i -> publish(registry, i, "--name", "zone")).forEach(run -> run.expect(0));
    assertThat(live("text")).hasSize(1);
    assertThat(
            Cli.on(registry, "rules", "history")
                .expect(0)
                .out()
                .lines()
                .filter(line -> line.endsWith("publish")))
        .hasSize(6);
  }

  @Test
  @Tag("long")
  void twentyRollbacksInARowWork() {
    IntStream.rangeClosed(1, 21)
        .forEach(zone -> publish(registry, zone, "--name", "zone").expect(0));
    for (int zone = 20; zone > 0; zone--) {
      Cli.on(registry, "rules", "rollback").expect(0);
      assertThat(live("text")).containsExactly("" + zone);
    }
  }

  @Test
  @Tag("long")
  void aRollbackThatWasKilledAndRunsAgainNeverRestoresTheBadRule() throws IOException {
    publish(registry, "older", "--name", "zone").expect(0);
    publish(registry, "good", "--name", "zone").expect(0);
    publish(registry, "bad", "--name", "zone").expect(0);
    List<Cutter.Run> killed = new ArrayList<>();
    while (live("text").contains("bad")) {
      killed.add(Cutter.run(zookeeper, killed.size() + 1, "rules", "rollback"));
      assertThat(killed).hasSizeLessThan(100);
    }
    killed.forEach(run -> run.end().join().expect(2));
    assertThat(live("text")).containsExactly("good");
    Cli.on(registry, "rules", "rollback").expect(0);
    assertThat(live("text")).containsExactly("older");
  }

  @Test
  void slipsAreRefusedOrNamed() throws Exception {
    client("")
        .create()
        .creatingParentsIfNeeded()
        .forPath(
            "/dubbo/a.Shop/providers/" + URLEncoder.encode("dubbo://10.0.0.1:1/a.Shop", UTF_8));
    Path file = Cli.write(folder, "a.js", "invokers");
    assertThat(publish(registry, "a").expect(0).err()).isEmpty();
    assertThat(publish(registry, "a").expect(0).err()).isEmpty();
    assertThat(publish(registry, "b").expect(0).err())
        .contains("stays in force beside", Rule.condition("=> zone = a").hash(), "--name");
    assertThat(Cli.on(registry, "rules", "publish", file, "--service", "*").expect(2).err())
        .contains("bundle");
    assertThat(
            Cli.on(registry, "rules", "publish", file, "--application", "shop", "--name", "canary")
                .expect(2)
                .err())
        .contains("--name");
    assertThat(live("text")).hasSize(2);
    assertThat(Cli.on(registry, "rules", "publish", file, "--service", "a.Shpo").expect(0).err())
        .contains("no provider or consumer of a.Shpo", "did you mean 'a.Shop'");
    assertThat(Cli.on(registry, "rules", "publish", file, "--service", "a.Shop:2").expect(0).err())
        .contains("the group and the version");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--application shop", "--service a.Shop --name canary"})
  void aPromotedShadowHasTheLiveRulesPriorityUnlessItSetsOne(String target) {
    BiConsumer<String, String> publish =
        (text, more) ->
            Cli.on(
                    registry,
                    Stream.concat(
                            Stream.of("rules", "publish", Cli.write(folder, "a.js", text)),
                            Stream.of((target + more).split(" ")))
                        .toArray())
                .expect(0);
    publish.accept("invokers // 1", " --priority 7");
    publish.accept("invokers // 2", " --shadow");
    assertThat(Cli.on(registry, "rules", "promote").expect(0).err()).isEmpty();
    assertThat(live("priority")).containsExactly("7");
    publish.accept("invokers // 3", " --shadow --priority 0");
    assertThat(Cli.on(registry, "rules", "promote").expect(0).err()).contains("from 7 to 0");
  }

  @Test
  @Tag("long")
  void largeRulesKeepTheirHistoryAndStopShortOfWhatConsumersCanList() throws Exception {
    IntFunction<String> large = i -> i + "x".repeat(60_000);
    for (int i = 0; i < 17; i++) {
      assertThat(publish(registry, large.apply(i), "--name", "r" + i).expect(0).err())
          .doesNotContain("history");
    }
    assertThat(publish(registry, large.apply(17), "--name", "r17").expect(2).err())
        .contains("jute.maxbuffer");
    Cli.on(registry, "rules", "rollback").expect(0);
    assertThat(live("name")).hasSize(16);

    // Another tool knows no such limit.
    for (int i = 20; i < 24; i++) {
      Rule rule =
          Rule.condition("=> zone = " + large.apply(i)).withScope(Scope.Service.parse("a.Shop"));
      client("")
          .create()
          .forPath("/dubbo/a.Shop/routers/" + URLEncoder.encode(rule.toUrl(), UTF_8));
    }
    assertThat(Cli.on(registry, "rules", "list").expect(0).err())
        .contains("consumers lose their connection");
    Cli.on(registry, "rules", "remove", "--service", "a.Shop").expect(0);
    assertThat(live("text")).isEmpty();
  }

  @Test
  void whatAnAccountWritesStrangersCanReadAndNotChange() throws Exception {
    Cli.on(
            as("ann"),
            "rules",
            "publish",
            Cli.write(folder, "a.js", "invokers"),
            "--application",
            "shop")
        .expect(0);
    String node = "/dubbo/config/dubbo/shop.script-router";
    assertThat(client("").getData().forPath(node)).asString(UTF_8).contains("invokers");
    assertThatThrownBy(() -> client("").setData().forPath(node))
        .isInstanceOf(KeeperException.NoAuthException.class);
    assertThat(Cli.on(as("bob"), "rules", "remove", "--application", "shop").expect(2).err())
        .contains("the ACL of " + node, "this account");
    assertThat(Cli.on(registry, "rules", "remove", "--application", "shop").expect(2).err())
        .contains("'username'");
    Cli.on(registry.replace("://", "://ann:ann@"), "rules", "remove", "--application", "shop")
        .expect(0);
  }

  @Test
  void newNodesLetOperatorsWriteAndConsumersRead() throws Exception {
    List<ACL> acl =
        new ArrayList<>(
            List.of(
                right(ZooDefs.Perms.ALL, "ann"),
                right(ZooDefs.Perms.ALL, "bob"),
                right(ZooDefs.Perms.READ, "app")));
    client("ann").create().creatingParentsIfNeeded().withACL(acl).forPath("/dubbo/config");
    IntFunction<Path> bundle =
        zone ->
            Cli.write(
                folder,
                "routebox.yaml",
                "version: 1\nrules: [{name: r, condition: => zone = " + zone + "}]");
    assertThat(Cli.on(as("ann"), "bundle", "apply", bundle.apply(1)).expect(0).err())
        .contains("only as this account, ann, bob, app");
    Cli.on(as("bob"), "bundle", "apply", bundle.apply(2)).expect(0);
    Cli.on(as("app"), "bundle", "diff", bundle.apply(2)).expect(0);
    Cli.on(as("app"), "bundle", "disable", "r").expect(2);
    Cli.on(registry, "bundle", "diff", bundle.apply(2)).expect(2);
  }

  @Test
  void someoneElsesNodeHoldsUpNoOtherService() throws Exception {
    for (String node :
        List.of(
            "/dubbo/b.Theirs/routers",
            "/dubbo/config/dubbo/theirs.script-router",
            "/dubbo/config/routebox")) {
      client("bob")
          .create()
          .creatingParentsIfNeeded()
          .withACL(ZooDefs.Ids.CREATOR_ALL_ACL)
          .forPath(node);
    }
    assertThat(publish(registry, "a").expect(0).err())
        .contains(
            "may not read /dubbo/b.Theirs/routers",
            "theirs.script-router",
            "the history is not kept");
    assertThat(live("text")).containsExactly("a");
    assertThat(Cli.on(registry, "check").expect(2).out()).contains("1 rule: 0 errors");
    assertThat(
            Cli.on(
                    registry,
                    "rules",
                    "publish",
                    Cli.write(folder, "a.js", "invokers"),
                    "--service",
                    "b.Theirs")
                .expect(2)
                .err())
        .contains("cannot tell what the rule would replace");
  }
}
