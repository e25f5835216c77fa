package io.routebox.engine.js.runtime;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Marks;
import io.routebox.engine.js.library.HostCalls;
import io.routebox.engine.js.library.RealmCatalog;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.EnvironmentAccess;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.PolyglotAccess;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.io.IOAccess;

/** One polyglot context, locked down, which runs one script at a time. */
public final class Realm {
  private static final List<String> SWITCHED_OFF =
      List.of(
          "allow-eval",
          "load",
          "print",
          "console",
          "graal-builtin",
          "polyglot-builtin",
          "java-package-globals",
          "regexp-static-result",
          "shared-array-buffer",
          "atomics");

  /** A call for a mark allocates a third of this, which leaves a script most of its memory. */
  private static final int BYTES_FOR_A_MARK = 1024;

  private final Engine engine;
  private final Context context;
  private final Sandbox sandbox;
  private final int maxMarks;
  private final HostCalls bridge;
  private final Value guest;
  private final Runnable cancel;
  private final Value api;
  private final Value runner;
  private final Map<JavaScriptRule, Value> functions = new WeakHashMap<>();
  private final Map<Candidates, Value> lists = new WeakHashMap<>();
  private volatile boolean usable = true;
  private long lastThread;

  Realm(
      Source prelude, Sandbox sandbox, RealmCatalog catalog, boolean fastPaths, Executor janitor) {
    this.sandbox = sandbox;
    this.maxMarks =
        (int) Math.min(Integer.MAX_VALUE, sandbox.limit(Limit.ALLOCATED_BYTES) / BYTES_FOR_A_MARK);
    this.bridge = new HostCalls(catalog);
    OutputStream nowhere = OutputStream.nullOutputStream();
    // Each realm has an engine of its own. The interpreter counts branches in the code's own nodes,
    // so threads that share code contend.
    engine =
        Engine.newBuilder("js")
            .allowExperimentalOptions(true)
            .useSystemProperties(false)
            .option("engine.WarnInterpreterOnly", "false")
            .in(InputStream.nullInputStream())
            .out(nowhere)
            .err(nowhere)
            .logHandler(nowhere)
            .build();
    Context.Builder builder =
        Context.newBuilder("js")
            .engine(engine)
            .allowExperimentalOptions(true)
            .allowHostAccess(HostAccess.NONE)
            .allowHostClassLookup(name -> false)
            .allowHostClassLoading(false)
            .allowIO(IOAccess.NONE)
            .allowNativeAccess(false)
            .allowCreateThread(false)
            .allowCreateProcess(false)
            .allowEnvironmentAccess(EnvironmentAccess.NONE)
            .allowPolyglotAccess(PolyglotAccess.NONE)
            .option("js.ecmascript-version", "2023")
            .option("js.locale", "en")
            .option("js.stack-trace-limit", "12")
            .option("js.string-length-limit", Long.toString(sandbox.limit(Limit.STRING_LENGTH)));
    SWITCHED_OFF.forEach(option -> builder.option("js." + option, "false"));
    context = builder.build();
    cancel =
        () -> {
          usable = false;
          janitor.execute(this::close);
        };
    api = context.eval(prelude).execute(bridge, catalog.settings(), fastPaths);
    guest = api.getMember("guest");
    runner = api.getMember("run");
  }

  boolean ranOnThisThreadLast() {
    return lastThread == Thread.currentThread().getId();
  }

  boolean usable() {
    return usable;
  }

  /** Makes a rule's function here, which runs none of the script. */
  public Value load(JavaScriptRule rule) {
    Value function = functions.get(rule);
    if (function == null) {
      try {
        function = api.invokeMember("bind", context.eval(rule.source()));
      } catch (PolyglotException e) {
        if (e.isInterrupted()) {
          throw e;
        }
        String message =
            String.valueOf(e.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^SyntaxError: (rule:\\d+:\\d+ )?", "");
        throw rule.at(
            e.isSyntaxError()
                ? new RuleException(RuleError.Kind.SYNTAX, message)
                : Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH)),
            e);
      }
      functions.put(rule, function);
    }
    return function;
  }

  Verdict run(JavaScriptRule rule, Run run) {
    lastThread = Thread.currentThread().getId();
    Value function = load(rule);
    Value list = list(run.candidates());
    bridge.begin(run, rule.positions(), rule.sites(), guest);
    try {
      return run.metered(cancel, () -> execute(rule, run, function, list));
    } finally {
      bridge.end();
    }
  }

  private BitSet execute(JavaScriptRule rule, Run run, Value function, Value list) {
    try {
      runner.executeVoid(
          function, list, rule.sites().isEmpty() || Marks.of(run) == null ? 0 : maxMarks);
      return bridge.kept();
    } catch (PolyglotException e) {
      if (e.isInterrupted()) {
        // It may have come while the realm was tidying up after the run.
        usable &= run.budget().breach() != null;
        throw RuleException.interrupted();
      }
      if (e.isInternalError() || e.isResourceExhausted() || e.isCancelled()) {
        usable = false;
      }
      RuleException breach = run.budget().breach();
      if (breach != null) {
        throw rule.at(breach, e);
      }
      boolean stack = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("stack");
      throw rule.at(
          e.isResourceExhausted()
              ? run.exceed(stack ? Limit.CALL_DEPTH : Limit.ALLOCATED_BYTES)
              : RuleException.passing(RuleError.Kind.FAILED, "the engine broke: " + e.getMessage()),
          e);
    } catch (IllegalStateException e) {
      // The watchdog closed the context between two calls into it.
      throw requireNonNullElse(run.budget().breach(), e);
    }
  }

  /** The views of a provider list. They are frozen, so they are made once, outside any budget. */
  private Value list(Candidates candidates) {
    Value list = lists.get(candidates);
    if (list == null) {
      boolean whole = candidates.whole() == candidates;
      list =
          whole
              ? api.invokeMember("providers", candidates.all().size())
              : api.invokeMember(
                  "narrow",
                  list(candidates.whole()),
                  HostCalls.array(candidates.indexes().stream().boxed().toList()));
      lists.put(candidates, list);
    }
    return list;
  }

  public void close() {
    try {
      context.close(true);
      engine.close(true);
    } catch (PolyglotException | IllegalStateException e) {
      // Another thread is closing it too.
    }
  }
}
