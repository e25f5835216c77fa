package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.cases.internal.Simulation;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.config.ReferenceConfig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Holds the command line's consumer to a live one, on generated sets of YAML conditions, YAML
 * scripts and rule URLs.
 */
@Tag("long")
final class AsLiveTest {
  private static final List<String> LANES = List.of("red", "green", "blue", "red");
  private static final String SERVICE = Services.Plain.class.getName();

  private final Random random = new Random(Long.getLong("seed", 1));

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String condition() {
    return any(
            "",
            "",
            "method = visit",
            "method != visit",
            "arguments[0] = check*",
            "attachments[absent] != x")
        + " => "
        + any(
            "lane = red",
            "lane = green,blue",
            "lane != red",
            "instance != p0",
            "instance = p1,p3",
            "absent != x",
            "lane = none");
  }

  private String settings() {
    return "configVersion: v3.0\nenabled: true\nruntime: true\npriority: "
        + random.nextInt(9)
        + "\n";
  }

  @Test
  void bothSelectTheSameProviders() throws Exception {
    try (Cluster cluster = new Cluster()) {
      List<Deployment.Export> exports =
          IntStream.range(0, LANES.size())
              .mapToObj(
                  i ->
                      new Deployment.Export(
                          "depot", "p" + i, Services.Plain.class, "", "", LANES.get(i)))
              .toList();
      Deployment deployment = new Deployment(cluster, "live", exports);
      ReferenceConfig<Services> reference =
          deployment.refer(
              deployment.consumer.getDefaultModule(),
              Services.Plain.class,
              "",
              "",
              Map.of("migration.step", "FORCE_INTERFACE"));
      String own = deployment.consumer.getApplicationName();
      List<ServiceUrl> providers =
          exports.stream()
              .map(
                  one ->
                      ServiceUrl.parse(
                          "dubbo://"
                              + one.instance()
                              + ":1/"
                              + SERVICE
                              + "?application=livedepot&lane="
                              + one.lane()
                              + "&instance="
                              + one.instance()))
              .toList();
      Map<String, String> nodes = new TreeMap<>();
      List<URL> urls = new ArrayList<>();
      try (Routebox routebox = Routebox.create()) {
        for (int step = 0; step < Integer.getInteger("steps", 30); step++) {
          String application = any(own, "livedepot");
          int kind = random.nextInt(7);
          if (kind == 6) {
            urls.forEach(deployment.registry::unregister);
            urls.clear();
            urls.add(
                deployment.register(
                    Services.Plain.class,
                    "condition",
                    condition(),
                    "&runtime=true&priority=" + random.nextInt(9)));
          } else {
            String node =
                kind < 2
                    ? SERVICE + "::.condition-router"
                    : application + (kind < 4 ? ".condition-router" : ".script-router");
            nodes.put(
                node,
                settings()
                    + (kind < 2
                        ? "scope: service\nkey: " + SERVICE
                        : "scope: application\nkey: " + application)
                    + "\n"
                    + (kind < 4
                        ? "conditions:\n- '" + condition() + "'\n- '" + condition() + "'"
                        : "type: groovy\nscript: invokers.findAll { it.url.getParameter('lane') != '"
                            + any("red", "green", "blue")
                            + "' }"));
            deployment.config.publishConfig(node, "dubbo", nodes.get(node));
          }
          List<Rule> rules = new ArrayList<>();
          nodes.forEach((node, text) -> rules.addAll(RuleFiles.parseYaml(node, text)));
          urls.forEach(url -> rules.add(Rule.parse(url.toFullString())));
          try (Simulation simulation =
              new Simulation(
                  routebox,
                  ServiceUrl.parse("consumer://127.0.0.1/" + SERVICE + "?application=" + own),
                  providers,
                  rules)) {
            List<Deployment.Export> expected =
                simulation.route(Call.of("visit", "check 1")).indexes().stream()
                    .mapToObj(exports::get)
                    .toList();
            assertThat(
                    Cluster.await(
                        () -> deployment.reached(reference, 80).equals(Set.copyOf(expected))))
                .as("%s under %s and %s", expected, nodes, urls)
                .isTrue();
          }
        }
      }
    }
  }
}
