package io.routebox.examples;

import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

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
    }
  }

  private static void expect(String line, DemoCluster cluster, String jar, String... flags)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    for (Map<String, String> settings : List.of(LoopbackZooKeeper.SETTINGS, DemoCluster.SETTINGS)) {
      settings.forEach((key, value) -> command.add("-D" + key + "=" + value));
    }
    command.addAll(List.of("-jar", jar, "--dubbo.registry.address=" + cluster.address()));
    command.addAll(List.of(flags));
    Path log = Files.createTempFile("routebox-consumer", ".log");
    Process consumer =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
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
