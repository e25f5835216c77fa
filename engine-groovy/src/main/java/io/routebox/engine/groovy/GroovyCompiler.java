package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNullElse;

import groovy.lang.GroovyClassLoader;
import io.routebox.engine.Analysis;
import io.routebox.engine.Compilation;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Findings;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.Verdict;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.control.CompilationUnit;
import org.codehaus.groovy.control.CompilerConfiguration;
import org.codehaus.groovy.control.MultipleCompilationErrorsException;
import org.codehaus.groovy.control.Phases;
import org.codehaus.groovy.control.SourceUnit;
import org.codehaus.groovy.control.messages.SyntaxErrorMessage;
import org.codehaus.groovy.syntax.SyntaxException;
import org.codehaus.groovy.tools.GroovyClass;

/** Takes a script through both layers to a class of its own loader. */
final class GroovyCompiler implements ScriptCompiler {
  static final String SCRIPT_CLASS = "Rule";
  static final String FILE = SCRIPT_CLASS + ".groovy";
  private static final Pattern UNRESOLVED = Pattern.compile("unable to resolve class ([^\\s<]+)");
  private static final String WARM_UP =
      "import org.apache.dubbo.rpc.Invoker\n"
          + "List<Invoker> route(List all) { for (int i = 0; i < 1; i++) { if (\"$i\" ==~ /a/) return [a: 1]?.a as List }; all.findAll { p -> p.url.port > 0 ? true : p[0] } }";

  private final Sandbox sandbox;
  private final Layers layers;
  private final Members members;

  /** Lets the compiler load no class and find no transform, global or local. */
  private final GroovyClassLoader nothing =
      new GroovyClassLoader(
          ClassLoader.getPlatformClassLoader(), new CompilerConfiguration(), false) {
        @Override
        public Enumeration<URL> getResources(String name) {
          return Collections.emptyEnumeration();
        }

        @Override
        public Class<?> loadClass(
            String name, boolean lookUpScripts, boolean preferClass, boolean resolve)
            throws ClassNotFoundException {
          throw new ClassNotFoundException(name);
        }
      };

  /** Only tests leave a layer out, to show what the other one holds alone. */
  enum Layers {
    BOTH,
    /** Scripts are checked, and then keep all providers without running. */
    FIRST,
    SECOND
  }

  GroovyCompiler(Sandbox sandbox, Layers layers) {
    this.sandbox = sandbox;
    this.layers = layers;
    this.members = new Members(sandbox);
    try {
      // The first script pays for loading the compiler, which no rule should be charged for.
      build(WARM_UP, new Findings(sandbox, GroovyEngine.LANGUAGE), () -> {});
    } catch (RuleException e) {
      // A narrow policy may refuse it, by which time the parser is warm.
    }
  }

  @Override
  public CompiledRule compile(String source) {
    return Compilation.metered(sandbox, GroovyEngine.LANGUAGE, "//", source, this::build);
  }

  private CompiledRule build(String source, Findings findings, Runnable pulse) {
    CompilerConfiguration configuration = new CompilerConfiguration();
    configuration.setTargetBytecode(CompilerConfiguration.JDK17);
    configuration.setOptimizationOptions(
        new HashMap<>(
            Map.of(
                CompilerConfiguration.INVOKEDYNAMIC,
                true,
                CompilerConfiguration.PARALLEL_PARSE,
                false)));
    configuration.setPluginFactory(new MeteredParser(sandbox, pulse));
    CompilationUnit unit = new CompilationUnit(configuration, null, nothing, nothing);
    unit.setClassNodeResolver(new TypeResolver(pulse));
    SourceUnit script = unit.addSource(FILE, source);
    Places places = new Places(source);
    try {
      unit.compile(Phases.CONVERSION);
      ModuleNode module = script.getAST();
      if (layers != Layers.SECOND) {
        new SyntaxCheck(sandbox, findings).check(module);
      }
      new Preparation(places, pulse, sandbox).prepare(module);
      unit.compile(Phases.SEMANTIC_ANALYSIS);
      if (layers != Layers.SECOND) {
        new MemberCheck(sandbox, findings, members.types(), places).check(module);
      }
      Analysis analysis = findings.finish();
      if (layers == Layers.FIRST) {
        return run -> new Verdict.Keep(run.candidates().indexes());
      }
      Lowering.lower(module);
      unit.compile(Phases.CLASS_GENERATION);
      Map<String, byte[]> classes = new HashMap<>();
      for (GroovyClass compiled : unit.getClasses()) {
        classes.put(
            compiled.getName(),
            Confinement.confine(compiled.getBytes(), sandbox, members.types(), places));
        pulse.run();
      }
      return new GroovyRule(new RuleLoader(classes, members).script(), analysis, places);
    } catch (MultipleCompilationErrorsException e) {
      throw errorOf(e, places);
    } catch (groovy.lang.GroovyRuntimeException
        | org.codehaus.groovy.GroovyBugError
        | groovyjarjarasm.asm.MethodTooLargeException
        | groovyjarjarasm.asm.ClassTooLargeException e) {
      throw errorOf(e);
    }
  }

  private RuleException errorOf(MultipleCompilationErrorsException errors, Places places) {
    if (!(errors.getErrorCollector().getError(0) instanceof SyntaxErrorMessage message)) {
      return errorOf(requireNonNullElse(errors.getErrorCollector().getException(0), errors));
    }
    SyntaxException cause = message.getCause();
    Matcher unresolved = UNRESOLVED.matcher(cause.getOriginalMessage());
    return places.at(
        unresolved.find()
            ? sandbox.denial(GroovyEngine.LANGUAGE, unresolved.group(1))
            : errorOf(cause),
        cause.getStartLine(),
        cause.getStartColumn());
  }

  /** The compiler wraps whatever is thrown inside it. */
  private RuleException errorOf(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof RuleException ours) {
        return ours;
      }
      if (cause instanceof StackOverflowError) {
        return Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH));
      }
    }
    String message =
        thrown instanceof SyntaxException syntax
            ? syntax.getOriginalMessage()
            : String.valueOf(thrown.getMessage());
    return message.contains("too large")
        ? new RuleException(
            RuleError.Kind.LIMIT,
            "the script compiles to more code than the JVM takes in one method; split it into methods")
        : new RuleException(
            RuleError.Kind.SYNTAX,
            message.strip().replaceFirst("\\s*@ line \\d+, column \\d+\\.?$", ""));
  }

  @Override
  public void close() {}
}
