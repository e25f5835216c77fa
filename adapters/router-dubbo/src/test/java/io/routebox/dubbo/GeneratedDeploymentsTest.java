package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.dubbo.Deployment.Export;
import io.routebox.dubbo.internal.routing.ApplicationRouting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Changes generated deployments step by step, and holds every reference's traffic to a plain model.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
final class GeneratedDeploymentsTest {
  private static final List<String> LANES = List.of("red", "green", "blue");
  private static final List<String> APPLICATIONS = List.of("alpha", "beta");
  private static final List<String> DISCOVERY =
      List.of("FORCE_INTERFACE", "FORCE_APPLICATION", "APPLICATION_FIRST");
  private static final int STEPS = 24;

  private record Key(Class<? extends Services> type, String group, String version) {}

  private record Reference(Key key, ReferenceConfig<Services> config) {}

  /** Keeps one lane, or all but one. Either for a service, or for an application's services. */
  private record LaneRule(Object target, int priority, boolean keeps, String lane) {
    String condition() {
      return "=> lane " + (keeps ? "= " : "!= ") + lane;
    }

    String script() {
      return "invokers.filter(p => p.url.getParameter('lane') "
          + (keeps ? "==" : "!=")
          + " '"
          + lane
          + "')";
    }
  }

  private Cluster cluster;
  private Random random;
  private Deployment deployment;
  private final List<ModuleModel> modules = new ArrayList<>();
  private final List<Reference> references = new ArrayList<>();
  private final Map<LaneRule, Runnable> rules = new LinkedHashMap<>();

  @BeforeAll
  void start() throws Exception {
    cluster = new Cluster();
  }

  @AfterAll
  void stop() throws IOException {
    cluster.close();
  }

  /** More of them: {@code -Ddeployments=20}. */
  static IntStream seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("deployments", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void trafficFollowsTheModel(int seed) {
    random = new Random(seed * 7919L);
    deployment = new Deployment(cluster, "deployment" + seed, exports());
    modules.clear();
    references.clear();
    rules.clear();
    modules.add(deployment.consumer.getDefaultModule());
    List<String> history = new ArrayList<>();
    for (int step = 1; step <= STEPS; step++) {
      history.add(change(step));
      references.forEach(
          reference ->
              deployment.assertReaches(reference.config(), model(reference.key()), history));
    }
    Collections.shuffle(references, random);
    references.forEach(reference -> reference.config().destroy());
    assertThat(deployment.census()).isEqualTo(new ApplicationRouting.Census(0, 0, 0));
    assertThat(deployment.subscriptions()).isZero();
  }

  private List<Export> exports() {
    List<Key> keys = new ArrayList<>(List.of(new Key(Services.Plain.class, "", "")));
    for (String group : List.of("a", "b", "c")) {
      keys.add(new Key(Services.Grouped.class, group, ""));
    }
    for (String group : List.of("a", "b")) {
      List.of("1.0", "2.0")
          .forEach(version -> keys.add(new Key(Services.Versioned.class, group, version)));
    }
    List<Export> exports = new ArrayList<>();
    for (int instance = 0; instance < 4; instance++) {
      for (Key key : keys) {
        if (instance < 2 || random.nextInt(4) > 0) {
          exports.add(
              new Export(
                  APPLICATIONS.get(instance / 3),
                  "p" + instance,
                  key.type(),
                  key.group(),
                  key.version(),
                  any(LANES)));
        }
      }
    }
    return exports;
  }

  private <T> T any(Collection<T> choices) {
    return List.copyOf(choices).get(random.nextInt(choices.size()));
  }

  private Key anyKey() {
    Export export = any(deployment.exports.keySet());
    return new Key(export.type(), export.group(), export.version());
  }

  private String change(int step) {
    int choice = references.size() < 3 ? 0 : random.nextInt(12);
    if (choice < 2) {
      return refer();
    }
    if (choice == 2) {
      Reference gone = references.remove(random.nextInt(references.size()));
      gone.config().destroy();
      return "destroy " + gone.key();
    }
    if (choice == 3 && modules.size() > 1) {
      ModuleModel gone = modules.remove(1 + random.nextInt(modules.size() - 1));
      references.removeIf(reference -> reference.config().getScopeModel() == gone);
      gone.destroy();
      return "destroy a module";
    }
    if (choice <= 5 && !rules.isEmpty()) {
      LaneRule gone = any(rules.keySet());
      rules.remove(gone).run();
      return "remove " + gone;
    }
    return choice <= 9 ? registerRule(step) : publishScript(step);
  }

  private String refer() {
    Key real = anyKey();
    Key key =
        new Key(
            real.type(),
            real.group().isEmpty() ? "" : any(List.of(real.group(), real.group(), "*", "a,b")),
            real.version().isEmpty() ? "" : any(List.of(real.version(), "*")));
    if (random.nextInt(3) == 0) {
      modules.add(deployment.newModule());
    }
    String discovery = any(DISCOVERY);
    references.add(
        new Reference(
            key,
            deployment.refer(
                any(modules),
                key.type(),
                key.group(),
                key.version(),
                Map.of("migration.step", discovery))));
    return "refer " + key + " by " + discovery;
  }

  private String registerRule(int priority) {
    // Most rules should meet a reference.
    Key wanted = any(references).key();
    Key key =
        Stream.generate(this::anyKey)
            .limit(20)
            .filter(one -> matches(wanted, one.type(), one.group(), one.version()))
            .findFirst()
            .orElseGet(this::anyKey);
    LaneRule rule = new LaneRule(key, priority, random.nextBoolean(), any(LANES));
    boolean script = random.nextBoolean();
    URL url =
        deployment.register(
            key.type(),
            script ? "script" : "condition",
            script ? rule.script() : rule.condition(),
            "&priority="
                + priority
                + (key.group().isEmpty() ? "" : "&group=" + key.group())
                + (key.version().isEmpty() ? "" : "&version=" + key.version()));
    rules.put(rule, () -> deployment.registry.unregister(url));
    return "register " + rule;
  }

  private String publishScript(int priority) {
    String application = any(APPLICATIONS);
    LaneRule rule = new LaneRule(application, priority, random.nextBoolean(), any(LANES));
    deployment.publishScript(application, "javascript", priority, rule.script());
    rules.keySet().removeIf(old -> old.target().equals(application));
    rules.put(rule, () -> deployment.removeScript(application));
    return "publish " + rule;
  }

  private static boolean matches(Key asked, Class<?> type, String group, String version) {
    return asked.type() == type
        && (asked.group().equals("*") || List.of(asked.group().split(",")).contains(group))
        && (asked.version().equals("*") || asked.version().equals(version));
  }

  /**
   * Each group's providers go through the rules by descending priority. An empty result is void.
   */
  private List<Export> model(Key asked) {
    List<Export> all =
        deployment.exports.keySet().stream()
            .filter(one -> matches(asked, one.type(), one.group(), one.version()))
            .toList();
    List<Export> reached = new ArrayList<>();
    for (List<Export> left : all.stream().collect(Collectors.groupingBy(Export::group)).values()) {
      String group = left.get(0).group();
      for (LaneRule rule :
          rules.keySet().stream().sorted(Comparator.comparing(one -> -one.priority())).toList()) {
        boolean applies =
            rule.target() instanceof Key key
                ? matches(asked, key.type(), key.group(), key.version())
                    && key.group().equals(group)
                : all.stream().anyMatch(one -> one.application().equals(rule.target()));
        List<Export> kept =
            left.stream().filter(one -> one.lane().equals(rule.lane()) == rule.keeps()).toList();
        left = applies && !kept.isEmpty() ? kept : left;
      }
      reached.addAll(left);
    }
    return reached;
  }
}
