package io.routebox.examples;

import io.routebox.AuditEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.dubbo.config.ReferenceConfig;

/** An ordinary Dubbo consumer, with Routebox on its class path, while an operator changes rules. */
public final class LiveDemo {
  private static final String ZONE = "=> zone = east";

  private LiveDemo() {}

  /** Prints how a hundred calls spread after each change. */
  public static void main(String[] arguments) throws Exception {
    System.out.println("Starting ZooKeeper, three providers and a consumer on loopback");
    Path folder = Files.createTempDirectory("routebox-demo");
    try (DemoCluster cluster = new DemoCluster()) {
      ReferenceConfig<Greeter> reference = new ReferenceConfig<>();
      reference.setInterface(Greeter.class);
      reference.setLoadbalance("roundrobin");
      reference.setTimeout(20_000);
      reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
      cluster.application("web").reference(reference).start();
      Greeter greeter = reference.get();
      show("No rules", greeter, calls -> calls.size() == 3);

      cluster.publishCondition(ZONE);
      show("A rule URL: " + ZONE, greeter, calls -> !calls.containsKey("west-1"));

      cluster.publishScript(
          "invokers.filter(p => p.url.getParameter('lane') == (invocation.arguments[0] % 10 ? 'stable' : 'canary'))");
      Predicate<Map<String, Long>> oneInTen = Map.of("east-1", 90L, "east-canary", 10L)::equals;
      show("And a YAML script: one user in ten gets the canary", greeter, oneInTen);

      Path file = folder.resolve("owned");
      cluster.publishScript("new java.io.FileWriter('" + file + "').close(); invokers");
      System.out.println(
          "\nAn update that tries to write a file\n  refused: "
              + DemoListener.next(AuditEvent.Type.REFUSED).message());
      show("The last good version stays in force", greeter, oneInTen);
      System.out.println("  the file exists: " + Files.deleteIfExists(file));

      cluster.remove(ZONE);
      show(
          "Both rules removed",
          greeter,
          calls ->
              calls.size() == 3
                  && !oneInTen.test(calls)
                  && calls.values().stream().allMatch(count -> count > 20));
    } finally {
      Files.delete(folder);
    }
  }

  /** A change takes a moment to reach the consumer. */
  private static void show(String title, Greeter greeter, Predicate<Map<String, Long>> settled)
      throws InterruptedException {
    for (int attempt = 0; attempt < 300; attempt++) {
      Map<String, Long> calls =
          IntStream.range(0, 100)
              .mapToObj(greeter::greet)
              .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
      if (settled.test(calls)) {
        System.out.println("\n" + title);
        calls.forEach(
            (name, count) ->
                System.out.printf(
                    "  %-12s %3d %s%n", name, count, "#".repeat(count.intValue() / 2)));
        return;
      }
      Thread.sleep(100);
    }
    throw new IllegalStateException("traffic did not follow: " + title);
  }
}
