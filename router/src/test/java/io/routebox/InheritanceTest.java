package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A change of some rules leaves the stored decisions of the others. */
final class InheritanceTest {
  @Test
  void anUnchangedScriptDoesNotRunAgain() {
    try (Fixture fixture = new Fixture("")) {
      Rule script = Fixture.script("pick");
      fixture.load(script, Rule.condition("method = a => zone = a").withPriority(1));
      IntStream.range(0, 50).forEach(fixture::route);
      assertThat(fixture.engine.runs).hasValue(50);
      // No call comes between the first two changes.
      fixture.load(script, Rule.condition("method = b => zone = a").withPriority(1));
      fixture.load(
          script,
          Rule.condition("=> zone = b").withPriority(-1),
          Rule.condition("method = c => zone = a").withPriority(1));
      for (int id = 0; id < 50; id++) {
        assertThat(fixture.kept(id)).containsExactly(id % 3);
      }
      assertThat(fixture.engine.runs).hasValue(50);
      assertThat(fixture.engine.compiled).containsOnlyOnce("pick");
      // Other candidates make other runs.
      fixture.load(script, Rule.condition("=> zone = b").withPriority(1));
      assertThat(fixture.kept(0)).containsExactly(1, 2);
      assertThat(fixture.engine.runs).hasValue(51);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void decisionsAfterAnyChangesAreThoseOfARouterWithoutACache(int seed) {
    Random random = new Random(seed);
    Set<String> down = new HashSet<>();
    try (Routebox storing = Routebox.builder().engine(new FakeEngine()).build();
        Routebox running = Routebox.builder().engine(new FakeEngine()).cacheBytes(0).build()) {
      List<Router<String>> routers =
          Stream.of(storing, running)
              .map(
                  one ->
                      one.<String>router(
                          ServiceUrl.parse("consumer://10.0.0.9/Shop"),
                          ServiceUrl::parse,
                          url -> !down.contains(url)))
              .toList();
      List<String> providers = new ArrayList<>(Fixture.PROVIDERS);
      Map<Integer, Rule> rules = new HashMap<>();
      for (int change = 0; change < 400; change++) {
        if (change % 25 == 0) {
          Collections.shuffle(providers, random);
          routers.forEach(router -> router.setProviders(providers));
        }
        Rule rule =
            random.nextBoolean()
                ? Fixture.script(List.of("pick", "available", "bad").get(random.nextInt(3)))
                : Rule.condition(
                    "arguments[0] = "
                        + random.nextInt(3)
                        + "~4 => zone = "
                        + (random.nextBoolean() ? "a" : "b"));
        int slot = random.nextInt(12);
        rules.put(
            slot,
            rule.withKey("r" + slot)
                .withForce(random.nextInt(8) == 0)
                .withPriority(random.nextInt(3))
                .withEnabled(random.nextInt(3) > 0));
        routers.forEach(router -> router.setRules(rules.values()));
        for (int i = random.nextInt(12); i > 0; i--) {
          down.clear();
          down.addAll(providers.subList(0, random.nextInt(3)));
          Call call = Call.of("find", random.nextInt(6));
          BitSet among = BitSet.valueOf(new long[] {random.nextBoolean() ? 7 : 3});
          assertThat(routers.get(0).snapshot().route(call, among).rules())
              .isEqualTo(routers.get(1).snapshot().route(call, among).rules());
        }
      }
    }
  }
}
