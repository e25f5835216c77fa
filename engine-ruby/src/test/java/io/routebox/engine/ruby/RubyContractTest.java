package io.routebox.engine.ruby;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.ruby.runtime.Interpreter;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.testkit.EngineContract;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class RubyContractTest extends EngineContract {
  @Override
  protected String language() {
    return "ruby";
  }

  @Test
  void namesOfADroppedRuleAreNotKept() {
    try (PolicySandbox sandbox = new PolicySandbox(Policy.defaults());
        Interpreter interpreter = new Interpreter(sandbox, true)) {
      RubyCompiler compiler = new RubyCompiler(sandbox, interpreter);
      int before = interpreter.ruby().getSymbolTable().size();
      compiler.compile(
          IntStream.range(0, 1000)
              .mapToObj(i -> "name" + i + " = 1\n")
              .collect(Collectors.joining()));
      compiler.compile("1");
      System.gc();
      interpreter.symbols().sweep();
      assertThat(interpreter.ruby().getSymbolTable().size()).isLessThan(before + 100);
    }
  }
}
