package io.routebox.benchmarks;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.source.Revision;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcInvocation;

/** Loads a large table, and looks up ids that never repeat, beside a {@code HashMap} by hand. */
final class Tables {
  private static final List<String> SHARDS = List.of("0", "1", "2", "3");

  private Tables() {}

  static boolean run(Map<String, String> settings) throws IOException {
    int count = Integer.parseInt(settings.getOrDefault("rows", "100000"));
    Random random = new Random(1);
    Map<String, String> rows = new HashMap<>();
    // The ids below count up from 0, so the first calls find one in ten of theirs here.
    while (rows.size() < count) {
      rows.put(Integer.toString(random.nextInt(10 * count)), SHARDS.get(random.nextInt(4)));
    }
    try (ScratchFolder folder = new ScratchFolder();
        Routebox routebox = Routebox.create()) {
      load(folder, rows);
      List<Invoker<Object>> providers = Contenders.invokers(CanaryRules.providers(100));
      CanaryRules.Choice choice =
          new CanaryRules.Choice(
              "table",
              "shard",
              true,
              call -> rows.getOrDefault(call.getAttachment("user"), "0"),
              Zones.LANGUAGES.stream()
                  .collect(
                      Collectors.toMap(
                          language -> language,
                          language ->
                              "LET wanted = routing.lookup('t', invocation.getAttachment('user'), '0')")));
      System.out.printf("%-12s %9s %9s %9s%n", "look-up", "Java, ns", "API, ns", "API");
      for (String language : Zones.LANGUAGES) {
        folder.write(
            "routebox.yaml",
            "version: 1\ntables: {t: t.csv}\nrules: [{name: r, type: "
                + language
                + ", script: "
                + Text.quoted(CanaryRules.script(choice, language, false, false))
                + "}]");
        try (Router<Invoker<Object>> router =
            routebox.router(
                ServiceUrl.parse(Zones.CONSUMER),
                provider -> ServiceUrl.parse(provider.getUrl().toFullString()),
                Invoker::isAvailable)) {
          router.setProviders(providers);
          router.setRules(Bundle.read(folder.path()).rules());
          Function<RpcInvocation, List<Invoker<Object>>> java =
              call -> CanaryRules.byHand(choice, false, providers, call);
          Function<RpcInvocation, List<Invoker<Object>>> api =
              call ->
                  router.route(Call.of("find", List.of(), call.getObjectAttachments())).selected();
          IntSupplier agree =
              callsOf(call -> api.apply(call).equals(java.apply(call)) ? providers : List.of());
          if (IntStream.range(0, 10_000).anyMatch(i -> agree.getAsInt() == 0)) {
            throw new IllegalStateException(language + " selects other providers than Java");
          }
          double[] nanos = Stopwatch.nanosOf(callsOf(api), callsOf(java), 2_000, 5);
          System.out.printf(
              Locale.ROOT,
              "%-12s %9.0f %9.0f %9.3f%n",
              language,
              nanos[1],
              nanos[0],
              nanos[0] / nanos[1]);
        }
      }
    }
    return true;
  }

  /** The first line is that of a JVM that has read no table yet. */
  private static void load(ScratchFolder folder, Map<String, String> rows) {
    folder.write(
        "t.csv",
        rows.entrySet().stream()
            .map(row -> row.getKey() + "," + row.getValue())
            .collect(Collectors.joining("\n", "id,shard\n", "")));
    folder.write(
        "t.json",
        rows.entrySet().stream()
            .map(row -> "\"" + row.getKey() + "\": \"" + row.getValue() + "\"")
            .collect(Collectors.joining(",\n", "{", "}")));
    for (String file : List.of("t.csv", "t.json")) {
      folder.write("routebox.yaml", "version: 1\nrules: []\ntables: {t: " + file + "}");
      long start = System.nanoTime();
      Bundle bundle = Bundle.read(folder.path());
      long read = System.nanoTime();
      String stored = Revision.textOf(bundle);
      long packed = System.nanoTime();
      int loaded =
          requireNonNull(
                  Revision.parse(file, stored, bundle.name(), bundle.revision()).tables().get("t"))
              .rows()
              .size();
      System.out.printf(
          "%d rows: %d ms from %s, %d ms from a revision of %d KB%n",
          loaded,
          (read - start) / 1_000_000,
          file,
          (System.nanoTime() - packed) / 1_000_000,
          stored.length() >> 10);
    }
  }

  private static IntSupplier callsOf(Function<RpcInvocation, List<Invoker<Object>>> router) {
    RpcInvocation invocation = Contenders.invocation(0L);
    long[] id = {0};
    return () -> {
      invocation.getObjectAttachments().put("user", Long.toString(id[0]++));
      return router.apply(invocation).isEmpty() ? 0 : 1;
    };
  }
}
