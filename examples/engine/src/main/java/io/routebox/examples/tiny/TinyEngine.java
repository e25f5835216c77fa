package io.routebox.examples.tiny;

import io.routebox.engine.Analysis;
import io.routebox.engine.Budget;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.Lines;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import java.util.HashSet;
import java.util.Set;

/** Runs rules of the type {@code tiny}. */
public final class TinyEngine implements ScriptEngine {
  static final String LANGUAGE = "tiny";

  /** For {@link java.util.ServiceLoader}. */
  public TinyEngine() {}

  @Override
  public String language() {
    return LANGUAGE;
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new ScriptCompiler() {
      @Override
      public CompiledRule compile(String source) {
        try (Budget budget = sandbox.meterCompile()) {
          Node script = new Parser(source, budget).script();
          return new TinyRule(source, script, review(source, script, sandbox));
        }
      }

      @Override
      public void close() {}
    };
  }

  /** Checks every name against the policy, and throws if one is denied. */
  private static Analysis review(String source, Node script, Sandbox sandbox) {
    Set<String> ownFunctions = new HashSet<>();
    for (Node statement : script.children()) {
      if (statement.kind() == Node.Kind.ASSIGNMENT) {
        ownFunctions.add(statement.text());
      }
    }
    ownFunctions.removeAll(sandbox.catalog(LANGUAGE));
    Findings findings = new Findings(sandbox, LANGUAGE);
    review(script, ownFunctions, new Lines(source), findings);
    return findings.finish();
  }

  private static void review(Node node, Set<String> ownFunctions, Lines lines, Findings findings) {
    int line = lines.line(node.offset());
    int column = lines.column(node.offset());
    if (node.kind() == Node.Kind.CALL && !ownFunctions.contains(node.text())) {
      findings.use(LANGUAGE, node.text(), line, column);
    } else if (node.kind() == Node.Kind.METHOD) {
      if (!findings.member(node.text(), /* called= */ true, line, column)
          && !Findings.isGetter(node.text())) {
        findings.unknownMember(node.text(), line, column);
      }
    } else if (node.kind() == Node.Kind.LIST && node.children().isEmpty()) {
      findings.yieldsNobody();
    }
    node.children().forEach(child -> review(child, ownFunctions, lines, findings));
  }

  /** Immutable. All that a run changes is in its own {@link Interpreter}. */
  private record TinyRule(String source, Node script, Analysis analysis) implements CompiledRule {
    @Override
    public Verdict run(Run run) {
      // Every loop charges the budget, which throws once it is spent, so nothing needs
      // interrupting.
      return run.metered(() -> {}, () -> run.providersIn(new Interpreter(run, source).run(script)));
    }
  }
}
