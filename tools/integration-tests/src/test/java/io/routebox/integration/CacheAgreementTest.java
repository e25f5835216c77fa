package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A router with the cache and one without get the same generated scripts and calls, while
 * providers, availability, rules and policies change between calls and during them. They must
 * decide alike.
 */
@Tag("long")
final class CacheAgreementTest {
  private static final List<String> ZONES = List.of("a", "b", "c");
  private static final List<String> POLICIES =
      List.of(
          "",
          "onFailure: block\nhide: {attachments: [zone], parameters: [weight]}",
          "deny: {views: [Invoker.isAvailable]}");

  /** Expressions that mean something in all three languages. Some fail on some calls. */
  private static final List<String> VALUES =
      List.of(
          "invocation.getMethodName()",
          "invocation.getArguments()[0]",
          "invocation.getArguments()[1]",
          "invocation.getArguments().size()",
          "invocation.getArguments()[1].get('zone')",
          "invocation.getArguments()[1].size()",
          "invocation.getArguments()[1].getZone()",
          "invocation.getAttachment('zone')",
          "context.getAttachments().size()",
          "invocation.getAttachment('' + invocation.getMethodName())",
          "invokers[0].isAvailable()",
          "p.isAvailable()",
          "p.getUrl().getParameter('zone')",
          "p.getUrl().getParameter('weight', 1)",
          "invokers.size()",
          "'a'",
          "'b'",
          "1",
          "2",
          "true");

  private final Random random = new Random(20880);
  private final Set<String> down = new HashSet<>();
  private Runnable duringCall;
  private int hits;

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String test(int depth) {
    return depth == 0 || random.nextInt(3) == 0
        ? any(VALUES) + any(List.of(" == ", " != ")) + any(VALUES)
        : random.nextBoolean()
            ? "(" + test(depth - 1) + any(List.of(" && ", " || ")) + test(depth - 1) + ")"
            : "((" + test(depth - 1) + ") ? (" + test(depth - 1) + ") : (" + test(depth - 1) + "))";
  }

  private List<Rule> rules(String language) {
    String form =
        Map.of(
                "javascript",
                "invokers.filter(p => %s)",
                "groovy",
                "invokers.findAll { p -> %s }",
                "ruby",
                "invokers.select { |p| %s }")
            .get(language);
    return Stream.generate(
            () ->
                (random.nextInt(5) == 0
                        ? Rule.condition("arguments[0] = a => zone != $attachments[zone]")
                        : Rule.script(language, form.formatted(test(2))))
                    .withRuntime(random.nextBoolean())
                    .withForce(random.nextInt(4) == 0)
                    .withPriority(random.nextInt(2)))
        .limit(1 + random.nextInt(2))
        .toList();
  }

  private List<String> providers() {
    return IntStream.range(0, 6)
        .filter(i -> i == 0 || random.nextInt(4) > 0)
        .mapToObj(
            i ->
                "dubbo://10.0.0."
                    + i
                    + ":1/Shop?methods=find,zone&zone="
                    + any(ZONES)
                    + "&weight="
                    + random.nextInt(3))
        .toList();
  }

  private Router<String> router(Routebox routebox) {
    return routebox.router(
        ServiceUrl.parse("consumer://10.0.0.9/Shop"),
        ServiceUrl::parse,
        url -> !down.contains(ServiceUrl.parse(url).host()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"javascript", "groovy", "ruby"})
  void cachedAndUncachedDecisionsAreEqual(String language) {
    int calls = 0;
    for (String text : POLICIES) {
      Policy policy = Policy.parse("test", "version: 1\n" + text);
      try (Routebox cached =
              Routebox.builder()
                  .policy(policy)
                  .onDecision((service, decision, hit, nanos) -> hits += hit ? 1 : 0)
                  .build();
          Routebox uncached = Routebox.builder().policy(policy).cacheBytes(0).build()) {
        List<Router<String>> routers = List.of(router(cached), router(uncached));
        change(routers, providers(), rules(language));
        // One mutable argument for all calls: the cache must not keep a reference to it.
        Map<String, Object> order = new HashMap<>();
        for (int i = 0; i < 3000; i++, calls++) {
          step(routers, language, order);
        }
      }
    }
    assertThat(hits).as("the cache took part").isBetween(calls / 3, calls - 500);
  }

  private static void change(
      List<Router<String>> routers, List<String> providers, List<Rule> rules) {
    routers.forEach(
        router -> {
          if (providers != null) {
            router.setProviders(providers);
          }
          if (rules != null) {
            router.setRules(rules);
          }
        });
  }

  private void step(List<Router<String>> routers, String language, Map<String, Object> order) {
    String host = "10.0.0." + random.nextInt(6);
    if (random.nextInt(20) == 0 && !down.remove(host)) {
      down.add(host);
    }
    order.compute(
        any(List.of("zone", "id")), (key, old) -> random.nextInt(3) == 0 ? null : any(ZONES));
    List<?> arguments =
        Arrays.asList(
                any(Arrays.<Object>asList("a", "b", 1, 1L, "1", true, null)),
                any(Arrays.<Object>asList(order, order, List.of(1, 2), "a", null)))
            .subList(0, 1 + Math.min(1, random.nextInt(4)));
    Call call =
        Call.of(
            any(List.of("find", "zone")),
            arguments,
            any(List.of(Map.of(), Map.of("zone", "a"), Map.of("zone", "b", "find", 2))));
    Decision<String> expected = routers.get(1).route(call);

    // A change that is made while the cached router reads the call is for later calls only.
    List<String> providers = random.nextInt(100) == 0 ? providers() : null;
    List<Rule> rules = random.nextInt(100) == 0 ? rules(language) : null;
    duringCall =
        providers == null && rules == null ? null : () -> change(routers, providers, rules);
    Decision<String> actual =
        routers
            .get(0)
            .route(
                new Call() {
                  @Override
                  public String method() {
                    return meanwhile(call.method());
                  }

                  @Override
                  public List<?> arguments() {
                    return meanwhile(call.arguments());
                  }

                  @Override
                  public Map<String, ?> attachments() {
                    return meanwhile(call.attachments());
                  }
                });
    assertThat(meanwhile(actual).rules()).as("%s", call).isEqualTo(expected.rules());
    assertThat(actual.selected()).isEqualTo(expected.selected());
  }

  private <T> T meanwhile(T value) {
    Runnable change = duringCall;
    duringCall = null;
    if (change != null) {
      CompletableFuture.runAsync(change).join();
    }
    return value;
  }
}
