package io.routebox.benchmarks;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.apache.dubbo.common.utils.NetUtils;

/** What {@code tools/benchmarks/run} starts. */
public final class Main {
  private Main() {}

  /** Runs a command, given with settings such as {@code providers=100}. */
  public static void main(String[] arguments) throws Exception {
    if (!InetAddress.getByName(NetUtils.getLocalHost()).isLoopbackAddress()) {
      throw new IllegalStateException("Dubbo chose an address that is not loopback");
    }
    Map<String, String> settings = new HashMap<>();
    String command = "speed";
    for (String argument : arguments) {
      int equals = argument.indexOf('=');
      if (equals < 0) {
        command = argument;
      } else {
        settings.put(argument.substring(0, equals), argument.substring(equals + 1));
      }
    }
    System.out.printf(
        "Java %s, %d CPUs, %s%n",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.arch"));
    boolean passed =
        switch (command) {
          case "speed" -> SpeedReport.run(settings);
          case "canaries" -> new Canaries(settings).run();
          case "unlifted" -> Unlifted.run(settings);
          case "threads" -> new Threads(settings).run();
          case "cliffs" -> Cliffs.run(settings);
          case "costs" -> Costs.run();
          case "changes" -> new Changes(settings).run();
          case "tables" -> Tables.run(settings);
          case "bundles" -> new BundleScale(settings).run();
          case "meters" -> Meters.run();
          case "memory" ->
              MemorySoak.run(Integer.parseInt(settings.getOrDefault("rules", "10000")));
          case "soak" -> new Soak(settings).run();
          default ->
              throw new IllegalArgumentException(
                  "the commands are speed, canaries, unlifted, threads, cliffs, costs, changes, tables, bundles, meters, memory and soak");
        };
    System.exit(passed ? 0 : 1);
  }
}
