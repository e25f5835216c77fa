package io.routebox.engine.ruby;

import io.routebox.engine.Analysis;
import io.routebox.engine.Candidates;
import io.routebox.engine.Compilation;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.lift.Meanings;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.Regexes;
import io.routebox.engine.ruby.runtime.Interpreter;
import io.routebox.engine.ruby.runtime.InterruptKeeper;
import io.routebox.engine.ruby.runtime.RubyRule;
import io.routebox.engine.ruby.syntax.IrTranslator;
import io.routebox.engine.ruby.syntax.NameCheck;
import io.routebox.engine.ruby.syntax.ScriptWriter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jruby.RubyClass;
import org.jruby.ast.RootNode;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jspecify.annotations.Nullable;

/** Takes a script through the first layer to a class in the stripped runtime. */
final class RubyCompiler implements ScriptCompiler {
  private static final Pattern PLACE =
      Pattern.compile("^" + Pattern.quote(Interpreter.FILE) + ":(\\d+): *(.*)");
  private static final String WARM_UP =
      """
      def route(invokers, n = 1)
        begin; Integer('x'); rescue => e; e.message; end
        a, b = n.times.map { |i| { i => "#{i}" } }
        case url.host when /a/ then [] else invokers.select { |p| p.url.port > 0 }.sort_by(&:to_s) end
      end""";

  private final Sandbox sandbox;
  private final Interpreter interpreter;
  private final Meanings meanings;

  RubyCompiler(Sandbox sandbox, Interpreter interpreter) {
    this.sandbox = sandbox;
    this.interpreter = interpreter;
    this.meanings = new Meanings(sandbox, Language.NAME, Dialect.RUBY);
    ServiceUrl url = ServiceUrl.parse("dubbo://warm-up:1");
    try {
      // The first script pays for loading the interpreter, which no rule should be charged for.
      build(WARM_UP, new Findings(sandbox, Language.NAME), () -> {})
          .run(
              new Run(
                  sandbox,
                  Candidates.of(url, List.of(url)),
                  read -> Read.Shape.ABSENT,
                  line -> {}));
    } catch (RuleException e) {
      // A narrow policy may refuse it, by which time the parser is warm.
    }
  }

  @Override
  public CompiledRule compile(String source) {
    return InterruptKeeper.around(
        () -> Compilation.metered(sandbox, Language.NAME, "#", source, this::build));
  }

  private CompiledRule build(String source, Findings findings, Runnable checkBudget) {
    Positions positions = new Positions(source);
    boolean parsed = false;
    try {
      Regexes.checkText(source, sandbox);
      RootNode root = interpreter.parse(source);
      parsed = true;
      NameCheck names = new NameCheck(sandbox, findings, positions, interpreter.ruby(), root);
      String methods = new ScriptWriter(sandbox, names, Plan.NONE, checkBudget).write(root);
      Analysis analysis = findings.finish();
      RubyClass plain = interpreter.define(methods);
      Plan.Lifted<RubyClass> lifted =
          Plan.lift(
              () -> new IrTranslator(names, positions, checkBudget).of(root),
              meanings,
              positions,
              checkBudget,
              plan -> liftedForm(root, plan, positions, checkBudget));
      return new RubyRule(interpreter, plain, lifted, analysis, positions);
    } catch (RaiseException e) {
      String message = e.getException().getMessageAsJavaString();
      Matcher place = PLACE.matcher(String.valueOf(message));
      boolean placed = place.find();
      throw positions.at(
          new RuleException(
              RuleError.Kind.SYNTAX, placed ? place.group(2) : String.valueOf(message)),
          positions.offsetOf(placed && !parsed ? Integer.parseInt(place.group(1)) : 1, ""));
    } catch (org.jruby.lexer.yacc.SyntaxException e) {
      throw positions.at(
          new RuleException(RuleError.Kind.SYNTAX, String.valueOf(e.getMessage())),
          positions.offsetOf(parsed ? 1 : e.getLine() + 1, ""));
    } catch (StackOverflowError e) {
      throw Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH));
    } finally {
      ThreadContext context = interpreter.ruby().getCurrentContext();
      context.setErrorInfo(context.nil);
      interpreter.symbols().sweep();
    }
  }

  private @Nullable RubyClass liftedForm(
      RootNode root, Plan plan, Positions positions, Runnable checkBudget) {
    // The findings are dropped, since the plain form has reported the same ones.
    NameCheck names =
        new NameCheck(
            sandbox, new Findings(sandbox, Language.NAME), positions, interpreter.ruby(), root);
    String methods = new ScriptWriter(sandbox, names, plan, checkBudget).write(root);
    return IrTranslator.couldTell(names) || IrTranslator.namesDeleted(methods, plan)
        ? null
        : interpreter.define(methods);
  }

  @Override
  public void close() {
    interpreter.close();
  }
}
