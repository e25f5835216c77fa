package io.routebox.dubbo;

import static io.routebox.dubbo.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.AuditEvent;
import io.routebox.Outcome;
import io.routebox.dubbo.Deployment.Export;
import io.routebox.dubbo.internal.routing.ApplicationRouting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What real consumers do beyond referring to one service. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
final class RealConsumerTest {
  private static final String RED = "invokers.filter(p => p.url.getParameter('lane') == 'red')";

  private final List<Runnable> undo = new ArrayList<>();
  private Cluster cluster;
  private Deployment deployment;

  @BeforeAll
  void start() throws Exception {
    cluster = new Cluster();
    List<Export> exports = new ArrayList<>();
    for (String instance : List.of("one", "two")) {
      String lane = instance.equals("one") ? "red" : "blue";
      String other = instance.equals("one") ? "blue" : "red";
      exports.add(new Export("shop", instance, Services.Plain.class, "", "", lane));
      exports.add(new Export("shop", instance, Services.Grouped.class, "a", "", lane));
      exports.add(new Export("shop", instance, Services.Grouped.class, "b", "", other));
      exports.add(new Export("shop", instance, Services.Versioned.class, "a", "1.0", lane));
      exports.add(new Export("shop", instance, Services.Versioned.class, "a", "2.0", other));
      exports.add(new Export("shop", instance, Services.Versioned.class, "b", "1.0", "green"));
    }
    deployment = new Deployment(cluster, "real", exports);
  }

  @AfterEach
  void reset() {
    Events.COMPILING.set(null);
    undo.forEach(Runnable::run);
    undo.clear();
    deployment.removeScript("shop");
    Events.clear();
  }

  @AfterAll
  void stop() throws IOException {
    cluster.close();
  }

  private ReferenceConfig<Services> refer(
      Class<? extends Services> type, String group, String version, String step, String... more) {
    Map<String, String> parameters = new HashMap<>(Map.of("migration.step", step, "zone", "red"));
    Stream.of(more).forEach(router -> parameters.put("router", router));
    ReferenceConfig<Services> reference =
        deployment.refer(deployment.consumer.getDefaultModule(), type, group, version, parameters);
    undo.add(reference::destroy);
    return reference;
  }

  private void register(Class<?> type, String scheme, String text, String settings) {
    URL url = deployment.register(type, scheme, text, settings);
    undo.add(() -> deployment.registry.unregister(url));
  }

  /** Another entry for a running provider, which the registry can add and drop at once. */
  private URL twinOf(Class<?> type, String group, String instance, String... parameters) {
    return deployment.exports.entrySet().stream()
        .filter(
            entry ->
                entry.getKey().type() == type
                    && entry.getKey().group().equals(group)
                    && entry.getKey().instance().equals(instance))
        .findFirst()
        .map(
            entry ->
                URL.valueOf(entry.getValue().getExportedUrls().get(0).toFullString())
                    .addParameters(parameters))
        .orElseThrow();
  }

  private static int providersOf(ReferenceConfig<?> reference) {
    return ((ClusterInvoker<?>) reference.getInvoker()).getDirectory().getAllInvokers().size();
  }

  @Test
  void refreshesOfSeveralGroupsLeaveNothingBehind() {
    ReferenceConfig<Services> reference = refer(Services.Grouped.class, "*", "", "FORCE_INTERFACE");
    register(Services.Grouped.class, "condition", "=> lane = red", "&group=a");
    deployment.assertReaches(
        reference, export -> export.group().equals("b") || export.lane().equals("red"));
    ApplicationRouting.Census before = deployment.census();
    Directory<?> directory = ((ClusterInvoker<?>) reference.getInvoker()).getDirectory();
    URL twin = twinOf(Services.Grouped.class, "b", "one", "twin", "true");
    for (int i = 0; i < 10; i++) {
      for (Consumer<URL> change :
          List.<Consumer<URL>>of(deployment.registry::register, deployment.registry::unregister)) {
        Object old = directory.getAllInvokers().get(0);
        change.accept(twin);
        assertThat(await(() -> directory.getAllInvokers().get(0) != old)).isTrue();
      }
    }
    assertThat(deployment.census())
        .isEqualTo(before)
        .isEqualTo(new ApplicationRouting.Census(1, 2, 2));
    assertThat(deployment.subscriptions()).isEqualTo(1);
    deployment.assertReaches(
        reference, export -> export.group().equals("b") || export.lane().equals("red"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORCE_INTERFACE", "FORCE_APPLICATION"})
  void severalGroupsAreRoutedWhileOnlyOneHasProviders(String step) {
    register(Services.Grouped.class, "condition", "=> lane = blue", "&group=a");
    deployment.assertReaches(
        refer(Services.Grouped.class, "a,gone", "", step),
        export -> export.group().equals("a") && export.lane().equals("blue"));
  }

  @Test
  void anyVersionReadsEachServicesOwnParameters() {
    deployment.publishScript(
        "shop",
        "js",
        0,
        "invokers.filter(p => p.url.group == 'a' && p.url.version == '2.0' && p.url.getParameter('lane') == 'red')");
    deployment.assertReaches(
        refer(Services.Versioned.class, "a", "*", "FORCE_APPLICATION"),
        export -> export.version().equals("2.0") && export.lane().equals("red"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORCE_INTERFACE", "FORCE_APPLICATION"})
  void overridesOfTheConsumerReachRules(String step) {
    String group = step.equals("FORCE_INTERFACE") ? "a" : "b";
    ReferenceConfig<Services> reference = refer(Services.Grouped.class, group, "", step);
    register(Services.Grouped.class, "condition", "=> lane = $zone", "&group=" + group);
    deployment.assertReaches(
        reference, export -> export.group().equals(group) && export.lane().equals("red"));
    undo.add(() -> deployment.config.removeConfig("web.configurators", "dubbo"));
    deployment.config.publishConfig(
        "web.configurators",
        "dubbo",
        "configVersion: v3.0\nscope: application\nkey: web\nconfigs:\n- {side: consumer, parameters: {zone: blue}}");
    deployment.assertReaches(
        reference, export -> export.group().equals(group) && export.lane().equals("blue"));
    deployment.config.removeConfig("web.configurators", "dubbo");
    deployment.assertReaches(
        reference, export -> export.group().equals(group) && export.lane().equals("red"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void providersChangeWhileARuleCompiles(boolean asUrl) {
    ReferenceConfig<Services> reference = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    URL twin = twinOf(Services.Plain.class, "", "two", "twin", "true");
    deployment.registry.register(twin);
    assertThat(await(() -> providersOf(reference) == 3)).isTrue();

    Events.Hold hold = Events.holdNextLoad();
    if (asUrl) {
      register(Services.Plain.class, "script", RED, "");
    } else {
      deployment.publishScript("shop", "js", 0, RED);
    }
    try (hold) {
      assertThat(await(hold::reached)).isTrue();
      deployment.registry.unregister(twin);
      assertThat(await(() -> providersOf(reference) == 2)).isTrue();
    }
    deployment.assertReaches(reference, export -> export.lane().equals("red"));
  }

  @Test
  void callsWaitForTheRulesThatLateProvidersBring() {
    deployment.publishScript("shop", "js", 0, RED.replace("'red'", "'blue'"));
    ReferenceConfig<Services> reference =
        refer(Services.Grouped.class, "late", "", "FORCE_INTERFACE");
    URL twin = twinOf(Services.Grouped.class, "a", "one", "group", "late");
    undo.add(() -> deployment.registry.unregister(twin));
    Directory<?> directory = ((ClusterInvoker<?>) reference.getInvoker()).getDirectory();
    CompletableFuture<List<?>> listed;
    try (Events.Hold hold = Events.holdNextLoad()) {
      deployment.registry.register(twin);
      assertThat(await(() -> hold.reached() && providersOf(reference) == 1)).isTrue();
      CompletableFuture<Thread> caller = new CompletableFuture<>();
      listed =
          CompletableFuture.supplyAsync(
              () -> {
                caller.complete(Thread.currentThread());
                return directory.list(Chains.call("visit"));
              });
      assertThat(await(() -> caller.join().getState() == Thread.State.TIMED_WAITING)).isTrue();
      assertThat(listed).isNotDone();
    }
    listed.join();
    assertThat(Events.DECISIONS)
        .singleElement()
        .satisfies(
            decision -> assertThat(decision.rules().get(0).outcome()).isEqualTo(Outcome.VOIDED));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-script-app", "-default"})
  void oneReferenceCanLeaveRouteboxOutAlone(String router) {
    deployment.publishScript("shop", "js", 0, RED);
    ReferenceConfig<Services> routed = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    ReferenceConfig<Services> left =
        refer(Services.Grouped.class, "a", "", "FORCE_INTERFACE", router);
    deployment.assertReaches(left, export -> export.group().equals("a"));
    deployment.assertReaches(routed, export -> export.lane().equals("red"));
    assertThat(Logged.LINES)
        .anyMatch(
            line ->
                line.contains("router=" + router + " on a/")
                    && line.contains("no rule URL or script applies"));
  }

  @Test
  void movedScriptRouterStillRoutesOnceAndLeavesOthersRouted() {
    deployment.publishScript("shop", "js", 0, RED);
    ReferenceConfig<Services> first = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    ReferenceConfig<Services> moved =
        refer(Services.Grouped.class, "a", "", "FORCE_INTERFACE", "script-app,default");
    deployment.assertReaches(first, export -> export.lane().equals("red"));
    deployment.assertReaches(
        moved, export -> export.group().equals("a") && export.lane().equals("red"));
    Events.clear();
    moved.get().visit("");
    assertThat(Events.DECISIONS).hasSize(1);
  }

  @Test
  void referenceThatWouldCutOffOthersIsRefused() {
    deployment.publishScript("shop", "js", 0, RED);
    ReferenceConfig<Services> routed = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    assertThatThrownBy(
            () -> refer(Services.Grouped.class, "a", "", "FORCE_INTERFACE", "-default,app"))
        .hasMessageContaining("router=-default,app");
    deployment.assertReaches(routed, export -> export.lane().equals("red"));
  }

  @Test
  void callWithoutAProviderIsReportedOnce() {
    register(Services.Plain.class, "condition", "=> false", "");
    ReferenceConfig<Services> reference = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    Events.clear();
    assertThatThrownBy(() -> reference.get().visit(""))
        .hasMessageContaining("No provider available");
    assertThat(Logged.LINES).anyMatch(line -> line.contains("the rule blocks every call"));
    assertThat(Events.DECISIONS).hasSize(1);
  }

  @Test
  void adminsCopiesAndNamelessRulesAreReadAsDubboReadsThem() {
    ReferenceConfig<Services> reference = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    register(
        Services.Plain.class,
        "route",
        "=> false",
        "&router=condition&name=null&force=true&compatible_config=true");
    URL good =
        deployment.register(
            Services.Plain.class, "route", "=> lane = red", "&router=condition&name=null");
    deployment.assertReaches(reference, export -> export.lane().equals("red"));
    register(Services.Plain.class, "route", "= =>", "&router=condition&name=null");
    assertThat(await(() -> Events.seen(AuditEvent.Type.REFUSED, "expected a key"))).isTrue();
    deployment.registry.unregister(good);
    deployment.assertReaches(reference, export -> true);
  }

  @Test
  void brokenUpdateStillTurnsARuleOff() {
    ReferenceConfig<Services> reference = refer(Services.Plain.class, "", "", "FORCE_INTERFACE");
    for (String off :
        List.of(
            "enabled: off\nscript: invokers",
            "enabled: false\nscript: [",
            "priority: x\nenabled: no")) {
      deployment.publishScript("shop", "js", 0, RED);
      deployment.assertReaches(reference, export -> export.lane().equals("red"));
      deployment.config.publishConfig("realshop.script-router", "dubbo", off);
      deployment.assertReaches(reference, export -> true);
    }
  }
}
