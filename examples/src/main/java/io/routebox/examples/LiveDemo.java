package io.routebox.examples;

import io.routebox.AuditEvent;
import io.routebox.dubbo.RouteboxStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.rpc.model.ApplicationModel;

/** An ordinary Dubbo consumer, with Routebox on its class path, while an operator changes rules. */
public final class LiveDemo {
  private static final String EAST = "=> zone = east";
  private static final String WEST = "=> zone = west";

  private LiveDemo() {}

  /** Prints how a hundred calls spread after each change. */
  public static void main(String[] arguments) throws Exception {
    System.out.println(
        "Starting ZooKeeper, three providers and a consumer of two services on loopback");
    Path folder = Files.createTempDirectory("routebox-demo");
    try (DemoCluster cluster = new DemoCluster()) {
      ReferenceConfig<Greeter> greeters = DemoCluster.reference(Greeter.class);
      ReferenceConfig<Cashier> cashiers = DemoCluster.reference(Cashier.class);
      ApplicationModel web =
          cluster
              .application("web")
              .reference(greeters)
              .reference(cashiers)
              .start()
              .getApplicationModel();
      IntFunction<String> greeter = greeters.get()::greet;
      IntFunction<String> cashier = cashiers.get()::charge;
      show("No rules", greeter, calls -> calls.size() == 3);

      cluster.publishCondition(Greeter.class, EAST);
      cluster.publishCondition(Cashier.class, WEST);
      show("A rule URL for Greeter: " + EAST, greeter, calls -> !calls.containsKey("west-1"));
      show("Another for Cashier: " + WEST, cashier, Map.of("west-1", 100L)::equals);

      cluster.publishScript(
          "javascript",
          "invokers.filter(p => p.url.getParameter('lane') == (invocation.arguments[0] % 10 ? 'stable' : 'canary'))");
      Predicate<Map<String, Long>> oneInTen = Map.of("east-1", 90L, "east-canary", 10L)::equals;
      show("And a YAML script: one user in ten gets the canary", greeter, oneInTen);

      Path file = folder.resolve("owned");
      cluster.publishScript(
          "javascript", "new java.io.FileWriter('" + file + "').close(); invokers");
      System.out.println(
          "\nAn update that tries to write a file\n  refused: "
              + DemoListener.next(AuditEvent.Type.REFUSED).message());
      show("The last good version stays in force", greeter, oneInTen);
      System.out.println("  the file exists: " + Files.deleteIfExists(file));

      cluster.removeCondition(Greeter.class, EAST);
      cluster.removeScript();
      show(
          "Greeter's rule and the script removed",
          greeter,
          calls ->
              calls.size() == 3
                  && !oneInTen.test(calls)
                  && calls.values().stream().allMatch(count -> count > 20));

      System.out.println("\nA canary, from replay to rollback");
      new Rollout(
              cluster.address().replaceFirst("\\?.*", ""),
              greeter,
              () ->
                  RouteboxStatus.of(web).stream()
                      .filter(status -> status.service().equals(Greeter.class.getName()))
                      .flatMap(status -> status.rules().stream())
                      .toList())
          .run();
    } finally {
      Files.delete(folder);
    }
  }

  /** A change takes a moment to reach the consumer. */
  private static void show(
      String title, IntFunction<String> service, Predicate<Map<String, Long>> settled)
      throws InterruptedException {
    for (int attempt = 0; attempt < 300; attempt++) {
      Map<String, Long> calls =
          IntStream.range(0, 100)
              .mapToObj(service)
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
