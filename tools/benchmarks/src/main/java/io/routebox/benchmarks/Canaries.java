package io.routebox.benchmarks;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.benchmarks.CanaryRules.Choice;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcInvocation;

/**
 * Times each of the {@link CanaryRules} on ids that never repeat, beside Dubbo and hand-written
 * Java.
 */
final class Canaries {
  private final List<Invoker<Object>> providers;
  private final Pattern only;
  private final Set<String> sides;
  private final Routebox routebox;
  private int measured;

  /** One thread's calls. Making the next id and its text is part of every side's time. */
  private static final class Caller {
    final RpcInvocation invocation = Contenders.invocation(0L);
    final Map<String, Object> attachments = invocation.getObjectAttachments();
    final Call call = Call.of("find", Arrays.asList(invocation.getArguments()), attachments);
    long id = ThreadLocalRandom.current().nextLong(1L << 30, 1L << 40);

    final boolean hasContext;

    Caller(Choice choice) {
      hasContext = choice.name().equals("JSON");
    }

    Caller next() {
      return with(id + 7);
    }

    Caller with(long other) {
      id = other;
      invocation.getArguments()[0] = id;
      attachments.put("user", Long.toString(id));
      if (hasContext) {
        attachments.put("context", "{\"id\":" + id + ",\"plan\":\"gold\"}");
      }
      return this;
    }
  }

  Canaries(Map<String, String> settings) {
    providers =
        Contenders.invokers(
            CanaryRules.providers(Integer.parseInt(settings.getOrDefault("providers", "100"))));
    only = Pattern.compile(settings.getOrDefault("only", ""));
    sides = Set.of(settings.getOrDefault("sides", "api,adapter,dubbo").split(",", -1));
    routebox =
        Routebox.builder()
            .isolation(
                Policy.Isolation.valueOf(
                    settings.getOrDefault("isolation", "embedded").toUpperCase(Locale.ROOT)))
            .build();
  }

  boolean run() throws IOException {
    System.out.printf(
        "%-42s %9s %9s %9s %9s %9s%n",
        "rule, in times Java's time", "Java, ns", "API, ns", "API", "adapter", "Dubbo");
    try (routebox) {
      for (String language : Zones.LANGUAGES) {
        for (Choice choice : CanaryRules.all()) {
          for (int variant = 0; variant < 4; variant++) {
            boolean javaLike = variant < 2;
            boolean available = variant % 2 == 1;
            measure(
                language
                    + " "
                    + choice.name()
                    + (javaLike ? " as Java" : "")
                    + (available ? " available" : ""),
                choice,
                language,
                CanaryRules.script(choice, language, javaLike, available),
                available,
                javaLike);
          }
        }
        Path example =
            Path.of(
                "examples/canary/canary."
                    + Map.of("javascript", "js", "ruby", "rb").getOrDefault(language, language));
        measure(
            language + " example",
            CanaryRules.example(),
            language,
            Files.readString(example),
            false,
            false);
      }
    }
    return true;
  }

  private void measure(
      String name,
      Choice choice,
      String language,
      String script,
      boolean available,
      boolean runsInDubbo) {
    if (!only.matcher(name).find()) {
      return;
    }
    Function<Caller, List<Invoker<Object>>> java =
        caller -> CanaryRules.byHand(choice, available, providers, caller.invocation);
    try (Router<Invoker<Object>> router =
        routebox.router(
            ServiceUrl.parse(Zones.CONSUMER),
            provider -> ServiceUrl.parse(provider.getUrl().toFullString()),
            Invoker::isAvailable)) {
      router.setProviders(providers);
      router.setRules(List.of(Rule.script(language, script).withRuntime(true)));
      Function<Caller, List<Invoker<Object>>> api = caller -> selectedIn(router.route(caller.call));
      double[] none = {Double.NaN, Double.NaN};
      // A kind's first variant has the JIT compile its operations.
      double[] embedded = time(name, choice, java, api, name.endsWith("as Java") ? 1_000 : 150);
      double[] adapter =
          sides.contains("adapter")
              ? time(name, choice, java, through("adapter", language, script), 60)
              : none;
      // Dubbo has no routing, and its runtimes here no Zlib, Digest or JSON.
      boolean inDubbo =
          sides.contains("dubbo")
              && runsInDubbo
              && !script.matches("(?s).*((routing|Zlib)\\.|require|JsonSlurper).*");
      double[] dubbo =
          inDubbo ? time(name, choice, java, through("dubbo", language, script), 400) : none;
      System.out.println(
          String.format(
                  Locale.ROOT,
                  "%-42s %9.0f %9.0f %9.3f %9.3f %9.1f",
                  name,
                  embedded[1],
                  embedded[0],
                  embedded[0] / embedded[1],
                  adapter[0] / adapter[1],
                  dubbo[0] / dubbo[1])
              .replace("NaN", "  -"));
    }
  }

  private Function<Caller, List<Invoker<Object>>> through(
      String side, String language, String script) {
    Function<Invocation, List<Invoker<Object>>> router =
        Contenders.of(side, language, script, providers, Zones.CONSUMER);
    return caller -> router.apply(caller.invocation);
  }

  private static List<Invoker<Object>> selectedIn(Decision<Invoker<Object>> decision) {
    if (decision.hasErrors()) {
      throw new IllegalStateException(decision.rules().get(0).error().toString());
    }
    return decision.selected();
  }

  private static IntSupplier callsOf(
      Choice choice, Function<Caller, List<Invoker<Object>>> router) {
    Caller caller = new Caller(choice);
    return () -> router.apply(caller.next()).isEmpty() ? 0 : 1;
  }

  /** The nanoseconds of a router, and those of Java beside it. */
  private double[] time(
      String name,
      Choice choice,
      Function<Caller, List<Invoker<Object>>> java,
      Function<Caller, List<Invoker<Object>>> router,
      long warmMillis) {
    for (long id : new long[] {1003, 1700, 987_654_321, 987_654_302}) {
      List<Invoker<Object>> selected = List.copyOf(router.apply(new Caller(choice).with(id)));
      if (choice.exact()
          ? !selected.equals(java.apply(new Caller(choice).with(id)))
          : selected.size() == providers.size()) {
        throw new IllegalStateException(
            name + " selects " + selected.size() + " providers for " + id);
      }
    }
    // The first rules also wait for the JIT to compile what all of them share.
    return Stopwatch.nanosOf(
        callsOf(choice, router), callsOf(choice, java), measured++ < 6 ? 2_000 : warmMillis, 5);
  }
}
