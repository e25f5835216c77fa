package io.routebox.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class RouteboxCasesTest {
  private static final String HEAD =
      "consumer: consumer://10.0.0.9/Shop\nproviders: ['10.0.0.1:1', '10.0.0.2:1']\ncases:\n";

  /** A request object, as an application has it. */
  public static final class Order {
    public long getUserId() {
      return 7;
    }

    public Class<?> getKind() {
      return Order.class;
    }
  }

  @TempDir Path folder;

  /** How each case ends: "ok", or its message. */
  private List<String> run(String policy, String cases) throws IOException {
    try (Stream<DynamicTest> tests =
        RouteboxCases.in(
            Policy.parse("policy", "version: 1\n" + policy),
            Files.writeString(folder.resolve("cases.yaml"), HEAD + cases))) {
      return tests
          .map(
              test ->
                  Optional.ofNullable(catchThrowable(test.getExecutable()::execute))
                      .map(Throwable::getMessage)
                      .orElse("ok"))
          .toList();
    }
  }

  private static String script(String test) {
    return "- rules: [{type: groovy, runtime: true, script: \""
        + test
        + " ? [invokers[1]] : [invokers[0]]\"}]\n";
  }

  @Test
  void aCaseCanAssertAShare() throws IOException {
    String share = "  expectShare: {to: ['10.0.0.2:1'], percent: 5, within: 1, ids: 10000}\n";

    assertThat(
            run(
                "",
                script("routing.percent(invocation.arguments[0], 5)")
                    + share
                    + script("routing.percent(invocation.getAttachment('user'), 5)")
                    + "  call: {attachments: {user: u-$id}}\n"
                    + share
                    + script("Math.random() < 0.05")
                    + share
                    + script("invocation.arguments[0].id % 100 < 7")
                    + "  call: {arguments: [{id: $id}]}\n"
                    + share))
        .satisfiesExactly(
            one -> assertThat(one).isEqualTo("ok"),
            one -> assertThat(one).isEqualTo("ok"),
            one -> assertThat(one).isEqualTo("ok"),
            one -> assertThat(one).contains("but 7.00% do"));
  }

  @Test
  void aCaseFixesTheClockAndTheSeed() throws IOException {
    String night = script("routing.between('22:00', '06:00', 'UTC')");
    assertThat(
            run(
                "",
                night
                    + "  call: {at: 2020-01-01T23:00:00Z}\n  expect: ['10.0.0.2:1']\n"
                    + night
                    + "  call: {at: 2020-01-01T23:00:00+08:00}\n  expect: ['10.0.0.1:1']\n"))
        .containsOnly("ok");

    String draws =
        IntStream.range(0, 20)
            .mapToObj(
                seed ->
                    script("Math.random() < 0.5")
                        + "  call: {seed: "
                        + seed
                        + "}\n  expect: ['10.0.0.2:1']\n")
            .collect(Collectors.joining());
    assertThat(run("", draws))
        .isEqualTo(run("derivedReads: false", draws))
        .contains("ok")
        .anyMatch(one -> one.contains("expected"));
  }

  @Test
  void aRulesEndGoesByTheCasesClock() throws IOException {
    Files.writeString(
        folder.resolve("routebox.yaml"),
        "version: 1\nrules:\n- {name: past, condition: method = a => port = 1 & host = 10.0.0.1, until: 2020-01-01T00:00:00Z}\n- {name: future, condition: method = b => host = 10.0.0.1, until: 2099-01-01T00:00:00Z}");
    String one = "  expect: ['10.0.0.1:1']\n";
    String both = "  expect: ['10.0.0.1:1', '10.0.0.2:1']\n";

    assertThat(
            run(
                "",
                "- call: {method: a, at: 2019-12-31T23:59:59Z}\n"
                    + one
                    + "- call: {method: a}\n"
                    + both
                    + "- call: {method: b}\n"
                    + one
                    + "- call: {method: b, at: 2099-01-01T00:00:00Z}\n"
                    + both))
        .containsOnly("ok");
  }

  /** The real object in a router is the oracle. */
  @ParameterizedTest
  @CsvSource({
    "'', userId, false",
    "io.routebox.cases.*, userId, true",
    "io.routebox.cases.*, getUserId(), true",
    "io.routebox.cases.RouteboxCasesTest$Order.getUserId, userId, true",
    "io.routebox.case.*, userId, false",
    "io.routebox.cases.*, kind, false",
    "io.routebox.cases.*, toString(), false"
  })
  void anArgumentsClassBringsThePolicyToBear(String accessors, String member, boolean allowed)
      throws IOException {
    String policy = "accessors: [" + accessors + "]";
    String test = "invocation.arguments[0]." + member + " == 7";
    try (Routebox routebox =
        Routebox.builder().policy(Policy.parse("policy", "version: 1\n" + policy)).build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Shop", url -> url);
      router.setProviders(List.of("dubbo://10.0.0.1:1"));
      router.setRules(List.of(Rule.script("groovy", test + " ? invokers : null")));
      assertThat(router.route(Call.of("find", new Order())).hasErrors()).isNotEqualTo(allowed);
    }

    assertThat(
            run(
                policy,
                script(test)
                    + "  call: {arguments: [{$class: "
                    + Order.class.getName()
                    + ", userId: 7, kind: 7}]}\n"
                    + (allowed ? "  expect: ['10.0.0.2:1']" : "  expectError: denied")))
        .containsExactly("ok");
  }

  @Test
  void aPatternNeedsNoClassAndCannotTakeInTheJdk() throws IOException {
    String cases =
        script("invocation.arguments[0].userId == 7")
            + "  call: {arguments: [{$class: com.foo.dto.Order, userId: 7}]}\n  expect: ['10.0.0.2:1']\n";

    assertThat(run("accessors: [com.foo.*]", cases)).containsExactly("ok");
    assertThat(run("", cases).get(0)).contains("add 'com.foo.dto.Order.*' under accessors");
    for (String pattern : List.of("*", "com.*", "java.io.*", "com.foo*", "com.*.dto.*")) {
      assertThatThrownBy(() -> run("accessors: ['" + pattern + "']", cases))
          .hasMessageContaining("a package of your own");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "call: {at: tomorrow} | 'at' must be a time",
        "down: [10.0.0.1:2] | not among the providers",
        "expectShare: {to: [10.0.0.1:1], percent: 500} | percentage",
        "call: {arguments: [{$class: 5}]} | name of a class"
      },
      quoteCharacter = '`')
  void badInputIsNamedWithItsPlace(String line, String message) {
    assertThatThrownBy(() -> run("", "- " + line)).hasMessageContainingAll("cases.yaml:4", message);
  }
}
