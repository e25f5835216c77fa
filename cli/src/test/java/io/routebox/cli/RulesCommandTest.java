package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.Text;
import io.routebox.loopback.LoopbackZooKeeper;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RulesCommandTest {
  private static final String SCRIPT =
      "// 100% 灰度 a+b&c\ninvokers.filter(p => p.url.port % 2 + 1 && true)\n";

  @TempDir Path folder;
  private LoopbackZooKeeper zookeeper;

  @BeforeEach
  void start() throws Exception {
    zookeeper = new LoopbackZooKeeper();
  }

  @AfterEach
  void stop() throws IOException {
    zookeeper.close();
  }

  private Cli run(Object... arguments) {
    return Cli.on(zookeeper.address(), arguments);
  }

  private List<String> texts() {
    return run("rules", "list", "--format", "json")
        .expect(0)
        .json()
        .getAsJsonArray("rules")
        .asList()
        .stream()
        .map(rule -> rule.getAsJsonObject().get("text").getAsString())
        .toList();
  }

  @Test
  void publishesListsReplacesAndRemoves() {
    Path script = Cli.write(folder, "a.js", SCRIPT);
    run("rules", "publish", script, "--service", "blue/com.foo.Shop:1.0", "--name", "canary")
        .expect(0);
    run("rules", "publish", script, "--application", "shop").expect(0);
    assertThat(texts()).containsExactly(SCRIPT, SCRIPT);
    assertThat(run("check").expect(0).out()).contains("2 rules: 0 errors");

    run(
            "rules",
            "publish",
            Cli.write(folder, "b.rules", "=> zone = 华东"),
            "--service",
            "blue/com.foo.Shop:1.0",
            "--name",
            "canary")
        .expect(0);
    assertThat(run("rules", "list").out()).contains("| => zone = 华东", "2 rules");
    run("rules", "remove", script).expect(0);
    assertThat(texts()).containsExactly("=> zone = 华东");
    run("rules", "remove", "--service", "com.foo.Other").expect(1);
    run("rules", "remove", Rule.condition("=> zone = 华东").hash().substring(7, 17)).expect(0);
    assertThat(texts()).isEmpty();
  }

  @Test
  void dryRunAndABadRulePublishNothing() {
    Path good = Cli.write(folder, "a.rules", "=> zone = a");
    assertThat(run("rules", "publish", good, "--service", "Shop", "--dry-run").expect(0).out())
        .contains("condition://0.0.0.0/Shop?category=routers&dynamic=false");
    assertThat(
            run("rules", "publish", good, Cli.write(folder, "b.rules", "= =>"), "--service", "Shop")
                .expect(1)
                .out())
        .contains("nothing was published");
    assertThat(run("rules", "publish", good).expect(2).err()).contains("--service");
    assertThat(texts()).isEmpty();
  }

  @Test
  void scriptGoesWhereAConsumerOfTheGroupReadsIt() {
    String address = zookeeper.address();
    Cli publish =
        Cli.run(
            "rules",
            "publish",
            Cli.write(folder, "a.js", SCRIPT),
            "--application",
            "shop",
            "--registry",
            address + "?group=prod");
    assertThat(publish.expect(0).out()).contains("at /prod/config/dubbo/shop.script-router");
    RegistryConfig registry = new RegistryConfig(address + "?file.cache=false");
    registry.setGroup("prod");
    FrameworkModel consumer = new FrameworkModel();
    try {
      assertThat(
              DubboBootstrap.newInstance(consumer)
                  .application("web")
                  .registry(registry)
                  .start()
                  .getApplicationModel()
                  .modelEnvironment()
                  .getDynamicConfiguration()
                  .orElseThrow()
                  .getConfig("shop.script-router", "dubbo"))
          .contains(Text.quoted(SCRIPT));
    } finally {
      consumer.destroy();
    }
    assertThat(texts()).isEmpty();
    Cli.run("rules", "remove", "--application", "shop", "--registry", address + "?group=prod")
        .expect(0);
  }

  @Test
  void unreachableRegistryIsAClearError() throws IOException {
    zookeeper.stop();
    assertThat(run("rules", "list").expect(2).err()).contains("cannot be reached");
  }
}
