package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.bundle.Bundles;
import io.routebox.bundle.ConfigCentre;
import io.routebox.internal.source.Pointer;
import io.routebox.internal.source.Revision;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routers of two services that follow bundles, with no Dubbo and a config centre in memory. */
final class BundlesTest {
  private static final List<String> PROVIDERS =
      List.of(
          "dubbo://10.0.0.1:1/S?zone=a&application=shop",
          "dubbo://10.0.0.2:1/S?zone=b&application=shop",
          "dubbo://[fd00::3]:1/S?zone=b&application=shop");

  private static final class Centre implements ConfigCentre {
    final Map<String, String> texts = new ConcurrentHashMap<>();
    final Map<String, Listener> listeners = new ConcurrentHashMap<>();
    volatile String failure;

    @Override
    public String id() {
      return "test";
    }

    @Override
    public void watch(String key, Listener listener) {
      listeners.put(key, listener);
      listener.accept(failure == null ? texts.get(key) : null, failure);
    }

    @Override
    public String read(String key) {
      return texts.get(key);
    }

    void put(String key, String text) {
      texts.compute(key, (unused, old) -> text);
      listeners.getOrDefault(key, (a, b) -> {}).accept(text, null);
    }
  }

  @TempDir Path folder;
  @TempDir Path copies;

  private final Centre centre = new Centre();
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private Fixture fixture;
  private Router<String> shop;
  private Router<String> stock;

  private void start(String policy, String... sources) {
    fixture = new Fixture(policy);
    Bundles bundles = Bundles.follow(List.of(sources), centre, copies);
    open.addAll(List.of(bundles, fixture));
    shop = routerOf("a.Shop", bundles);
    stock = routerOf("b.Stock", bundles);
  }

  private Router<String> routerOf(String service, Bundles bundles) {
    Router<String> router = fixture.routebox.router("consumer://10.0.0.9/" + service, url -> url);
    router.setProviders(PROVIDERS);
    router.follow(bundles);
    router.whenLoaded().join();
    return router;
  }

  @AfterEach
  void stop() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  private Bundle write(String... rules) throws IOException {
    Files.writeString(
        folder.resolve("routebox.yaml"), "version: 1\nrules: [" + String.join(", ", rules) + "]");
    return Bundle.read(folder);
  }

  private Pointer apply(String... rules) throws IOException {
    Bundle bundle = write(rules);
    centre.put(Revision.keyOf("default", bundle.revision()), Revision.textOf(bundle));
    return point(Pointer.to("default", bundle.revision()));
  }

  private Pointer point(Pointer pointer) {
    centre.put("bundle.default", pointer.toJson());
    return pointer;
  }

  private static String zone(String zone, String more) {
    return "{name: zone, condition: => zone = " + zone + more + "}";
  }

  private static String kept(Router<String> router) {
    return router.route(Call.of("find", 1)).indexes().toString();
  }

  private void await(String atShop, String atStock) {
    Fixture.await(() -> kept(shop).equals(atShop) && kept(stock).equals(atStock));
  }

  @Test
  void eachServiceGetsItsOwnRulesBesideThoseThatItIsGiven() throws IOException {
    apply(zone("a", ", services: ['a.*']"), "{name: other, script: bad, applications: [billing]}");
    start("", "default");
    assertThat(List.of(kept(shop), kept(stock))).containsExactly("{0}", "{0, 1, 2}");
    assertThat(stock.status().rules()).isEmpty();
    stock.setRules(List.of(Rule.condition("=> host != 10.0.0.2")));
    apply(zone("b", ", applications: [shop]"));
    await("{1, 2}", "{2}");
    assertThat(fixture.events).anyMatch(event -> event.message().startsWith("default/zone: "));
    centre.put("bundle.default", null);
    await("{0, 1, 2}", "{0, 2}");
  }

  @Test
  void anApplicationsRulesComeWithItsProviders() throws IOException {
    apply(zone("a", ", applications: [billing]"));
    start("", "default");
    shop.setProviders(PROVIDERS.stream().map(url -> url.replace("shop", "billing")).toList());
    shop.whenLoaded().join();
    assertThat(List.of(kept(shop), kept(stock))).containsExactly("{0}", "{0, 1, 2}");
  }

  @Test
  void theLastGoodVersionStandsInWhileTheOtherRulesMoveOn() throws IOException {
    apply("{name: pick, script: good, services: a.Shop}");
    start("", "default");
    apply("{name: pick, script: bad, services: ['a.*']}", zone("a", ", services: b.Stock"));
    await("{1}", "{0}");
    Fixture.await(() -> shop.status().rules().size() == 2);
    assertThat(shop.status().rules())
        .extracting(RuleStatus::state)
        .containsExactlyInAnyOrder(RuleStatus.State.STANDING_IN, RuleStatus.State.REFUSED);
    assertThat(kept(shop)).isEqualTo("{1}");
  }

  @Test
  void aRuleEndsAtItsTimeEvenInAnOldSnapshot() {
    start("onFailure: block");
    Instant end = Instant.now().plusMillis(600);
    shop.setRules(List.of(Rule.condition("=> zone = a").withUntil(end)));
    stock.setRules(List.of(Rule.script("js", "bad").withUntil(end)));
    Router.Snapshot<String> old = shop.snapshot();
    for (Instant now = Instant.now(); now.isBefore(end.plusMillis(20)); now = Instant.now()) {
      int left = old.route(Call.of("find")).selected().size();
      if (Instant.now().isBefore(end.minusMillis(1)) || !now.isBefore(end)) {
        assertThat(left).isEqualTo(now.isBefore(end) ? 1 : 3);
      }
    }
    assertThat(kept(stock)).isEqualTo("{0, 1, 2}");
    Fixture.await(
        () -> fixture.events.stream().anyMatch(event -> event.type() == AuditEvent.Type.REMOVED));
    assertThat(shop.status().rules().get(0).reason()).contains("ended at");
  }

  @Test
  void aDrainSparesACallsLastProvider() throws IOException {
    String revision =
        apply(zone("a", ", force: true, priority: -2147483647, services: a.Shop")).revision();
    start("", "default");
    Instant later = Instant.now().plusSeconds(600);
    point(
        new Pointer(
            "default",
            revision,
            Set.of(),
            Map.of("10.0.0.1", later, "[fd00::3]:1", later, "10.0.0.2:2", later)));
    await("{0}", "{1}");
    point(
        new Pointer(
            "default",
            revision,
            Set.of("zone"),
            Map.of("[fd00::3]", later, "10.0.0.2", Instant.now())));
    await("{0, 1}", "{0, 1}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "routebox-revision 2\nAAAA",
        "routebox-revision 1\nH4sI",
        "something else",
        "another",
        "missing"
      })
  void aRevisionThatCannotBeUsedLeavesTheLastGoodOneWhichCanStillBeDisabled(String text)
      throws IOException {
    apply(
        zone("a", ", services: a.Shop"),
        "{name: stock, condition: => zone = b, services: b.Stock}");
    start("", "default");
    String next = "0123456789abcdef";
    centre.put(
        Revision.keyOf("default", next),
        text.equals("missing") ? null : text.equals("another") ? Revision.textOf(write()) : text);
    point(new Pointer("default", next, Set.of("stock"), Map.of()));
    await("{0}", "{0, 1, 2}");
  }

  @Test
  void aRevisionThatComesAfterItsPointerIsFetched() throws IOException {
    Bundle late = write(zone("b", ""));
    point(Pointer.to("default", late.revision()));
    start("onFailure: block", "default");
    assertThat(kept(shop)).isEqualTo("{}");
    centre.put(Revision.keyOf("default", late.revision()), Revision.textOf(late));
    await("{1, 2}", "{1, 2}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"away", "{\"format\": 2}", "{\"format\": 1}", ""})
  void aConsumerStartsFromItsCopyWhileTheSourceIsOfNoUse(String pointer) throws Exception {
    String revision =
        apply(
                zone("a", ""),
                "{name: disabled, condition: =>}",
                "{name: pick, script: good, services: b.Stock, priority: 1, force: true}")
            .revision();
    point(new Pointer("default", revision, Set.of("disabled"), Map.of()));
    start("", "default");
    stop();
    centre.failure = pointer.equals("away") ? pointer : null;
    centre.texts.put("bundle.default", pointer);
    start("", "default");
    assertThat(List.of(kept(shop), kept(stock))).containsExactly("{0}", "{1}");
    stop();
    // What is on disk passes the policy like anything else.
    start("languages: [groovy]", "default");
    assertThat(kept(stock)).isEqualTo("{0}");
    assertThat(fixture.engine.compiled).isEmpty();
    apply(zone("b", ""));
    await("{1, 2}", "{1, 2}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCopyThatIsNewerOrCutShortIsNotUsed(boolean newer) throws Exception {
    apply(zone("a", ""));
    start("", "default");
    stop();
    try (Stream<Path> files = Files.list(copies)) {
      Path copy = files.findAny().orElseThrow();
      String text = Files.readString(copy);
      Files.writeString(
          copy,
          newer
              ? text.replace("routebox-copy 1", "routebox-copy 2")
              : text.substring(0, text.length() - 8));
    }
    centre.failure = "the centre is away";
    start("", "default");
    assertThat(shop.route(Call.of("find")).rules().get(0).error().orElseThrow().message())
        .contains("is unknown: the centre is away");
  }

  @Test
  void aFolderIsFollowedThroughEditsAndFaults() throws Exception {
    Files.writeString(folder.resolve("zone.rules"), "=> zone = a");
    write("{name: zone, file: zone.rules}");
    start("", "file:" + folder);
    assertThat(kept(shop)).isEqualTo("{0}");
    Files.writeString(folder.resolve("zone.rules"), "=> zone = b");
    await("{1, 2}", "{1, 2}");
    Fixture.await(
        () -> copies.toFile().list().length == 1 && copies.toFile().list()[0].endsWith(".bundle"));
    stop();
    Files.delete(folder.resolve("zone.rules"));
    start("", "file:" + folder);
    assertThat(kept(shop)).isEqualTo("{1, 2}");
    Files.writeString(folder.resolve("zone.rules"), "=> zone = a");
    await("{0}", "{0}");
  }

  @Test
  void theSettingNamesBundlesAndFolders() {
    Function<String, List<String>> sources =
        value -> Bundles.sourcesIn(new LocalSettings(key -> value));
    assertThat(sources.apply(null)).containsExactly("default");
    assertThat(sources.apply("none")).isEmpty();
    assertThat(sources.apply(" a , file:/etc/my rules,a"))
        .containsExactly("a", "file:/etc/my rules");
    assertThatThrownBy(() -> sources.apply("/etc/rules")).hasMessageContaining("file:FOLDER");
  }

  /** These texts are in users' registries and on their disks, so they never change. */
  @Test
  void theFirstFormatsStillOpen() {
    Pointer pointer =
        Pointer.parse(
            "test",
            "{\"format\": 1, \"bundle\": \"default\", \"revision\": \"5999fc874a68a4a7\", \"disabled\": [\"b\"], \"drains\": {\"10.0.0.7\": \"2027-03-01T18:00:00Z\"}, \"versions\": []}");
    Bundle bundle =
        Revision.parse(
            "test",
            "routebox-revision 1\nH4sIAAAAAAACA2NgYGBkYGBgT0lNSyzNKQEymYCYMRFIsBUnF2UWgIS4shLLEuE8saL80pLMvHS9nPz87NICDfUSdR0FQ00GiEnMiXpaDBDAChVihPJFjAyMzHUNjHUNDEMMLawMDIAoCiSfBCQ4k/PzUjJLMvPz0DnctnYKVfl5qQq2ColQk0AmshRn5BcwIAAjGpuxBMYwBKlOTSwuAQCtTqX97QAAAA==",
            "default",
            pointer.revision());
    assertThat(pointer.rulesOf(bundle))
        .extracting(Rule::text)
        .containsExactly("routing.lookup('t', 1)", "=> zone = a", "=> host != 10.0.0.7");
    assertThat(bundle.tables().get("t").rows()).isEqualTo(Map.of("1", "east"));
  }
}
