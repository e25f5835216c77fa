package io.routebox.engine.groovy.syntax;

import static java.util.Objects.requireNonNullElse;

import groovy.lang.GroovyClassLoader;
import groovyjarjarasm.asm.ClassVisitor;
import groovyjarjarasm.asm.ClassWriter;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.source.Positions;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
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

/** Groovy's own compiler on one script, a stage at a time, with its failures as a rule's errors. */
public final class CompilerStages {
  private static final String TOO_LARGE =
      "the script compiles to more code than the JVM takes in one method; split it into methods";

  private static final Pattern UNRESOLVED = Pattern.compile("unable to resolve class ([^\\s<]+)");

  /** Lets the compiler load no class and find no transform, global or local. */
  private static final GroovyClassLoader NOTHING =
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

  private final Positions positions;
  private final Sandbox sandbox;
  private final Runnable checkBudget;
  private final CompilationUnit unit;
  private final SourceUnit script;

  public CompilerStages(String source, Positions positions, Sandbox sandbox, Runnable checkBudget) {
    this.positions = positions;
    this.sandbox = sandbox;
    this.checkBudget = checkBudget;
    CompilerConfiguration configuration = new CompilerConfiguration();
    configuration.setTargetBytecode(CompilerConfiguration.JDK17);
    configuration.setOptimizationOptions(
        new HashMap<>(
            Map.of(
                CompilerConfiguration.INVOKEDYNAMIC,
                true,
                CompilerConfiguration.PARALLEL_PARSE,
                false)));
    configuration.setPluginFactory(new MeteredParser(sandbox, checkBudget));
    unit =
        new CompilationUnit(configuration, null, NOTHING, NOTHING) {
          /** Without stack frames, which the second layer works out anew, and bounds. */
          @Override
          protected ClassVisitor createClassVisitor() {
            checkBudget.run();
            return new ClassWriter(0);
          }
        };
    unit.setClassNodeResolver(new TypeResolver(checkBudget));
    script = unit.addSource(Language.FILE, source);
  }

  public ModuleNode parse() {
    compileTo(Phases.CONVERSION);
    return module();
  }

  public ModuleNode module() {
    return script.getAST();
  }

  public void resolveNames() {
    compileTo(Phases.SEMANTIC_ANALYSIS);
  }

  /** The script's classes by name, each as {@code rewrite} leaves it. */
  public Map<String, byte[]> generateClasses(UnaryOperator<byte[]> rewrite) {
    compileTo(Phases.CLASS_GENERATION);
    Map<String, byte[]> classes = new HashMap<>();
    for (GroovyClass compiled : unit.getClasses()) {
      try {
        classes.put(compiled.getName(), rewrite.apply(compiled.getBytes()));
      } catch (groovyjarjarasm.asm.MethodTooLargeException
          | groovyjarjarasm.asm.ClassTooLargeException e) {
        throw errorOf(e);
      }
      checkBudget.run();
    }
    return classes;
  }

  private void compileTo(int phase) {
    try {
      unit.compile(phase);
    } catch (MultipleCompilationErrorsException e) {
      throw errorOf(e, phase);
    } catch (groovy.lang.GroovyRuntimeException
        | org.codehaus.groovy.GroovyBugError
        | groovyjarjarasm.asm.MethodTooLargeException
        | groovyjarjarasm.asm.ClassTooLargeException e) {
      throw errorOf(e);
    }
  }

  private RuleException errorOf(MultipleCompilationErrorsException errors, int phase) {
    if (!(errors.getErrorCollector().getError(0) instanceof SyntaxErrorMessage message)) {
      return errorOf(requireNonNullElse(errors.getErrorCollector().getException(0), errors));
    }
    SyntaxException cause = message.getCause();
    Matcher unresolved = UNRESOLVED.matcher(cause.getOriginalMessage());
    RuleException error =
        unresolved.find() ? sandbox.denial(Language.NAME, unresolved.group(1)) : errorOf(cause);
    // After parsing, Normalization has put a code for the whole place in each node's line.
    return phase == Phases.CONVERSION
        ? error.at(cause.getStartLine(), cause.getStartColumn())
        : positions.at(error, positions.offsetOfCode(cause.getStartLine()));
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
        ? new RuleException(RuleError.Kind.LIMIT, TOO_LARGE)
        : new RuleException(
            RuleError.Kind.SYNTAX,
            message.strip().replaceFirst("\\s*@ line \\d+, column \\d+\\.?$", ""));
  }
}
