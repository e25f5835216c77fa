package io.routebox.engine.js;

import io.routebox.engine.Analysis;
import io.routebox.engine.Budget;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.FullWidth;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.lift.Meanings;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.runtime.Form;
import io.routebox.engine.js.runtime.JavaScriptRule;
import io.routebox.engine.js.runtime.Realm;
import io.routebox.engine.js.runtime.Realms;
import io.routebox.engine.js.syntax.AllowlistCheck;
import io.routebox.engine.js.syntax.EntryPoint;
import io.routebox.engine.js.syntax.IrTranslator;
import io.routebox.engine.js.syntax.Node;
import io.routebox.engine.js.syntax.ScriptNames;
import io.routebox.engine.js.syntax.ScriptWriter;
import io.routebox.engine.js.syntax.StatementParser;
import io.routebox.engine.js.syntax.Tokens;
import io.routebox.engine.js.syntax.WrittenScript;

/** Takes a script from its text to a function that any realm can run. */
final class JavaScriptCompiler implements ScriptCompiler {
  private final Sandbox sandbox;
  private final Meanings meanings;
  private final Realms realms;

  private final boolean fastPaths;

  /** Only tests turn {@code fastPaths} off, to show that they change no result. */
  JavaScriptCompiler(Sandbox sandbox, boolean fastPaths) {
    this.sandbox = sandbox;
    this.fastPaths = fastPaths;
    this.meanings = new Meanings(sandbox, Language.NAME, Dialect.JAVASCRIPT);
    this.realms = new Realms(sandbox, fastPaths);
  }

  @Override
  public CompiledRule compile(String source) {
    return realms.use(realm -> compile(source, realm));
  }

  private CompiledRule compile(String source, Realm realm) {
    try (Budget budget = sandbox.meterCompile()) {
      Findings findings = new Findings(sandbox, Language.NAME);
      Tokens tokens = new Tokens(source, sandbox);
      Node script = EntryPoint.withCalls(new StatementParser(tokens).script(), findings);
      if (tokens.lexer().firstFullWidth() >= 0) {
        findings.warn(FullWidth.warning(source, tokens.lexer().firstFullWidth()));
      }
      ScriptNames names = new ScriptNames(script, sandbox.catalog(Language.NAME));
      Positions positions = new Positions(source);
      new AllowlistCheck(positions, sandbox, names, findings, budget).inspect(script);
      Analysis analysis = findings.finish();
      WrittenScript written =
          new ScriptWriter(source, names, Plan.NONE, sandbox, fastPaths).write(script);
      Form plain = load(written, positions, realm);
      budget.charge(1);
      Plan.Lifted<Form> lifted =
          Plan.lift(
              () -> new IrTranslator(names, sandbox).of(script),
              meanings,
              positions,
              () -> budget.charge(1),
              plan -> {
                WrittenScript other =
                    new ScriptWriter(source, names, plan, sandbox, fastPaths).write(script);
                return IrTranslator.namesDeleted(other.text(), plan)
                    ? null
                    : load(other, positions, realm);
              });
      return new JavaScriptRule(realms, analysis, plain, lifted);
    }
  }

  private static Form load(WrittenScript written, Positions positions, Realm realm) {
    Form form = new Form(positions, written.text(), written::origin);
    realm.load(form);
    return form;
  }

  @Override
  public void close() {
    realms.close();
  }
}
