package io.routebox.engine.js;

import io.routebox.engine.Budget;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.FullWidth;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;

/** Takes a script from its text to a function that any realm can run. */
final class JavaScriptCompiler implements ScriptCompiler {
  private final Sandbox sandbox;
  private final Realms realms;

  JavaScriptCompiler(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.realms = new Realms(sandbox);
  }

  @Override
  public CompiledRule compile(String source) {
    return realms.use(realm -> compile(source, realm));
  }

  private CompiledRule compile(String source, Realm realm) {
    try (Budget budget = sandbox.meterCompile()) {
      Findings findings = new Findings(sandbox, JavaScriptEngine.LANGUAGE);
      Tokens tokens = new Tokens(source, sandbox);
      Node script = ScriptForms.withCalls(new StatementParser(tokens).script(), findings);
      if (tokens.lexer().firstFullWidth() >= 0) {
        findings.warn(FullWidth.warning(source, tokens.lexer().firstFullWidth()));
      }
      Names names = new Names(script);
      new Inspector(source, sandbox, names, findings).inspect(script);
      JavaScriptRule rule =
          new JavaScriptRule(
              realms,
              source,
              findings.finish(),
              new ScriptWriter(source, names, sandbox).write(script));
      realm.load(rule);
      budget.charge(1);
      return rule;
    }
  }

  @Override
  public void close() {
    realms.close();
  }
}
