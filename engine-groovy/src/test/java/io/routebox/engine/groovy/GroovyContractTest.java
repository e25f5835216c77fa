package io.routebox.engine.groovy;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.RuleError;
import io.routebox.testkit.EngineContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroovyContractTest extends EngineContract {
  @Override
  protected String language() {
    return "groovy";
  }

  @Test
  void closuresAreLimitedFromBothSides() {
    assertKeeps(rig().route("f = { 1 }\n".repeat(100) + "invokers"), 0, 1, 2);
    assertThat(
            assertFails(rig().route("f = { 1 }\n".repeat(1001) + "invokers"), RuleError.Kind.LIMIT)
                .message())
        .contains("1000 methods and closures");
  }

  @Test
  void variablesThatWidenEachOtherInALoopAreLimitedFromBothSides() {
    assertKeeps(rig().route(chainOf(100)), 0, 1, 2);
    assertThat(assertFails(rig().route(chainOf(500)), RuleError.Kind.LIMIT).message())
        .contains("more variables and branches in one method");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mixed.sort()",
        "mixed.intersect(mixed)",
        "(mixed as Set) == (mixed.reverse() as Set)"
      })
  void comparingUnlikeItemsIsPaidForFirst(String use) {
    String script = "def mixed = ['x' * 5000] + (1..%d).toList()\n" + use + "\ninvokers";
    assertKeeps(rig().route(script.formatted(20)), 0, 1, 2);
    assertThat(assertFails(rig().route(script.formatted(1000)), RuleError.Kind.LIMIT).message())
        .contains("limits.steps");
  }

  private static String chainOf(int length) {
    StringBuilder declarations = new StringBuilder("def a = []\ndef v0 = 's'\n");
    StringBuilder loop = new StringBuilder();
    for (int i = 1; i <= length; i++) {
      declarations.append("def v" + i + " = 's'\n");
      loop.append("v" + (i - 1) + " = v" + i + "; if (a) a\n");
    }
    return declarations + "while (a) {\n" + loop + "v" + length + " = a }\ninvokers";
  }
}
