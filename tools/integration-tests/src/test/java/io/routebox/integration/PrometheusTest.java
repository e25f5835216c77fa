package io.routebox.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.routebox.cli.Cli;
import io.routebox.document.YamlNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** On a real Prometheus. {@code -Dprometheus} names the folder that has it and {@code promtool}. */
@EnabledIfSystemProperty(named = "prometheus", matches = ".+")
final class PrometheusTest extends FleetContract {
  private static final Path MONITORING = SourceTree.ROOT.resolve("examples/monitoring");

  private Process server;
  private String address;

  private static String program(String name) {
    return Path.of(System.getProperty("prometheus"), name).toString();
  }

  /** As in Kubernetes, the targets have a label {@code service} of their own. */
  private void setTargets(List<FleetMember> targets, String labels) throws IOException {
    String list =
        "[{\"targets\": "
            + new Gson().toJson(targets.stream().map(FleetMember::address).toList())
            + ", \"labels\": {"
            + labels
            + "}}]";
    Files.move(
        Cli.write(folder, "targets.new", list),
        folder.resolve("targets.json"),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private void start(String labels) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    setTargets(members, labels);
    Path settings =
        Cli.write(
            folder,
            "prometheus.yml",
            "global: {scrape_interval: 300ms}\nscrape_configs: [{job_name: web, file_sd_configs: [{files: [targets.json]}]}]");
    server =
        new ProcessBuilder(
                program("prometheus"),
                "--config.file=" + settings,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("prometheus.log").toFile())
            .start();
  }

  @Override
  List<Object> source() throws IOException {
    if (server == null) {
      start("\"service\": \"kubernetes\"");
    }
    return List.of("--prometheus", "http://" + address);
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (server != null) {
      server.destroyForcibly().waitFor();
    }
  }

  @Test
  void theAlertsPassTheirTests() throws Exception {
    Process promtool =
        new ProcessBuilder(
                program("promtool"),
                "test",
                "rules",
                MONITORING.resolve("alerts.test.yaml").toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(promtool.getInputStream().readAllBytes(), UTF_8)).contains("SUCCESS");
    assertThat(promtool.waitFor()).isZero();
  }

  private JsonArray query(String expression) throws IOException {
    try (InputStream in =
        URI.create(
                "http://" + address + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8))
            .toURL()
            .openStream()) {
      return JsonParser.parseString(new String(in.readAllBytes(), UTF_8))
          .getAsJsonObject()
          .getAsJsonObject("data")
          .getAsJsonArray("result");
    }
  }

  @Test
  void theDashboardAndTheAlertsFitTheRealSeriesAndStaleOnesAreUnknown() throws Exception {
    start("");
    await(List.of("3 fine", "shadow"));
    members.forEach(member -> member.call("none"));
    await(List.of("voided 3", "compared 3"));
    Cli.write(
        folder.resolve("own"),
        "routebox.yaml",
        "version: 1\nname: team\nrules: [{name: script, script: invokers}, {name: block, condition: =>, services: a.*}]");
    await(List.of("is refused", "team/block"));
    Files.delete(team().resolve("routebox.yaml"));
    await(List.of("is invalid"));
    for (int i = 1; i <= 3; i++) {
      members.get(2).call("a");
      await(List.of("emptied " + i));
    }

    JsonArray panels =
        JsonParser.parseString(Files.readString(MONITORING.resolve("dashboard.json")))
            .getAsJsonObject()
            .getAsJsonArray("panels");
    assertThat(panels).hasSizeGreaterThan(5);
    for (JsonElement panel : panels) {
      String expression =
          panel
              .getAsJsonObject()
              .getAsJsonArray("targets")
              .get(0)
              .getAsJsonObject()
              .get("expr")
              .getAsString();
      assertThat(
              query(
                  "("
                      + expression
                          .replace("$__rate_interval", "1m")
                          .replaceAll("\\$(job|service)", ".*")
                      + ") > 0"))
          .as(expression)
          .isNotEmpty();
    }
    List<String> firing = new ArrayList<>();
    for (YamlNode alert :
        YamlNode.parse("alerts", Files.readString(MONITORING.resolve("alerts.yaml")))
            .require("groups")
            .list()
            .get(0)
            .require("rules")
            .list()) {
      String name = alert.require("alert").text();
      assertThat(SourceTree.read("docs/on-call.md")).contains(name);
      firing.addAll(query(alert.require("expr").text()).isEmpty() ? List.of() : List.of(name));
    }
    assertThat(firing)
        .containsExactly(
            "RouteboxRuleRefused",
            "RouteboxConsumersDisagree",
            "RouteboxSourceAway",
            "RouteboxRuleVoided",
            "RouteboxNoProvider");

    members.get(0).stamp = " " + (System.currentTimeMillis() + 500);
    await(
            List.of(members.get(0).address() + ": its series are stale", "1 unknown"),
            "--max-age",
            "2s")
        .expect(1);
    assertThat(status("--selector", "job=\"none\"").expect(1).out())
        .contains("no consumer was found");
    assertThat(status("--selector", "job=").expect(2).err()).contains("parse error");
    setTargets(members.subList(0, 2), "");
    await(List.of("2 consumers: "));
  }
}
