package io.routebox.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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

  /**
   * Takes the jar's path, and then those of the same consumer under other versions of Boot. Fails
   * unless the rules steer its calls, and its endpoints show them.
   */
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
      cluster.publishScript("groovy", requireNonNull(scripts.get("groovy")));
      for (String jar : arguments) {
        checkEndpoint(cluster, jar, true);
      }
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
                "--management.endpoint.health.show-details=always",
                "--routebox.metrics.timer=" + exposed,
                "--management.endpoints.web.exposure.include=health,metrics"
                    + (exposed ? ",routebox" : ""))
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
                  && request("GET", actuator + "metrics/routebox.decisions").statusCode() == 404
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
      expectIn(
          actuator + "metrics/routebox.rule.state?tag=state:refused", "\"value\":1.0", "syntax");
      expectIn(actuator + "metrics/routebox.rule.outcomes?tag=outcome:voided", "\"value\":50.0");
      expectIn(actuator + "health", "\"DEGRADED\"", "is refused (syntax)");
      System.out.println(
          jar
              + ": the meters and the health show the refused rule, and /actuator/routebox "
              + (exposed ? "lists the rules" : "is not there unless it is exposed"));
    } finally {
      consumer.destroyForcibly();
    }
  }

  /** The status 200 also shows that the application as a whole is up. */
  private static void expectIn(String address, String... texts)
      throws IOException, InterruptedException {
    HttpResponse<String> answer = request("GET", address);
    if (answer.statusCode() != 200 || !Stream.of(texts).allMatch(answer.body()::contains)) {
      throw new IllegalStateException(
          address + " answered " + answer.statusCode() + ": " + answer.body());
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
