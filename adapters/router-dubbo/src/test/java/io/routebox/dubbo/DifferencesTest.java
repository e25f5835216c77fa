package io.routebox.dubbo;

import static io.routebox.dubbo.Chains.call;
import static io.routebox.dubbo.Cluster.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.AuditEvent;
import io.routebox.document.Text;
import io.routebox.dubbo.internal.feed.RuleUrlFeed;
import io.routebox.dubbo.internal.routing.RouteboxStateRouter;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.router.condition.ConditionStateRouter;
import org.apache.dubbo.rpc.cluster.router.script.config.AppScriptStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.StateRouter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each row of the manual's table of differences, on Dubbo's own routers and on Routebox. */
final class DifferencesTest {
  private static final List<Integer> ALL = List.of(1, 2, 3);
  private static final String PORT =
      "var kept = new java.util.ArrayList(); for (var i = 0; i < invokers.size(); i++) { var p = invokers.get(i); if (%s) kept.add(p) } kept";

  private final Chains chains = new Chains();
  private final BitList<Invoker<Object>> providers =
      chains.providers(
          "1?application=shop&site=a&rank=x&password=secret&zone=west",
          "2?application=shop&site=consumer.b&rank=7",
          "3?application=depot");

  @AfterEach
  void close() {
    chains.close();
    Events.clear();
    System.clearProperty("routebox.policy");
  }

  private static URL rule(String scheme, String text, String settings) {
    return Cluster.rule(scheme, text, settings).setPath("Shop");
  }

  private List<Integer> routebox(Invocation call, URL... rules) {
    RouteboxStateRouter<Object> router = new RouteboxStateRouter<>(chains.consumer);
    router
        .standAlone()
        .setRules("", Stream.of(rules).map(url -> Rule.parse(url.toFullString())).toList());
    router.notify(providers);
    try {
      return chains.route(router, providers, call);
    } finally {
      router.stop();
    }
  }

  private List<Integer> dubbo(Invocation call, URL rule) {
    return chains.route(
        new ConditionStateRouter<>(rule.setScopeModel(chains.consumer.getScopeModel())),
        providers,
        call);
  }

  private void conditionGives(
      String text, Invocation call, List<Integer> inDubbo, List<Integer> here) {
    URL rule = rule("condition", text, "&force=true");
    assertThat(dubbo(call, rule)).as("Dubbo on %s", text).isEqualTo(inDubbo);
    assertThat(routebox(call, rule)).as("Routebox on %s", text).isEqualTo(here);
  }

  private void publish(String application, String script) {
    chains.publish(application + ".script-router", "type: nashorn\nscript: " + Text.quoted(script));
  }

  private Supplier<List<Integer>> following(StateRouter<Object> router) {
    router.notify(providers);
    return () -> chains.route(router, providers, call("find"));
  }

  private Supplier<List<Integer>> stock() {
    return following(new AppScriptStateRouter<>(chains.consumer));
  }

  private Supplier<List<Integer>> sandboxed() {
    return following(new SandboxedRouterFactory().getRouter(Object.class, chains.consumer));
  }

  private void scriptGives(String script, List<Integer> inDubbo, List<Integer> here) {
    publish("shop", script);
    assertThat(stock().get()).as("Dubbo").isEqualTo(inDubbo);
    assertThat(sandboxed().get()).as("Routebox").isEqualTo(here);
  }

  @Test
  void everyRowHasItsTest() throws IOException {
    String page = Files.readString(Path.of("../../docs/dubbo.md"));
    assertThat(
            page.substring(page.indexOf("## Differences from Dubbo"))
                .lines()
                .filter(line -> line.matches("\\| [^|-].*"))
                .map(line -> line.split(" ?\\| ", -1)[1]))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(getClass().getDeclaredMethods())
                .map((Method test) -> test.getAnnotation(DisplayName.class))
                .filter(Objects::nonNull)
                .map(DisplayName::value)
                .toList());
  }

  @Test
  @DisplayName("Rule URLs")
  void ruleUrls() throws IOException {
    try (InputStream factories =
        RouterFactory.class.getResourceAsStream(
            "/META-INF/dubbo/internal/" + RouterFactory.class.getName())) {
      assertThat(factories == null ? "" : new String(factories.readAllBytes(), UTF_8))
          .doesNotContain("condition", "script");
    }
    assertThat(routebox(call("find"), rule("condition", "=> port = 2", ""))).containsExactly(2);
  }

  @Test
  @DisplayName("A rule URL's host")
  void host() {
    URL rule = rule("condition", "=> port = 2", "");
    assertThat(dubbo(call("find"), rule.setHost("10.0.0.8"))).containsExactly(2);
    assertThat(routebox(call("find"), rule.setHost("10.0.0.8"))).isEqualTo(ALL);
    assertThat(routebox(call("find"), rule.setHost("10.0.0.9"))).containsExactly(2);
  }

  /** Dubbo 2 is not at hand, here and in the next test. */
  @Test
  @DisplayName("`priority`")
  void priority() {
    assertThat(
            routebox(
                call("find"),
                rule("condition", "=> port = 1", "&priority=1"),
                rule("condition", "=> port = 2", "&priority=2")))
        .containsExactly(2);
  }

  @Test
  @DisplayName("`runtime=false`")
  void runtime() {
    assertThat(
            routebox(
                call("find", 7),
                rule("condition", "arguments[0] = 7 => port = 2", "&runtime=false")))
        .containsExactly(2);
  }

  @Test
  @DisplayName("`function route(…) {…} (…);`")
  void guidesForm() {
    scriptGives(
        "function route(invokers) { return [invokers.get(1)] } (invokers);", ALL, List.of(2));
  }

  @Test
  @DisplayName("A script's empty result")
  void emptyResult() {
    scriptGives("new java.util.ArrayList()", List.of(), ALL);
  }

  @Test
  @DisplayName("Anything but providers in a script's result")
  void foreignResult() {
    scriptGives(PORT.formatted("i == 1") + ".add('text'); kept", List.of(2), ALL);
    assertThat(Events.seen(AuditEvent.Type.FAILED, "not one of invokers")).isTrue();
  }

  @Test
  @DisplayName("What a script can do")
  void abilities() {
    scriptGives(PORT.formatted("p.getClass().getName() != '' && i == 1"), List.of(2), ALL);
    assertThat(Events.ALL).anyMatch(event -> event.message().contains("getClass"));
  }

  @Test
  @DisplayName("A refused update")
  void refusedUpdate() {
    publish("shop", PORT.formatted("i == 1"));
    Supplier<List<Integer>> stock = stock();
    Supplier<List<Integer>> sandboxed = sandboxed();
    assertThat(sandboxed.get()).isEqualTo(stock.get()).containsExactly(2);
    publish("shop", "(");
    assertThat(await(() -> Events.seen(AuditEvent.Type.REFUSED, "last good version"))).isTrue();
    assertThat(stock.get()).isEqualTo(ALL);
    assertThat(sandboxed.get()).containsExactly(2);
  }

  @Test
  @DisplayName("Deleting a YAML script rule")
  void deletion() {
    publish("shop", PORT.formatted("i == 1"));
    Supplier<List<Integer>> stock = stock();
    Supplier<List<Integer>> sandboxed = sandboxed();
    assertThat(sandboxed.get()).containsExactly(2);
    chains.publish("shop.script-router", null);
    assertThatThrownBy(stock::get).isInstanceOf(NullPointerException.class);
    assertThat(await(() -> sandboxed.get().equals(ALL))).isTrue();
  }

  @Test
  @DisplayName("A malformed update with `enabled: false`")
  void malformedOff() {
    publish("shop", PORT.formatted("i == 1"));
    Supplier<List<Integer>> stock = stock();
    Supplier<List<Integer>> sandboxed = sandboxed();
    assertThat(sandboxed.get()).containsExactly(2);
    chains.publish("shop.script-router", "enabled: false\nscript: [");
    assertThat(stock.get()).containsExactly(2);
    assertThat(await(() -> sandboxed.get().equals(ALL))).isTrue();
  }

  @Test
  @DisplayName("A service with several provider applications")
  void applications() {
    publish("depot", PORT.formatted("p.getUrl().getPort() != 2"));
    scriptGives(PORT.formatted("p.getUrl().getPort() != 1"), List.of(2, 3), List.of(3));
  }

  @Test
  @DisplayName("A provider's parameters")
  void parameters() {
    scriptGives(PORT.formatted("p.getUrl().getParameter('zone') == 'west'"), List.of(), List.of(1));
  }

  @Test
  @DisplayName("Parameters that look like credentials")
  void credentials() {
    scriptGives(
        PORT.formatted("i < 2 && p.getUrl().getParameter('password') == null"),
        List.of(2),
        List.of(1, 2));
  }

  @Test
  @DisplayName("`getIp()`")
  void ip() {
    scriptGives(
        PORT.formatted("i == (p.getUrl().getIp() == 'localhost' ? 0 : 1)"), List.of(2), List.of(1));
  }

  @Test
  @DisplayName("A missing parameter or attachment")
  void missing() {
    conditionGives("=> site != a", call("find"), List.of(2), List.of(2, 3));
    conditionGives("arguments[3] != 1 => port = 2", call("find", 1), List.of(2), List.of(2));
    conditionGives("attachments[user] != 1 => port = 2", call("find"), ALL, List.of(2));
  }

  @Test
  @DisplayName("An argument of your own class, in a condition")
  void objects() {
    conditionGives(
        "arguments[0] = io.routebox.* => port = 2",
        call("find", new Greeter.Order(7)),
        List.of(2),
        ALL);
    assertThat(Events.seen(AuditEvent.Type.DENIED, "cannot be read as text")).isTrue();
  }

  @Test
  @DisplayName("`arguments[0].name`")
  void field() {
    conditionGives(
        "arguments[0].sku = 42 => port = 2", call("find", Map.of("sku", 42)), ALL, List.of(2));
    conditionGives("arguments[0].sku = 42 => port = 2", call("find", 42), List.of(2), List.of(2));
  }

  @Test
  @DisplayName("`consumer.` and `provider.`")
  void prefixes() {
    conditionGives("=> provider.site = consumer.b", call("find"), List.of(), List.of(2));
  }

  @Test
  @DisplayName("A range against something that is no integer")
  void rangeOfText() {
    conditionGives("=> rank = 0~9", call("find"), List.of(1, 2), List.of(2));
  }

  @Test
  @DisplayName("`1~`")
  void openRange() {
    conditionGives("=> rank = 1~", call("find"), List.of(1, 2), List.of(2));
  }

  @Test
  @DisplayName("`$key` on the left")
  void referenceOnTheLeft() {
    conditionGives("arguments[0] = $zone => port = 2", call("find", "east"), ALL, List.of(2));
  }

  @Test
  @DisplayName("A dot in an attachment's name")
  void dottedAttachment() {
    RpcInvocation call = call("find");
    call.setAttachment("user.id", "7");
    conditionGives("attachments[user.id] = 7 => port = 2", call, ALL, List.of(2));
  }

  @Test
  @DisplayName("Two stars, or a key without a test")
  void looseSyntax() {
    conditionGives("=> site = *a*", call("find"), List.of(), ALL);
    conditionGives("=> site", call("find"), List.of(), ALL);
    assertThat(Events.ALL).filteredOn(event -> event.message().startsWith("syntax")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"skip", "block"})
  void listThatWasNeverAnnouncedIsReported(String onFailure, @TempDir Path folder)
      throws IOException {
    System.setProperty(
        "routebox.policy",
        Files.writeString(folder.resolve("p.yaml"), "version: 1\nonFailure: " + onFailure)
            .toString());
    assertThat(
            chains.route(
                new SandboxedRouterFactory().getRouter(Object.class, chains.consumer),
                providers,
                call("find")))
        .isEqualTo(onFailure.equals("skip") ? ALL : List.of());
    assertThat(Logged.LINES)
        .anyMatch(line -> line.contains("Shop") && line.contains("never announced"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"nacos://127.0.0.1:1", "service-discovery-registry://127.0.0.1:1?registry=nacos"})
  void nacosIsNotAskedForRuleUrls(String registry) {
    List<String> said = new ArrayList<>();
    new RuleUrlFeed(chains.consumer, rules -> said.add("rules"))
        .follow(URL.valueOf(registry), said::add);
    assertThat(said).singleElement().asString().contains("Nacos cannot carry rule URLs");
  }
}
