package io.routebox.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.condition.ConditionKind;
import io.routebox.document.Text;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Isolation;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.RuleKind;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.internal.warmup.WarmUp;
import io.routebox.internal.decide.ConditionRule;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.RateLimit;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The installed kinds of rule and script engines. An engine boots when its first rule arrives. */
public final class Compilers implements AutoCloseable {
  private static final Map<String, String> MODULES =
      Map.of("javascript", "engine-js", "groovy", "engine-groovy", "ruby", "engine-ruby");

  private static final int WARM_THREADS = 2;

  private final SharedParts shared;
  private final Map<String, RuleKind> kinds = new TreeMap<>();
  private final Map<String, Language> languages = new TreeMap<>();
  private final BiFunction<ScriptEngine, Sandbox, ScriptCompiler> starter;
  private final RateLimit compileRate;
  private final boolean embedded;

  /** Those given by hand win over those found on the class path. */
  public Compilers(
      SharedParts shared,
      List<RuleKind> ownKinds,
      List<ScriptEngine> ownEngines,
      Policy.Isolation isolation,
      LongSupplier clock) {
    this.shared = shared;
    Stream.of(List.<RuleKind>of(new ConditionKind()), installed(RuleKind.class), ownKinds)
        .flatMap(List::stream)
        .forEach(kind -> kinds.put(kind.scheme(), kind));
    Stream.of(installed(ScriptEngine.class), ownEngines)
        .flatMap(List::stream)
        .forEach(engine -> languages.put(engine.language(), new Language(engine)));
    embedded = isolation == Policy.Isolation.EMBEDDED;
    if (embedded) {
      starter = ScriptEngine::start;
    } else {
      Isolation workers =
          installed(Isolation.class).stream()
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalStateException(
                          "isolation is '"
                              + isolation.name().toLowerCase(Locale.ROOT)
                              + "', which needs io.routebox:engine-worker on the class path"));
      starter = (isolation == Policy.Isolation.CONFINED ? workers.confined() : workers)::start;
    }
    compileRate = new RateLimit(shared.sandbox().limit(Limit.COMPILES_PER_MINUTE), clock);
  }

  private static <T> List<T> installed(Class<T> service) {
    return Stream.of(service.getClassLoader(), Thread.currentThread().getContextClassLoader())
        .filter(Objects::nonNull)
        .distinct()
        .flatMap(loader -> ServiceLoader.load(service, loader).stream())
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  /** Throws unless a rule is of an installed and allowed type, and short enough to compile. */
  void admit(Rule rule) {
    String type = "'" + Text.shorten(rule.type(), 40) + "'";
    if (!rule.isScript() && !kinds.containsKey(rule.kind())) {
      throw new RuleException(
          RuleError.Kind.UNSUPPORTED,
          type + " is no kind of rule; the kinds are script, " + String.join(", ", kinds.keySet()));
    }
    if (rule.isScript() && !languages.containsKey(rule.type())) {
      String module = MODULES.get(rule.type());
      throw new RuleException(
          RuleError.Kind.UNSUPPORTED,
          "no sandboxed engine for the type "
              + type
              + "; installed: "
              + (languages.isEmpty() ? "none" : String.join(", ", languages.keySet()))
              + (module == null
                  ? Text.didYouMean(rule.type(), MODULES.keySet())
                  : "; add io.routebox:" + module));
    }
    if (rule.isScript() && !shared.policy().languages().contains(rule.type())) {
      throw new RuleException(
          RuleError.Kind.DENIED,
          "the language "
              + type
              + " is not allowed by this policy; to allow it, add it under languages");
    }
    long maxBytes = shared.sandbox().limit(Limit.SOURCE_BYTES);
    if (rule.text().length() > maxBytes || rule.text().getBytes(UTF_8).length > maxBytes) {
      throw Limit.SOURCE_BYTES.exceeded(maxBytes).at(1, 1);
    }
  }

  /** Counts a script against {@code compilesPerMinute}, or throws. */
  void countCompile() {
    if (compileRate.take() < 0) {
      throw RuleException.passing(
          RuleError.Kind.LIMIT,
          Limit.COMPILES_PER_MINUTE
              .exceeded(shared.sandbox().limit(Limit.COMPILES_PER_MINUTE))
              .error()
              .message());
    }
  }

  /** Compiles a rule that was {@linkplain #admit admitted}. */
  CompiledRule compile(Rule rule) {
    try {
      if (!rule.isScript()) {
        CompiledRule compiled =
            requireNonNull(kinds.get(rule.kind())).compile(rule.text(), shared.sandbox());
        return rule.isYaml() && compiled instanceof ConditionRule condition
            ? condition.asDubboRunsIt()
            : compiled;
      }
      if (rule.text().isBlank()) {
        throw new RuleException(RuleError.Kind.SYNTAX, "the script is empty").at(1, 1);
      }
      // The hash does not tell line endings apart, so neither may the engine.
      String source = rule.text().stripTrailing().replace("\r\n", "\n");
      return shared
          .threads()
          .call(() -> requireNonNull(languages.get(rule.type())).compiler().compile(source));
    } catch (RuleException e) {
      throw e;
    } catch (StackOverflowError e) {
      throw Limit.NESTING_DEPTH.exceeded(shared.sandbox().limit(Limit.NESTING_DEPTH)).at(1, 1);
    } catch (OutOfMemoryError e) {
      throw RuleException.passing(
          RuleError.Kind.LIMIT, "the heap ran out while the rule was compiled");
    } catch (RuntimeException | LinkageError | AssertionError e) {
      LoggerFactory.getLogger(Compilers.class).debug("The engine for {} broke", rule, e);
      throw RuleException.passing(RuleError.Kind.FAILED, "the engine broke: " + e);
    }
  }

  /** Takes a language's engine through its first runs, once. Workers do that as they start. */
  void warmUp(String language) {
    if (embedded) {
      requireNonNull(languages.get(language)).warmUp();
    }
  }

  @Override
  public void close() {
    languages.values().forEach(Language::close);
  }

  private final class Language {
    private final ScriptEngine engine;

    @GuardedBy("this")
    private @Nullable ScriptCompiler compiler;

    @GuardedBy("this")
    private boolean closed;

    /** Guards {@link #warm}. Scripts go on compiling while it is held. */
    private final Object warming = new Object();

    @GuardedBy("warming")
    private boolean warm;

    Language(ScriptEngine engine) {
      this.engine = engine;
    }

    synchronized ScriptCompiler compiler() {
      if (closed) {
        throw RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
      }
      if (compiler == null) {
        compiler = shared.threads().handOver(() -> starter.apply(engine, shared.sandbox()));
      }
      return compiler;
    }

    void warmUp() {
      synchronized (warming) {
        try {
          warm =
              warm
                  || shared
                      .threads()
                      .handOver(
                          () ->
                              WarmUp.run(
                                  engine, compiler()::compile, shared.sandbox(), WARM_THREADS));
        } catch (RuntimeException | Error e) {
          LoggerFactory.getLogger(Compilers.class)
              .debug("The engine for {} stays cold", engine.language(), e);
        }
      }
    }

    synchronized void close() {
      closed = true;
      if (compiler != null) {
        compiler.close();
      }
      compiler = null;
    }
  }
}
