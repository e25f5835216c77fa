package io.routebox.condition;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.router.condition.ConditionStateRouter;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.apache.dubbo.rpc.cluster.router.state.TailStateRouter;

/**
 * Generated rules select the same providers here and in Dubbo. The generator leaves out what
 * docs/dubbo.md lists as different: missing keys, ranges over other things than integers or without
 * an end, and references on the left.
 */
final class AgreesWithDubboTest {
  private static final Routebox ROUTEBOX = Routebox.create();
  private static final String CONSUMER =
      "consumer://10.0.1.2/com.foo.Shop?application=web&zone=east&weight=50";
  private static final List<String> PROVIDERS =
      IntStream.range(0, 12)
          .mapToObj(
              i ->
                  "%s://10.0.%d.%d:%d/com.foo.Shop?zone=%s&weight=%d"
                      .formatted(
                          i % 4 == 0 ? "tri" : "dubbo",
                          i % 2,
                          i % 5,
                          20880 + i % 3,
                          List.of("east", "west", "east2").get(i % 3),
                          25 * (i % 7)))
          .toList();
  private static final List<String> HOSTS =
      List.of("10.0.1.2", "10.0.0.4", "10.0.1.*", "*.2", "10.*.3", "*", "9.9.9.9");
  private static final List<String> ZONES = List.of("east", "west", "east*", "*st", "e*2", "north");
  private static final List<String> NUMBERS =
      List.of("50", "0~50", "51~200", "~25", "100", "1*", "7~7");

  private record Stub(URL getUrl) implements Invoker<Object> {
    @Override
    public Class<Object> getInterface() {
      return Object.class;
    }

    @Override
    public Result invoke(Invocation invocation) {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void destroy() {}
  }

  @AfterContainer
  static void close() {
    ROUTEBOX.close();
  }

  private static Arbitrary<String> side(Map<String, List<String>> valuesByKey, String empty) {
    Arbitrary<String> test =
        Arbitraries.of(new TreeSet<>(valuesByKey.keySet()))
            .flatMap(
                key ->
                    Combinators.combine(
                            Arbitraries.of(" = ", "=", " != ", "!="),
                            Arbitraries.of(valuesByKey.get(key)).list().ofMinSize(1).ofMaxSize(3),
                            Arbitraries.of(",", ", "))
                        .as(
                            (operator, values, comma) ->
                                key + operator + String.join(comma, values)));
    return Arbitraries.frequencyOf(
        net.jqwik.api.Tuple.of(1, Arbitraries.of("", empty)),
        net.jqwik.api.Tuple.of(
            9, test.list().ofMinSize(1).ofMaxSize(3).map(tests -> String.join(" & ", tests))));
  }

  private static List<String> with(List<String> values, String more) {
    return Stream.concat(values.stream(), Stream.of(more)).toList();
  }

  @Provide
  Arbitrary<String> rules() {
    return Combinators.combine(
            side(
                Map.of(
                    "method",
                    List.of("find", "find*", "*Order", "save", "*"),
                    "host",
                    HOSTS,
                    "consumer.zone",
                    ZONES,
                    "application",
                    List.of("web", "w*", "batch"),
                    "arguments[0]",
                    ZONES,
                    "arguments[1]",
                    NUMBERS,
                    "attachments[lane]",
                    ZONES),
                "true"),
            side(
                Map.of(
                    "host",
                    with(HOSTS, "$host"),
                    "zone",
                    with(ZONES, "$zone"),
                    "provider.zone",
                    ZONES,
                    "weight",
                    with(NUMBERS, "$weight"),
                    "port",
                    List.of("20880", "20881~20882", "*2"),
                    "protocol",
                    List.of("tri", "dubbo"),
                    "address",
                    List.of("10.0.0.0:20880", "*:20881", "10.0.1.*")),
                "false"))
        .as((when, then) -> when + " => " + then);
  }

  @Provide
  Arbitrary<List<Object>> calls() {
    return Combinators.combine(
            Arbitraries.of("find", "findOrder", "save"),
            Arbitraries.of("east", "west", "east2"),
            Arbitraries.of(7, 50, 100),
            Arbitraries.of("east", "west"))
        .as(List::<Object>of);
  }

  @Property(tries = 5000, seed = "20880")
  void selectsWhatDubboSelects(
      @ForAll("rules") String rule, @ForAll("calls") List<Object> call, @ForAll boolean force) {
    String method = (String) call.get(0);
    RpcInvocation invocation =
        new RpcInvocation(
            null,
            method,
            "com.foo.Shop",
            "",
            new Class<?>[] {String.class, int.class},
            call.subList(1, 3).toArray());
    invocation.setAttachment("lane", call.get(3));
    ConditionStateRouter<Object> dubbo =
        new ConditionStateRouter<>(
            URL.valueOf(
                "condition://0.0.0.0/com.foo.Shop?force=" + force + "&rule=" + URL.encode(rule)));
    dubbo.setNextRouter(TailStateRouter.getInstance());
    List<Invoker<Object>> invokers =
        PROVIDERS.stream().<Invoker<Object>>map(url -> new Stub(URL.valueOf(url))).toList();
    List<String> expected =
        dubbo
            .route(new BitList<>(invokers), URL.valueOf(CONSUMER), invocation, false, null)
            .stream()
            .map(invoker -> PROVIDERS.get(invokers.indexOf(invoker)))
            .toList();

    try (Router<String> router = ROUTEBOX.router(CONSUMER, url -> url)) {
      router.setProviders(PROVIDERS);
      router.setRules(List.of(Rule.condition(rule).withForce(force).withRuntime(true)));
      Decision<String> decision =
          router.route(Call.of(method, call.subList(1, 3), Map.of("lane", call.get(3))));
      assertThat(decision.hasErrors()).isFalse();
      assertThat(decision.selected()).isEqualTo(expected);
    }
  }
}
