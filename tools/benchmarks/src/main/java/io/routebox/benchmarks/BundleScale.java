package io.routebox.benchmarks;

import io.routebox.document.Text;
import io.routebox.dubbo.RouteboxStatus;
import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/**
 * Changes one rule of a large bundle with {@code routebox bundle apply}, and times how long a real
 * consumer of all its services takes to follow. Each service has a script and a condition. The
 * providers are only entries in a ZooKeeper on loopback, and nothing connects to them.
 */
final class BundleScale {
  private final int services;
  private final int rounds;
  private final String language;
  private final List<Directory<?>> directories = new ArrayList<>();

  BundleScale(Map<String, String> settings) {
    services = Integer.parseInt(settings.getOrDefault("services", "500"));
    rounds = Integer.parseInt(settings.getOrDefault("rounds", "3"));
    language = settings.getOrDefault("language", "javascript");
  }

  private static String nameOf(int service) {
    return "com.foo.Service" + service;
  }

  boolean run() throws Exception {
    FrameworkModel framework = new FrameworkModel();
    try (ScratchFolder folder = new ScratchFolder();
        LoopbackZooKeeper zookeeper = new LoopbackZooKeeper()) {
      System.setProperty("routebox.cache", folder.path().resolve(".copies").toString());
      try {
        apply(folder, zookeeper, 1).onExit().get(5, TimeUnit.MINUTES);
        long start = System.nanoTime();
        ApplicationModel consumer = startConsumer(framework, zookeeper);
        System.out.printf(
            "%d rules over %d services: the consumer started in %d ms%n",
            2 * services, services, millisSince(start));
        long runs = callAll(consumer);
        for (int round = 0; round < rounds; round++) {
          timeChange(folder, zookeeper, round);
          long now = callAll(consumer);
          System.out.printf(
              "  the other rules, which had run %d times, ran %d times more for the same calls%n",
              runs, now - runs);
          runs = now;
        }
      } finally {
        framework.destroy();
      }
    }
    return true;
  }

  private void timeChange(ScratchFolder folder, LoopbackZooKeeper zookeeper, int round)
      throws Exception {
    int port = 2 + round;
    long start = System.nanoTime();
    CompletableFuture<Long> ended =
        apply(folder, zookeeper, port).onExit().thenApply(unused -> System.nanoTime());
    while (portsFor(0, 0).get(0) != port) {
      if (millisSince(start) > 120_000) {
        throw new IllegalStateException("the change never came into force");
      }
      Thread.sleep(5);
    }
    long inForce = System.nanoTime();
    System.out.printf(
        "one script changed: apply took %d ms, and the change was in force %d ms after it ended%n",
        (ended.join() - start) / 1_000_000, (inForce - ended.join()) / 1_000_000);
  }

  private static long millisSince(long start) {
    return (System.nanoTime() - start) / 1_000_000;
  }

  /** Only the first service's script depends on {@code port}. */
  private Process apply(ScratchFolder folder, LoopbackZooKeeper zookeeper, int port)
      throws IOException {
    StringBuilder manifest = new StringBuilder("version: 1\nrules:\n");
    for (int i = 0; i < services; i++) {
      CanaryRules.Choice choice =
          new CanaryRules.Choice(
              "port",
              "number",
              true,
              call -> "",
              Map.of(
                  language,
                  "LET wanted = invocation.getArguments()[0] % 1000 < "
                      + (i + 1)
                      + " ? '"
                      + (i == 0 ? port : 1)
                      + "' : '2'"));
      manifest.append(
          "- {name: s%d, services: %s, type: %s, script: %s}\n"
              .formatted(
                  i,
                  nameOf(i),
                  language,
                  Text.quoted(CanaryRules.script(choice, language, false, false))));
      manifest.append(
          "- {name: c%d, services: %s, priority: 1, condition: method = save%d => number != 2}\n"
              .formatted(i, nameOf(i), i));
    }
    folder.write("routebox.yaml", manifest.toString());
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            "io.routebox.cli.Main",
            "bundle",
            "apply",
            folder.path().toString(),
            "--registry",
            zookeeper.address())
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private ApplicationModel startConsumer(FrameworkModel framework, LoopbackZooKeeper zookeeper) {
    ApplicationConfig application = new ApplicationConfig("web");
    application.setEnableFileCache(false);
    String address = zookeeper.address() + "?file.cache=false&delay-notification=0";
    ApplicationModel consumer =
        DubboBootstrap.newInstance(framework)
            .application(application)
            .registry(new RegistryConfig(address))
            .start()
            .getApplicationModel();
    Registry registry =
        consumer
            .getExtensionLoader(RegistryFactory.class)
            .getAdaptiveExtension()
            .getRegistry(URL.valueOf(address).setScopeModel(consumer));
    for (int i = 0; i < services; i++) {
      for (int port = 1; port <= 2 + rounds; port++) {
        registry.register(
            URL.valueOf(
                "dubbo://127.0.0.1:%d/%s?application=shop&number=%1$d".formatted(port, nameOf(i))));
      }
      ReferenceConfig<Object> reference = new ReferenceConfig<>(consumer.getDefaultModule());
      reference.setInterface(nameOf(i));
      reference.setGeneric("true");
      reference.setLazy(true);
      reference.setCheck(false);
      reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
      reference.get();
      directories.add(((ClusterInvoker<?>) reference.getInvoker()).getDirectory());
    }
    return consumer;
  }

  /** Where Dubbo's directory would send a call. */
  private List<Integer> portsFor(int service, long id) {
    return directories.get(service).list(Contenders.invocation(id)).stream()
        .map(provider -> provider.getUrl().getPort())
        .toList();
  }

  /**
   * Routes two calls to each service, and returns how often all rules but the changing one have
   * run.
   */
  private long callAll(ApplicationModel consumer) {
    for (int i = 0; i < services; i++) {
      if (portsFor(i, 0).size() != 1 || !portsFor(i, 999).equals(List.of(2))) {
        throw new IllegalStateException(nameOf(i) + " is not routed by its script");
      }
    }
    return RouteboxStatus.of(consumer).stream()
        .flatMap(service -> service.rules().stream())
        .filter(rule -> !rule.rule().key().equals(Optional.of("s0")))
        .mapToLong(rule -> rule.counts().getOrDefault("runs", 0L))
        .sum();
  }
}
