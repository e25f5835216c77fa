package io.routebox.engine.js.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.internal.lift.Plan;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class WriterTest {
  private static final PolicySandbox SANDBOX = new PolicySandbox(Policy.defaults());

  @AfterAll
  static void close() {
    SANDBOX.close();
  }

  private static WrittenScript write(String source) {
    Node script = new StatementParser(new Tokens(source, SANDBOX)).script();
    return new ScriptWriter(
            source,
            new ScriptNames(script, SANDBOX.catalog("javascript")),
            Plan.NONE,
            SANDBOX,
            true)
        .write(script);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (;;);",
        "while (1);",
        "do ; while (1)",
        "for (var a in url);",
        "for (a of invokers);",
        "for each (a in invokers);",
        "(() => 1)",
        "(function () {})",
        "({a() {}})"
      })
  void everyLoopAndFunctionCountsAStep(String source) {
    assertThat(write(source).text()).contains("--$s.fuel<0");
    assertThat(write("1").text()).doesNotContain("fuel");
  }

  @Test
  void everyHandlerAsksWhetherTheRunIsOver() {
    assertThat(write("try { 1 } catch (e) { 777 } finally { 888 }").text())
        .containsSubsequence("$.caught($error)", "777", "if(!$s.over)", "888");
  }

  @Test
  void textOfTheScriptIsNeverCode() {
    String written =
        write("/* secret */ ['\"+evil+\"', `${1}\\`+evil`, /\"+evil/, '灰\\u2028']").text();
    assertThat(written).matches("[ -~]*").doesNotContain("secret", "\"+evil");
  }

  @Test
  void scriptCannotNameTheHelpers() {
    assertThat(write("var $ = 701, $s = 702; $s.fuel = 703").text())
        .doesNotContainPattern("(?<![$\\w])(\\$s\\.fuel|\\$=|\\$s=)");
  }

  @Test
  void noVariableOrLabelKeepsItsName() {
    assertThat(
            write(
                    "function apple(pear) { plum: for (let fig of pear) try { continue plum } catch (lime) { kiwi = lime } }")
                .text())
        .doesNotContainPattern("(?<![\\w\"])(apple|pear|plum|fig|lime|kiwi)");
  }

  @Test
  void unknownNameReachesNoGlobal() {
    assertThat(write("globalThis").text()).contains("$.undefinedName(\"globalThis\")");
  }

  @Test
  void leadsBackToTheScript() {
    WrittenScript written = write("var a;\n  a = 4711");
    assertThat(written.origin(written.text().indexOf("4711"))).isEqualTo(13);
  }
}
