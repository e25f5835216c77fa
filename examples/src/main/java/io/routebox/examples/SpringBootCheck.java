package io.routebox.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs the fat jar of {@code examples/spring-boot} against a cluster, in each language, embedded
 * and in workers.
 */
public final class SpringBootCheck {
  private SpringBootCheck() {}

  /** Takes the jar's path. Fails unless the rules steer the consumer's calls. */
  public static void main(String[] arguments) throws Exception {
    try (DemoCluster cluster = new DemoCluster()) {
      cluster.publishCondition(Greeter.class, "=> zone = east");
      cluster.publishCondition(Cashier.class, "=> zone = west");
      // Each script empties the list of Cashier's providers, and so is void for it.
      Map<String, String> scripts =
          new TreeMap<>(
              Map.of(
                  "javascript", "invokers.filter(p => p.url.getParameter('lane') == 'canary')",
                  "groovy",
                      "def kept = []; for (p in invokers) if (p.url.getParameter('lane') == 'canary') kept << p; kept",
                  "ruby", "invokers.select { |p| p.url.get_parameter('lane') == 'canary' }"));
      String reached = "Greeter reached [east-canary], Cashier reached [west-1], in workers: ";
      for (Map.Entry<String, String> script : scripts.entrySet()) {
        System.out.println(script.getKey());
        cluster.publishScript(script.getKey(), script.getValue());
        // The jar's application.yaml names a policy with confined workers.
        expect(reached + true, cluster, arguments[0]);
        expect(reached + false, cluster, arguments[0], "--routebox.policy=strict");
      }
      cluster.publishCondition(Greeter.class, "<script>alert(1)</script>\u001b[2J = =>");
      checkEndpoint(cluster, arguments[0], true);
      checkEndpoint(cluster, arguments[0], false);
    }
  }

  private static void checkEndpoint(DemoCluster cluster, String jar, boolean exposed)
      throws IOException, InterruptedException {
    Process consumer =
        consumer(
                cluster,
                jar,
                "--stay",
                "--routebox.policy=strict",
                exposed ? "--debug=false" : "--management.endpoints.web.exposure.include=health")
            .start();
    CompletableFuture.delayedExecutor(2, TimeUnit.MINUTES).execute(consumer::destroyForcibly);
    try {
      String port =
          consumer
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.startsWith("Serving on port "))
              .findFirst()
              .orElseThrow()
              .replaceAll("\\D", "");
      String actuator = "http://127.0.0.1:" + port + "/actuator/";
      HttpResponse<String> status = request("GET", actuator + "routebox");
      boolean right =
          !exposed
              ? status.statusCode() == 404
              : status.headers().firstValue("Content-Type").orElse("").contains("json")
                  && Stream.of(
                          "Greeter",
                          "Cashier",
                          "\"state\":\"in force\"",
                          "\"state\":\"refused\"",
                          "\"calls\":50",
                          "<script>alert(1)</script>\\\\")
                      .allMatch(status.body()::contains)
                  && request("POST", actuator + "routebox").statusCode() == 405
                  && request("GET", actuator + "metrics/routebox.decisions")
                      .body()
                      .contains("\"value\":100.0");
      if (!right) {
        throw new IllegalStateException(
            "the endpoint answered " + status.statusCode() + ": " + status.body());
      }
      System.out.println(
          "/actuator/routebox "
              + (exposed ? "lists the rules" : "is not there unless it is exposed"));
    } finally {
      consumer.destroyForcibly();
    }
  }

  private static HttpResponse<String> request(String method, String address)
      throws IOException, InterruptedException {
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(address))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private static ProcessBuilder consumer(DemoCluster cluster, String jar, String... flags) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    for (Map<String, String> settings : List.of(LoopbackZooKeeper.SETTINGS, DemoCluster.SETTINGS)) {
      settings.forEach((key, value) -> command.add("-D" + key + "=" + value));
    }
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-jar",
            jar,
            "--server.port=0",
            "--dubbo.registry.address=" + cluster.address()));
    command.addAll(List.of(flags));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  private static void expect(String line, DemoCluster cluster, String jar, String... flags)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("routebox-consumer", ".log");
    Process consumer = consumer(cluster, jar, flags).redirectOutput(log.toFile()).start();
    try {
      if (!consumer.waitFor(2, TimeUnit.MINUTES)
          || consumer.exitValue() != 0
          || !Files.readAllLines(log).contains(line)) {
        throw new IllegalStateException("expected '" + line + "' in:\n" + Files.readString(log));
      }
      System.out.println(line);
    } finally {
      consumer.destroyForcibly();
      Files.delete(log);
    }
  }
}
