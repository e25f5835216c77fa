package io.routebox.benchmarks;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcInvocation;

/**
 * Times each everyday case without a cache, beside the plain runtime under Dubbo's own router, and
 * lists the slowest.
 */
final class Cliffs {
  private record Timing(String name, double sandboxed, double plain) {
    double ratio() {
      return sandboxed / plain;
    }
  }

  private Cliffs() {}

  static boolean run(Map<String, String> settings) throws IOException {
    Pattern only = Pattern.compile(settings.getOrDefault("only", ""));
    long warm = Long.parseLong(settings.getOrDefault("warm", "150"));
    Map<String, List<Timing>> timings = new TreeMap<>();
    try (Routebox routebox = Routebox.builder().cacheBytes(0).build()) {
      for (String file : List.of("everyday-javascript.yaml", "everyday-groovy-ruby.yaml")) {
        Map<String, Object> top =
            new org.yaml.snakeyaml.Yaml()
                .load(
                    Files.readString(
                        Path.of("tools/integration-tests/src/test/resources/cases", file)));
        for (Object listed : (List<?>) requireNonNull(top.get("cases"))) {
          Map<Object, Object> one = new HashMap<>(top);
          one.putAll((Map<?, ?>) listed);
          String name = String.valueOf(one.get("name"));
          if (only.matcher(name).find()
              && !one.containsKey("expectError")
              && one.get("rules") instanceof List<?> rules
              && rules.size() == 1
              && rules.get(0) instanceof Map<?, ?> rule
              && rule.get("script") instanceof String script) {
            String language = Policy.languageOf(String.valueOf(rule.get("type")));
            time(routebox, name, one, language, script, warm)
                .ifPresent(
                    timing ->
                        timings.computeIfAbsent(language, unused -> new ArrayList<>()).add(timing));
          }
        }
      }
    }
    timings.forEach(
        (language, all) -> {
          all.sort(Comparator.comparingDouble(Timing::ratio).reversed());
          System.out.printf(
              "%s: %d cases, of which the median takes %.2f of the plain runtime's time%n",
              language, all.size(), all.get(all.size() / 2).ratio());
          all.stream()
              .limit(12)
              .forEach(
                  timing ->
                      System.out.printf(
                          "  %6.2f %9.1f us %9.1f us  %s%n",
                          timing.ratio(),
                          timing.sandboxed() / 1000,
                          timing.plain() / 1000,
                          timing.name()));
        });
    return true;
  }

  /** Empty if Dubbo cannot run the script, or selects others. */
  private static Optional<Timing> time(
      Routebox routebox,
      String name,
      Map<Object, Object> one,
      String language,
      String script,
      long warm) {
    Map<?, ?> given = one.get("call") instanceof Map<?, ?> map ? map : Map.of();
    List<?> arguments = given.get("arguments") instanceof List<?> list ? list : List.of();
    RpcInvocation invocation = Contenders.invocation("");
    invocation.setMethodName(given.get("method") instanceof String method ? method : "find");
    invocation.setArguments(arguments.toArray());
    if (given.get("attachments") instanceof Map<?, ?> attachments) {
      attachments.forEach((key, value) -> invocation.setObjectAttachment(key.toString(), value));
    }
    Call call = Call.of(invocation.getMethodName(), arguments, invocation.getObjectAttachments());
    List<Invoker<Object>> providers =
        Contenders.invokers(
            ((List<?>) requireNonNull(one.get("providers")))
                .stream().map(Object::toString).toList());
    String consumer = String.valueOf(one.get("consumer"));
    try (Router<Invoker<Object>> router =
        routebox.router(
            ServiceUrl.parse(consumer),
            provider -> ServiceUrl.parse(provider.getUrl().toFullString()),
            Invoker::isAvailable)) {
      router.setProviders(providers);
      router.setRules(List.of(Rule.script(language, script).withRuntime(true)));
      // Dubbo gives JRuby locals and no globals. A script that prints would time the terminal.
      Function<Invocation, List<Invoker<Object>>> dubbo =
          Contenders.of(
              "dubbo",
              language,
              language.equals("ruby") ? script.replaceAll("\\$(?=invo|context)", "") : script,
              providers,
              consumer);
      List<Invoker<Object>> selected = router.route(call).selected();
      if (script.matches("(?s).*\\b(print|println|puts)\\b.*")
          || selected.size() == providers.size()
          || !selected.equals(List.copyOf(dubbo.apply(invocation)))) {
        return Optional.empty();
      }
      double[] nanos =
          Stopwatch.nanosOf(
              () -> router.route(call).selected().size(),
              () -> dubbo.apply(invocation).size(),
              warm,
              5);
      return Optional.of(new Timing(name, nanos[0], nanos[1]));
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }
}
