package io.routebox;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.rule.Rule;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A shadow runs later, on a copy of the call. It has to see what the live rule saw. */
final class ShadowViewTest {
  /** A map that changes each name before it looks it up. */
  private static Map<String, Object> lookingUp(UnaryOperator<String> change, String name) {
    Map<String, Object> entries = Map.of(name, "acme");
    return new AbstractMap<>() {
      @Override
      public Set<Entry<String, Object>> entrySet() {
        return entries.entrySet();
      }

      @Override
      public Object get(Object key) {
        return change.apply((String) key).equals(change.apply(name)) ? "acme" : null;
      }
    };
  }

  static Stream<Map<String, Object>> maps() {
    Map<String, Object> tree = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    tree.putAll(Map.of("X-TENANT", "acme", "1", "one"));
    return Stream.of(
        tree,
        Collections.unmodifiableMap(tree),
        lookingUp(name -> name.toLowerCase(Locale.ROOT), "X-Tenant"),
        new HashMap<>(Map.of("X-Tenant", "acme")),
        new HashMap<>(Map.of("x-tenant", "acme", "X-TENANT", "other")));
  }

  private static Map<String, Long> countsOfTwin(Fixture fixture, Rule live, Call call) {
    fixture.load(live, live.withShadow(true));
    fixture.router.route(call);
    Fixture.await(() -> counts(fixture).get("compared") + counts(fixture).get("notCompared") == 1);
    return counts(fixture);
  }

  private static Map<String, Long> counts(Fixture fixture) {
    return fixture.router.status().rules().stream()
        .filter(rule -> rule.rule().shadow())
        .findFirst()
        .orElseThrow()
        .counts();
  }

  @ParameterizedTest
  @MethodSource("maps")
  void namesAreLookedUpAsTheCallsOwnMapDoes(Map<String, Object> map) {
    for (String key : List.of("attachments[x-tenant]", "arguments[0].x-tenant")) {
      try (Fixture fixture = new Fixture("")) {
        Rule rule = Rule.condition(key + " = acme => zone = a").withRuntime(true);
        assertThat(countsOfTwin(fixture, rule, Call.of("find", List.of(map), map)))
            .as(key)
            .containsEntry("compared", 1L)
            .containsEntry("changed", 0L);
      }
    }
  }

  @Test
  void aCopyThatTheLiveRulesWouldRouteElsewhereIsNotCompared() {
    try (Fixture fixture = new Fixture("")) {
      Rule rule = Rule.condition("attachments[x-tenant] = acme => zone = a").withRuntime(true);
      Map<String, Object> odd = lookingUp(name -> name.replace('_', '-'), "x_tenant");
      assertThat(countsOfTwin(fixture, rule, Call.of("find", List.of(), odd)))
          .containsEntry("notCompared", 1L)
          .containsEntry("changed", 0L);
    }
  }

  @Test
  void typeTestsSeeTheClassesOfTheCallsOwnValues() {
    try (Fixture fixture = new Fixture("")) {
      Call call = Call.builder("find").argument(new String[] {"a"}).build();
      assertThat(countsOfTwin(fixture, Fixture.script("array"), call))
          .containsEntry("compared", 1L)
          .containsEntry("changed", 0L);
    }
  }
}
