package io.routebox.engine.js;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.testkit.Rig;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Generated scripts give one result cold, warm and after other scripts, with fast paths on and off.
 */
final class PurityTest {
  private static final List<String> URLS =
      List.of(
          "url",
          "invokers[0].getUrl()",
          "invokers.get(1).url",
          "invokers[invokers.length - 1].getProviderUrl()");
  private static final List<String> KEYS =
      List.of(
          "'zone'",
          "'weight'",
          "'password'",
          "'none'",
          "''",
          "0",
          "-0",
          "'__proto__'",
          "null",
          "['zone']",
          "invocation.getAttachment('zone')");
  private static final List<String> DEFAULTS =
      List.of(
          "'x'",
          "''",
          "0",
          "-0",
          "7",
          "1.5",
          "1n",
          "NaN",
          "true",
          "null",
          "undefined",
          "[]",
          "2147483648");
  private static final List<String> FORMS =
      List.of(
          "U.getParameter(K)",
          "U.getParameter(K, D)",
          "U.getParameter(K, D, D)",
          "U.getParameters()[K]",
          "U.getMethodParameter('find', K, D)",
          "U.hasParameter(K)",
          "U.getHost()",
          "U.port",
          "U.getAddress()",
          "({url: {host: D}}).url.host",
          "(D).host",
          "(D).getUrl().getParameter('zone')",
          "(D).isAvailable()",
          "invokers.get(1).isAvailable()",
          "(() => { var s = ''; for (var i = 0; i < 3; i++) s += invokers.get(i).isAvailable() + invokers.get(i).url.host; return s })()",
          "(() => { var i = 1; i--; invokers.reverse(); return invokers.get(i).getUrl().getHost() + invokers.get(2).url.address })()",
          "(l => l.get(0).getUrl().getParameter('zone'))(D)",
          "(invokers[0] = D, invokers.get(0).isAvailable())",
          "invokers.get(9).url.host",
          "invocation.getArguments()[0]",
          "invocation.getArguments()[1]",
          "invocation.getArguments()[9]",
          "(D).getArguments()[0]",
          "'routebox'.substring(D, D)",
          "'routebox'.slice(D)",
          "(K).charCodeAt(D)",
          "(K).charAt(D)",
          "(K) == (D)",
          "(K) != (K)",
          "(() => { var seen = [n < (D), n - (D), n++, n < invokers.size()]; var n = 1; return seen + n-- + n })()",
          "(() => { var n = 0; n = D; return [n < invokers.size(), ++n] })()",
          "(() => { var log = ''; B; return log })()",
          "(() => { var log = ''; for (var i = 0; i < invokers.size(); i++) { L } return log })()",
          "(log => (function () { for (const i of [0, 1, 2]) { L } })() + log)('')",
          "U[K]",
          "invocation.getAttachment(K)",
          "invocation.getAttachment(K, D)",
          "invocation.getArguments()[K]",
          "invokers.get(D)",
          "invokers.size()",
          "(invokers.pop(), invokers.size())",
          "(leak = D)",
          "typeof leak",
          "(this.kept = D, Object.keys(this).length)",
          "(U.mark = D)",
          "(Array.prototype.mark = D)",
          "[].mark",
          "(/a/g.lastIndex = 1)",
          "U.getParameter(K).equals(D)",
          "(l => (l.add(D), l.size()))(new java.util.ArrayList())",
          "[...Array(70).keys()].map(i => U.getParameter(K + i, D)).length");

  private final Random random = new Random(20880);

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Statements that jump, in a loop whose index is i or outside any. */
  private String block(boolean inLoop, int depth) {
    List<String> simple =
        new ArrayList<>(
            List.of(
                "log += 'a';",
                "return log + 1;",
                "return;",
                "{ let own = log; log += own.length; }",
                "throw 1;"));
    simple.addAll(
        inLoop
            ? List.of("continue;", "continue;", "break;", "log += i;")
            : List.of("return () => 1;"));
    String test = any(inLoop ? List.of("i % 2", "i < 2", "log") : List.of("log", "!log"));
    return Stream.generate(
            () ->
                switch (depth == 0 ? 0 : random.nextInt(6)) {
                  case 1, 2 -> "if (" + test + ") { " + block(inLoop, depth - 1) + " }";
                  case 3 ->
                      "if ("
                          + test
                          + ") "
                          + any(simple)
                          + " else { "
                          + block(inLoop, depth - 1)
                          + " }";
                  case 4 -> "try { " + block(inLoop, depth - 1) + " } finally { log += 'f' }";
                  default -> any(simple);
                })
        .limit(1 + random.nextInt(3))
        .collect(Collectors.joining(" "));
  }

  private String filled(MatchResult hole) {
    return switch (hole.group()) {
      case "U" -> any(URLS);
      case "K" -> any(KEYS);
      case "D" -> any(DEFAULTS);
      default -> block(hole.group().equals("L"), 2);
    };
  }

  private String script() {
    String values =
        Stream.generate(
                () -> Pattern.compile("\\b[UKDBL]\\b").matcher(any(FORMS)).replaceAll(this::filled))
            .limit(4)
            .map(code -> "shown(() => " + code + ")")
            .collect(Collectors.joining(", "));
    return "const shown = f => { try { const v = f(); return typeof v + Object.is(v, -0) + (typeof v === 'function' ? v.name : v) } catch (e) { return 'threw' } };\nprint("
        + values
        + "); invokers";
  }

  /** A router's providers are new to the engine, so nothing about them is warm. */
  private static List<Object> outcome(Rig rig, Router<String> router) {
    rig.events().clear();
    Decision<String> decision = router.route(Rig.CALL);
    return List.of(
        decision.selected(),
        decision.rules().get(0).error().map(RuleError::kind),
        rig.events().stream()
            .filter(event -> event.type() == AuditEvent.Type.PRINTED)
            .map(AuditEvent::message)
            .toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 50, 99})
  void availabilityIsThatOfEachProvider(int percentDown) {
    List<Integer> all = IntStream.range(0, 300).boxed().toList();
    Set<Integer> down = new HashSet<>();
    try (Routebox routebox = Routebox.create();
        Router<Integer> router =
            routebox.router(
                ServiceUrl.parse("consumer://10.0.0.9/S"),
                port -> ServiceUrl.parse("dubbo://10.0.0.1:" + (1 + port) + "/S"),
                port -> !down.contains(port))) {
      router.setProviders(all);
      for (String script :
          List.of(
              "invokers.filter(p => p.isAvailable())",
              "invokers.reverse().filter(p => p.isAvailable())",
              "invokers[140].isAvailable(); var kept = []; for (var i = 0; i < invokers.size(); i++) if (invokers.get(i).isAvailable()) kept.push(invokers[i]); kept")) {
        router.setRules(
            List.of(Rule.script("javascript", script).withRuntime(true).withForce(true)));
        for (int round = 0; round < 5; round++) {
          down.clear();
          all.stream().filter(port -> random.nextInt(100) < percentDown).forEach(down::add);
          assertThat(router.route(Rig.CALL).selected())
              .as(script)
              .isEqualTo(all.stream().filter(port -> !down.contains(port)).toList());
        }
      }
    }
  }

  /** An earlier rule leaves gaps, so that no provider's place in the list is its index. */
  @Test
  void aLoopOverTheListSeesEveryChangeToIt() {
    String loop =
        "var s = ''; for (var i = 0; i <= l.size(); i++) try { s += l.get(i).isAvailable() + l.get(i).getUrl().getHost() } catch (e) { s += '!' } print(s);";
    List<String> changes =
        List.of(
            "",
            "l.reverse();",
            "invokers.reverse();",
            "var m = l; m.shift();",
            "l = l.slice(1);",
            "l.length--;",
            "l[0] = l.get(1);",
            "({l}).l.pop();",
            "(() => l)().reverse();",
            "(() => { return l })().reverse();",
            "arguments[0].reverse();",
            "l.get(l.shift());",
            "java.util.Collections.reverse(l);",
            "l.forEach((p, i, all) => (all[0] = p));",
            "var l = [invokers.get(1)];",
            "function l() {}");
    List<String> forms =
        List.of(
            "(function (l) { %s return l.isEmpty() ? [] : l })(invokers)",
            "function route(l) { %s return l }",
            "function f(l) { %s return l } f([invokers.get(1)]); f(invokers)",
            "(function (l) { %s return l })(invokers).reverse()",
            "(function f(l, again) { %s return again ? [] : f([l.get(1)], true) })(invokers)",
            "(function (l, m) { m.reverse(); %s return [] })(invokers, invokers)",
            "(function (m, l) { %s return [] })(...[], invokers, [])",
            "((l, m = l.reverse()) => { %s return [] })(invokers)");
    int printed = 0;
    try (Rig fast = Rig.of("javascript", sandbox -> new JavaScriptCompiler(sandbox, true));
        Rig slow = Rig.of("javascript", sandbox -> new JavaScriptCompiler(sandbox, false));
        Router<String> quick = fast.router("invokers");
        Router<String> plain = slow.router("invokers")) {
      for (String form : forms) {
        for (String change : changes) {
          String script = form.formatted(change + loop);
          List<Rule> rules =
              List.of(
                  Rule.script("javascript", "invokers.slice(1)").withPriority(1),
                  Rule.script("javascript", script).withRuntime(true));
          quick.setRules(rules);
          plain.setRules(rules);
          List<Object> expected = outcome(slow, plain);
          assertThat(outcome(fast, quick)).as(script).isEqualTo(expected);
          printed += ((List<?>) expected.get(2)).size();
        }
      }
    }
    assertThat(printed).isGreaterThan(110);
  }

  @Test
  void eachScriptHasOneResult() {
    int printed = 0;
    try (Rig fast = Rig.of("javascript", sandbox -> new JavaScriptCompiler(sandbox, true));
        Rig slow = Rig.of("javascript", sandbox -> new JavaScriptCompiler(sandbox, false));
        Router<String> shared = fast.router("invokers")) {
      for (int i = 0; i < 300; i++) {
        String script = script();
        try (Router<String> plain = slow.router(script);
            Router<String> alone = fast.router(script)) {
          List<Object> expected = outcome(slow, plain);
          shared.setRules(List.of(Rule.script("javascript", script).withRuntime(true)));
          assertThat(
                  List.of(
                      outcome(fast, alone),
                      outcome(fast, alone),
                      outcome(fast, shared),
                      outcome(slow, plain)))
              .as(script)
              .containsOnly(expected);
          printed += ((List<?>) expected.get(2)).size();
        }
      }
    }
    assertThat(printed).as("scripts that ran to their end").isGreaterThan(190);
  }
}
