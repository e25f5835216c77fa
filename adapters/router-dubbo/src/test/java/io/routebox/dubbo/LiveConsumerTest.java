package io.routebox.dubbo;

import static io.routebox.dubbo.Cluster.await;
import static io.routebox.dubbo.Cluster.awaitReaches;
import static io.routebox.dubbo.Cluster.rule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.routebox.AuditEvent;
import io.routebox.Decision;
import io.routebox.internal.source.Pointer;
import io.routebox.internal.source.Revision;
import io.routebox.loopback.LoopbackZooKeeper;
import io.routebox.policy.Approvals;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.config.ConfigCenterConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.directory.AbstractDirectory;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.service.GenericService;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LiveConsumerTest {
  private static final String IN_ZONE = "invokers.filter(p => p.url.getParameter('zone') == %s)";

  private List<ReferenceConfig<?>> references;
  private final List<URL> registered = new ArrayList<>();
  private final List<LoopbackZooKeeper> servers = new ArrayList<>();
  private Cluster cluster;

  @BeforeAll
  void start() throws Exception {
    cluster = new Cluster();
    references = cluster.references;
    cluster.provider("east", "dubbo", Map.of("zone", "east"));
    cluster.provider("west", "dubbo", Map.of("zone", "west", "env", "gray"));
    cluster.provider("north", "tri", Map.of("zone", "north"));
  }

  @BeforeEach
  void useNewConfigCentre() {
    cluster.newConfigCentre();
  }

  @AfterEach
  void clearRules() {
    references.forEach(ReferenceConfig::destroy);
    references.clear();
    registered.forEach(cluster.registry::unregister);
    registered.clear();

    Events.clear();
    Stream.of(
            "routebox.policy",
            "routebox.bundles",
            "routebox.cache",
            "routebox.capture.file",
            "routebox.capture.fields",
            "routebox.capture.share")
        .forEach(System::clearProperty);
  }

  @AfterAll
  void shutdownReleasesEveryThread() throws IOException {
    cluster.close();
    for (LoopbackZooKeeper server : servers) {
      server.close();
    }
    assertThat(
            await(
                () ->
                    Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().startsWith("routebox"))))
        .isTrue();
  }

  private <T> T consumer(String step, Class<T> type) {
    ReferenceConfig<T> reference = cluster.consumer(step, type == GenericService.class);

    return reference.get();
  }

  private Supplier<String> finder(String step) {
    Greeter greeter = consumer(step, Greeter.class);
    Supplier<String> find = () -> greeter.find("west");
    awaitReaches(find, "east", "west", "north");
    return find;
  }

  private URL register(String scheme, String text, String settings) {
    URL url = rule(scheme, text, settings);
    registered.add(url);
    cluster.registry.register(url);
    return url;
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORCE_INTERFACE", "FORCE_APPLICATION", "APPLICATION_FIRST"})
  void rulesComeAndGoWithoutAFailedCall(String step, @TempDir Path folder) throws IOException {
    Supplier<String> find = finder(step);
    try (Traffic unused = new Traffic(() -> assertThat(find.get()).isNotEmpty())) {
      URL low = register("condition", "method = find* => zone = $zone", "&priority=1");
      awaitReaches(find, "east");
      URL high =
          register(
              "script",
              "function route(invokers) { return "
                  + IN_ZONE.formatted("invocation.getArguments()[0]")
                  + " } (invokers); // 100% 立即+&",
              "&priority=9");
      awaitReaches(find, "west");
      cluster.registry.unregister(high);
      awaitReaches(find, "east");
      cluster.registry.unregister(low);
      awaitReaches(find, "east", "west", "north");

      cluster.publishScript(
          "javascript",
          "invokers.filter(p => p.url.protocol == 'tri' && p.url.path == url.path && p.url.getParameter('env') == null)");
      awaitReaches(find, "north");
      cluster.publishScript("javascript", IN_ZONE.formatted("'west'"));
      awaitReaches(find, "west");

      Path canary = folder.resolve("canary");
      assertThat(new javax.script.ScriptEngineManager().getEngineByName("nashorn"))
          .as("stock Dubbo could run the script")
          .isNotNull();
      cluster.publishScript(
          "nashorn", "new java.io.File('" + canary + "').createNewFile(); invokers");
      assertThat(await(() -> Events.seen(AuditEvent.Type.REFUSED, "java.io.File"))).isTrue();
      awaitReaches(find, "west");
      cluster.config.publishConfig(Cluster.SCRIPT_KEY, "dubbo", "script: [unclosed");
      assertThat(await(() -> Events.seen(AuditEvent.Type.REFUSED, "not valid YAML"))).isTrue();
      awaitReaches(find, "west");
      assertThat(canary).doesNotExist();

      cluster.config.removeConfig(Cluster.SCRIPT_KEY, "dubbo");
      awaitReaches(find, "east", "west", "north");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORCE_INTERFACE", "FORCE_APPLICATION"})
  void rulesHoldFromTheFirstCallWhileProvidersJoinAndLeave(String step) {
    register("condition", "=> zone = east,west", "");
    cluster.publishScript(
        "javascript", "invokers.filter(p => p.url.getParameter('env') != 'gray')");
    Greeter greeter = consumer(step, Greeter.class);
    Supplier<String> find = () -> greeter.find("");
    ServiceConfig<Greeter> joined;
    try (Traffic unused = new Traffic(() -> assertThat(find.get()).startsWith("east"))) {
      joined = cluster.provider("east2", "dubbo", Map.of("zone", "east"));
      awaitReaches(find, "east", "east2");
      Cluster.deregister(joined);
      awaitReaches(find, "east");
    }
    joined.unexport();
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORCE_INTERFACE", "FORCE_APPLICATION"})
  void everyReferencedServiceIsRouted(String step) {
    Supplier<String> find = finder(step);
    ReferenceConfig<?> second = references.get(1);
    Stock stock = (Stock) second.get();

    cluster.publishScript("javascript", "invokers.filter(p => p.url.protocol == 'dubbo')");
    register("condition", "=> zone != east", "");
    awaitReaches(find, "west");

    awaitReaches(() -> stock.find(""), "east", "west");
    second.destroy();
    awaitReaches(find, "west");
  }

  @Test
  void canaryRunsInEachLanguage() {
    Supplier<String> find = finder("FORCE_INTERFACE");
    cluster.publishScript("groovy", "invokers.findAll { it.url.getParameter('env') == 'gray' }");
    awaitReaches(find, "west");
    cluster.publishScript("jruby", "invokers.reject { |p| p.url.get_parameter('env') == 'gray' }");
    awaitReaches(find, "east", "north");
    cluster.publishScript("js", "invokers.filter(p => p.url.getParameter('env') == 'gray')");
    awaitReaches(find, "west");
  }

  @Test
  void referenceThatIsMadeAgainStillHearsOfChanges() {
    finder("FORCE_INTERFACE");
    ReferenceConfig<Greeter> again = new ReferenceConfig<>(references.get(0).getScopeModel());
    references.get(0).destroy();
    references.add(again);
    again.setInterface(Greeter.class);
    again.setLoadbalance("roundrobin");
    Greeter greeter = again.get();
    cluster.publishScript("javascript", IN_ZONE.formatted("'west'"));
    awaitReaches(() -> greeter.find(""), "west");
  }

  @Test
  void rulesStayInForceWhileZooKeeperRestarts() throws Exception {
    Supplier<String> find = finder("FORCE_INTERFACE");
    register("condition", "=> zone != north", "");
    cluster.publishScript(
        "javascript", "invokers.filter(p => p.url.getParameter('zone') != 'east')");
    awaitReaches(find, "west");
    try (Traffic unused = new Traffic(() -> assertThat(find.get()).isEqualTo("west"))) {
      cluster.zookeeper.stop();
      awaitReaches(find, "west");
      cluster.zookeeper.restart();
      assertThat(await(cluster.registry::isAvailable)).isTrue();
      Events.ALL.clear();
      register("condition", "=> port != 1", "");
      assertThat(await(() -> Events.seen(AuditEvent.Type.LOADED, "condition"))).isTrue();
    }
  }

  @Test
  void aConfigCentreThatIsAwayAtTheStartIsReportedAndPickedUp() throws Exception {
    LoopbackZooKeeper server = new LoopbackZooKeeper();
    servers.add(server);
    cluster.config = cluster.configCentre(server.address(), "late");
    cluster.publishScript("javascript", IN_ZONE.formatted("'west'"));
    server.stop();
    Greeter greeter =
        cluster.<Greeter>consumer("FORCE_INTERFACE", false, centreAt(server, "late")).get();
    Supplier<String> find = () -> greeter.find("");
    awaitReaches(find, "east", "west", "north");
    assertThat(Events.seen(AuditEvent.Type.REFUSED, "cannot be reached")).isTrue();
    assertThat(Events.DECISIONS).isNotEmpty().allMatch(Decision::hasErrors);
    assertThat(Logged.LINES).anyMatch(line -> line.contains("The config centre at 127.0.0.1:"));

    server.restart();
    awaitReaches(find, "west");
    Events.DECISIONS.clear();
    cluster.publishScript("javascript", IN_ZONE.formatted("'east'"));
    awaitReaches(find, "east");
    assertThat(Events.DECISIONS).noneMatch(Decision::hasErrors);
  }

  private static ConfigCenterConfig centreAt(LoopbackZooKeeper server, String namespace) {
    ConfigCenterConfig centre = new ConfigCenterConfig();
    centre.setId(server.address());
    centre.setAddress(server.address());
    centre.setNamespace(namespace);
    centre.setCheck(false);
    centre.setTimeout(1500L);
    return centre;
  }

  @Test
  void aDeleteInOneConfigCentreLeavesTheRuleOfTheOther() throws Exception {
    LoopbackZooKeeper server = new LoopbackZooKeeper();
    servers.add(server);
    List<DynamicConfiguration> both =
        List.of(cluster.configCentre("twice"), cluster.configCentre(server.address(), "twice"));
    Greeter greeter =
        cluster
            .<Greeter>consumer(
                "FORCE_INTERFACE",
                false,
                centreAt(cluster.zookeeper, "twice"),
                centreAt(server, "twice"))
            .get();
    Supplier<String> find = () -> greeter.find("");
    for (int first = 0; first < 2; first++) {
      cluster.config = both.get(first);
      cluster.publishScript("javascript", IN_ZONE.formatted("'west'"));
      awaitReaches(find, "west");
      cluster.config = both.get(1 - first);
      cluster.publishScript("javascript", IN_ZONE.formatted("'east'"));
      awaitReaches(find, "east");
      both.get(1 - first).removeConfig(Cluster.SCRIPT_KEY, "dubbo");
      awaitReaches(find, "west");
      both.get(first).removeConfig(Cluster.SCRIPT_KEY, "dubbo");
      awaitReaches(find, "east", "west", "north");
    }
  }

  @Test
  void bundlesRouteFromTheFirstCallAndFromDiskWhileTheirCentreIsAway(
      @TempDir Path folder, @TempDir Path copies) throws Exception {
    LoopbackZooKeeper server = new LoopbackZooKeeper();
    servers.add(server);
    Path manifest = folder.resolve("routebox.yaml");
    Bundle team =
        Bundle.read(
            Files.writeString(
                manifest,
                "version: 1\nname: team\nrules: [{name: a, condition: => zone != north, applications: greeter}]"));
    Files.writeString(
        manifest,
        "version: 1\nrules: [{name: b, condition: => zone != east, services: '*.Greeter'}]");
    DynamicConfiguration config = cluster.configCentre(server.address(), "bundled");
    config.publishConfig(
        Revision.keyOf("team", team.revision()), Pointer.GROUP, Revision.textOf(team));
    config.publishConfig(
        "bundle.team", Pointer.GROUP, Pointer.to("team", team.revision()).toJson());
    System.setProperty("routebox.bundles", "team, file:" + folder);
    System.setProperty("routebox.cache", copies.toString());
    Greeter first =
        cluster.<Greeter>consumer("FORCE_APPLICATION", false, centreAt(server, "bundled")).get();
    assertThat(Cluster.reached(() -> first.find(""))).containsExactly("west");

    ApplicationModel running = references.get(0).getApplicationModel();
    assertThat(RouteboxStatus.ofAll(List.of(running)).problems()).isEmpty();
    server.stop();
    BooleanSupplier noticed =
        () ->
            RouteboxStatus.ofAll(List.of(running))
                .problems()
                .equals(List.of("the source team is away"));
    // It takes a probe and its time-out, which can outlast one wait.
    await(noticed);
    assertThat(await(noticed)).isTrue();
    Greeter second =
        cluster.<Greeter>consumer("FORCE_INTERFACE", false, centreAt(server, "bundled")).get();
    assertThat(Cluster.reached(() -> second.find(""))).containsExactly("west");
    assertThat(Logged.LINES)
        .anyMatch(line -> line.contains("revision " + team.revision() + " stays in force"));

    server.restart();
    assertThat(
            await(
                () ->
                    config.publishConfig(
                        "bundle.team", Pointer.GROUP, Pointer.to("team", null).toJson())))
        .isTrue();
    awaitReaches(() -> first.find(""), "west", "north");
    awaitReaches(() -> second.find(""), "west", "north");
  }

  @Test
  void callsAreCapturedWithoutRulesAndTheirSpansNameTheRulesThatNarrowedThem(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("calls.jsonl");
    System.setProperty("routebox.capture.file", file.toString());
    System.setProperty("routebox.capture.fields", "method, arguments[0]");
    System.setProperty("routebox.capture.share", "1");
    Greeter greeter = consumer("FORCE_INTERFACE", Greeter.class);
    greeter.find("first");
    assertThat(await(() -> file.toFile().length() > 0)).isTrue();
    assertThat(Files.readAllLines(file))
        .containsExactly("{\"method\":\"find\",\"arguments\":[\"first\"]}");

    register("condition", "=> zone != north", "&name=near&priority=2");
    register("condition", "=> port != 1", "&name=idle");
    register("condition", "arguments[0] = west => zone = west", "&name=pinned");
    awaitReaches(() -> greeter.find("west"), "west");
    awaitReaches(() -> greeter.find(""), "east", "west");
    ObservationRegistry observations = ObservationRegistry.create();
    observations.observationConfig().observationHandler(context -> true);
    Map.of("west", "near, pinned", "", "near")
        .forEach(
            (zone, rules) -> {
              Observation span = Observation.createNotStarted("call", observations);
              span.observe(() -> greeter.find(zone));
              assertThat(span.getContext().getHighCardinalityKeyValue("routebox.rules").getValue())
                  .isEqualTo(rules);
            });
  }

  @Test
  void readsGenericCallsAndObjectAttachments() {
    GenericService service = consumer("FORCE_INTERFACE", GenericService.class);
    cluster.publishScript(
        "javascript",
        "invocation.methodName == 'find' && invocation.parameterTypes[0] == 'java.lang.String' ? "
            + IN_ZONE.formatted(
                "(context.getObjectAttachment('hint')?.zone ?? invocation.arguments[0])")
            + " : []");
    Supplier<String> find =
        () ->
            (String)
                service.$invoke("find", new String[] {"java.lang.String"}, new Object[] {"west"});
    awaitReaches(find, "west");
    awaitReaches(
        () -> {
          RpcContext.getClientAttachment()
              .setObjectAttachment("hint", new HashMap<>(Map.of("zone", "east")));
          return find.get();
        },
        "east");
  }

  @Test
  void policyComesFromTheConsumerAndNeverFromTheConfigCentre(@TempDir Path folder)
      throws IOException {
    Path policy =
        Files.writeString(
            folder.resolve("policy.yaml"),
            "version: 1\naccessors: [" + Greeter.class.getName() + ".Order.getOrgId]");
    cluster.config.publishConfig(
        "dubbo.properties",
        "dubbo",
        "routebox.policy="
            + policy
            + "\ndubbo.consumer.parameters=[{routebox.policy:"
            + policy
            + "}]");
    cluster.publishScript(
        "javascript",
        IN_ZONE.formatted("(invocation.arguments[0].getOrgId() == 7 ? 'north' : 'east')"));
    Greeter remote = consumer("FORCE_INTERFACE", Greeter.class);
    assertThat(
            references
                .get(0)
                .getApplicationModel()
                .modelEnvironment()
                .getConfiguration()
                .getString("routebox.policy"))
        .isEqualTo(policy.toString());
    awaitReaches(() -> remote.save(new Greeter.Order(7)), "east", "west", "north");
    assertThat(Events.seen(AuditEvent.Type.DENIED, "getOrgId")).isTrue();

    System.setProperty("routebox.policy", policy.toString());
    Greeter local = consumer("FORCE_INTERFACE", Greeter.class);
    awaitReaches(() -> local.save(new Greeter.Order(7)), "north");
    awaitReaches(() -> local.save(new Greeter.Order(8)), "east");
  }

  @Test
  void badPolicyStopsTheStart() {
    System.setProperty("routebox.policy", "strikt");
    assertThatThrownBy(() -> consumer("FORCE_INTERFACE", Greeter.class))
        .hasStackTraceContaining("did you mean 'strict'");
  }

  @Test
  void unapprovedUpdateLeavesTheApprovedVersionInForce(@TempDir Path folder) throws IOException {
    String approved = IN_ZONE.formatted("'west'");
    Files.writeString(
        folder.resolve("approved.yaml"),
        new Approvals(Map.of(Rule.script("js", approved).hash(), "")).toYaml());
    System.setProperty(
        "routebox.policy",
        Files.writeString(folder.resolve("policy.yaml"), "version: 1\napprovals: approved.yaml")
            .toString());
    Supplier<String> find = finder("FORCE_APPLICATION");
    cluster.publishScript("javascript", approved);
    awaitReaches(find, "west");
    cluster.publishScript("javascript", IN_ZONE.formatted("'east'"));
    assertThat(await(() -> Events.seen(AuditEvent.Type.REFUSED, "not approved"))).isTrue();
    awaitReaches(find, "west");
  }

  @Test
  void worksBesideDubbosOwnRoutersAndShowsInTheSnapshot() {
    Supplier<String> find = finder("FORCE_INTERFACE");
    ServiceConfig<Greeter> tagged =
        cluster.provider("tagged", "dubbo", Map.of("zone", "south", "dubbo.tag", "blue"));
    cluster.config.publishConfig(
        "web.condition-router",
        "dubbo",
        "configVersion: v3.0\nscope: application\nkey: web\nenabled: true\nconditions: ['=> zone != east']");
    awaitReaches(find, "west", "north");
    String script = "invokers.length > 1 ? " + IN_ZONE.formatted("'west'") + " : invokers";
    cluster.publishScript("javascript", script);
    awaitReaches(find, "west");
    awaitReaches(
        () -> {
          RpcContext.getClientAttachment().setAttachment("dubbo.tag", "blue");
          return find.get();
        },
        "tagged");

    @SuppressWarnings("unchecked")
    AbstractDirectory<Greeter> directory =
        (AbstractDirectory<Greeter>)
            ((ClusterInvoker<Greeter>) references.get(0).getInvoker()).getDirectory();
    URL url = directory.getConsumerUrl();
    Invocation call =
        new RpcInvocation(
            null,
            "find",
            Cluster.SERVICE,
            "",
            new Class<?>[] {String.class},
            new Object[] {"west"});
    BitList<Invoker<Greeter>> all = directory.getValidInvokers();
    assertThat(
            directory
                .getRouterChain()
                .getSingleChain(url, all, call)
                .buildRouterSnapshot(url, all, call)
                .toString())
        .contains("RouteboxStateRouter", Rule.script("js", script).hash() + " applied, removed 1");
    tagged.unexport();
  }
}
