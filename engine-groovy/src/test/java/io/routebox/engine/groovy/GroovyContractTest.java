package io.routebox.engine.groovy;

import static io.routebox.testkit.Rig.assertFails;
import static io.routebox.testkit.Rig.assertKeeps;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.RuleError;
import io.routebox.testkit.EngineContract;
import org.junit.jupiter.api.Test;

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
}
