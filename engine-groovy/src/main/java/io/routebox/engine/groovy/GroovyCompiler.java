package io.routebox.engine.groovy;

import io.routebox.engine.Analysis;
import io.routebox.engine.Compilation;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.Verdict;
import io.routebox.engine.groovy.library.CatalogMembers;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.runtime.ClassConfinement;
import io.routebox.engine.groovy.runtime.DeletedNames;
import io.routebox.engine.groovy.runtime.GroovyRule;
import io.routebox.engine.groovy.runtime.RuleLoader;
import io.routebox.engine.groovy.syntax.CompilerStages;
import io.routebox.engine.groovy.syntax.FieldDeclarations;
import io.routebox.engine.groovy.syntax.GStringHashes;
import io.routebox.engine.groovy.syntax.IrTranslator;
import io.routebox.engine.groovy.syntax.LiftedForm;
import io.routebox.engine.groovy.syntax.Lowering;
import io.routebox.engine.groovy.syntax.MemberCheck;
import io.routebox.engine.groovy.syntax.Normalization;
import io.routebox.engine.groovy.syntax.SyntaxCheck;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.lift.Meanings;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import java.util.Map;
import org.codehaus.groovy.ast.ModuleNode;

/** Takes a script through both layers to a class of its own loader. */
final class GroovyCompiler implements ScriptCompiler {
  private static final String WARM_UP =
      "import org.apache.dubbo.rpc.Invoker\n"
          + "List<Invoker> route(List all) { for (int i = 0; i < 1; i++) { if (\"$i\" ==~ /a/) return [a: 1]?.a as List }; all.findAll { p -> p.url.port > 0 ? true : p[0] } }";

  /** Only tests leave a layer out, to show what the other one holds alone. */
  enum Layers {
    BOTH,
    /** Scripts are checked, and then keep all providers without running. */
    FIRST,
    SECOND
  }

  private final Sandbox sandbox;
  private final Layers layers;
  private final CatalogMembers members;
  private final Meanings meanings;

  GroovyCompiler(Sandbox sandbox, Layers layers) {
    this.sandbox = sandbox;
    this.layers = layers;
    this.members = new CatalogMembers(sandbox);
    this.meanings = new Meanings(sandbox, Language.NAME, Dialect.GROOVY);
    try {
      // The first script pays for loading the compiler, which no rule should be charged for.
      build(WARM_UP, new Findings(sandbox, Language.NAME), () -> {});
    } catch (RuleException e) {
      // A narrow policy may refuse it, by which time the parser is warm.
    }
  }

  @Override
  public CompiledRule compile(String source) {
    return Compilation.metered(sandbox, Language.NAME, "//", source, this::build);
  }

  private CompiledRule build(String source, Findings findings, Runnable checkBudget) {
    Positions positions = new Positions(source);
    CompilerStages groovy = new CompilerStages(source, positions, sandbox, checkBudget);
    ModuleNode module = groovy.parse();

    FieldDeclarations.lower(module);
    if (layers != Layers.SECOND) {
      new SyntaxCheck(findings).check(module);
    }
    new Normalization(positions).normalize(module);
    groovy.resolveNames();
    if (layers != Layers.SECOND) {
      new MemberCheck(sandbox, findings, members.types(), positions).check(module);
    }
    GStringHashes.correct(module)
        .forEach(
            code ->
                findings.warn(GStringHashes.warning(positions.line(positions.offsetOfCode(code)))));
    Analysis analysis = findings.finish();
    if (layers == Layers.FIRST) {
      return run -> new Verdict.Keep(run.candidates().indexes());
    }
    Class<?> plain = load(groovy, Plan.NONE, positions, checkBudget);
    return new GroovyRule(plain, lift(source, positions, checkBudget), analysis, positions);
  }

  /**
   * Groovy's compiler changes the tree that it compiles, so the lifted form starts from the text.
   */
  private Plan.Lifted<GroovyRule.Form> lift(
      String source, Positions positions, Runnable checkBudget) {
    CompilerStages groovy = new CompilerStages(source, positions, sandbox, checkBudget);
    return Plan.lift(
        () -> {
          ModuleNode module = groovy.parse();
          FieldDeclarations.lower(module);
          new Normalization(positions).normalize(module);
          groovy.resolveNames();
          GStringHashes.correct(module);
          return new IrTranslator(module, positions).script();
        },
        meanings,
        positions,
        checkBudget,
        plan -> {
          if (LiftedForm.couldTell(groovy.module())) {
            return null;
          }
          LiftedForm.write(groovy.module(), plan);
          return new GroovyRule.Form(load(groovy, plan, positions, checkBudget), plan.deleted());
        });
  }

  private Class<?> load(
      CompilerStages groovy, Plan plan, Positions positions, Runnable checkBudget) {
    Lowering.lower(groovy.module());
    Map<String, byte[]> classes =
        groovy.generateClasses(
            compiled ->
                ClassConfinement.confine(
                    DeletedNames.check(compiled, plan.deleted()),
                    sandbox,
                    members.types(),
                    positions,
                    checkBudget));
    return new RuleLoader(classes, members).script();
  }

  @Override
  public void close() {}
}
