package io.routebox.engine.ruby;

import static io.routebox.testkit.Rig.assertKeeps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.RubyCharge;
import io.routebox.engine.ruby.runtime.Interpreter;
import io.routebox.engine.ruby.runtime.Lockdown;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.testkit.AllowlistContract;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Set;
import org.jruby.Ruby;
import org.jruby.RubyInstanceConfig;
import org.jruby.ast.Node;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

final class RubyAllowlistTest extends AllowlistContract {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final PolicySandbox sandbox = new PolicySandbox(Policy.defaults());
  private final Interpreter unstripped = new Interpreter(sandbox, false);
  private final Ruby plain;

  RubyAllowlistTest() {
    RubyInstanceConfig config = new RubyInstanceConfig();
    config.setDisableGems(true);
    config.setNativeEnabled(false);
    config.setExternalEncoding("UTF-8");
    config.setOutput(new PrintStream(out, true, UTF_8));
    plain = Ruby.newInstance(config);
    org.jruby.ext.set.SetLibrary.load(plain);
  }

  @AfterAll
  void closeRuntimes() {
    plain.tearDown(false);
    unstripped.close();
    sandbox.close();
  }

  @Override
  protected String language() {
    return "ruby";
  }

  @Override
  protected List<String> plainOutput(String script) {
    out.reset();
    plain.executeScript("# encoding: utf-8\n" + script, "plain");
    return out.toString(UTF_8).lines().toList();
  }

  @Override
  protected Set<String> nodeTypes() {
    return subclassesOf(Node.class, "org.jruby.ast", "org.jruby.ast.visitor");
  }

  @Override
  protected Set<String> unseenNodeTypes() {
    return Set.of(
        // Containers and markers, which are written with the node that holds them.
        "RootNode",
        "ArgsNode",
        "ListNode",
        "NilImplicitNode",
        "RequiredKeywordArgumentValueNode",
        "StarNode",
        "UnnamedRestArgNode",
        // Found only inside patterns, classes and aliases, which are refused whole.
        "ArrayPatternNode",
        "FindPatternNode",
        "HashPatternNode",
        "InNode",
        "NilRestArgNode",
        "Colon2ImplicitNode",
        "LiteralNode",
        // This parser no longer makes them. Like any type outside the allowlist, they would be
        // refused.
        "ClassVarDeclNode",
        "NewlineNode",
        "PreExeNode");
  }

  @Override
  protected boolean exists(String entry, String cost) {
    Ruby ruby = unstripped.ruby();
    if (Language.isJavas(entry)) {
      // Groovy's test looks these up.
      return true;
    }
    if (cost.equals("constant")) {
      return ruby.evalScriptlet("!!defined?(" + entry + ")").isTrue();
    }
    assertThat(Price.of(cost, RubyCharge.values())).isNotNull();
    return !Lockdown.ownerOf(ruby, entry).searchMethod(Lockdown.methodOf(entry)).isUndefined();
  }

  @Test
  void applicationsOwnRuntimeIsUntouched() {
    assertKeeps(rig().route("[invokers[1]]"), 1);
    assertThat(
            Ruby.getGlobalRuntime()
                .evalScriptlet("File.exist?('.') && !String.frozen? && ![].respond_to?(:isEmpty)")
                .isTrue())
        .isTrue();
  }
}
