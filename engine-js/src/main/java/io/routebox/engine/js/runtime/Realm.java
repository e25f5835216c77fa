package io.routebox.engine.js.runtime;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Requests;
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
import org.jspecify.annotations.Nullable;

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

  private final Engine engine;
  private final Context context;
  private final Sandbox sandbox;

  private final HostCalls bridge;
  private final Value guest;
  private final Runnable cancel;
  private final Value api;
  private final Value runner;
  private final Map<Form, Value> functions = new WeakHashMap<>();
  private final Map<Candidates, Value> lists = new WeakHashMap<>();
  private volatile boolean usable = true;
  private long lastThread;

  Realm(
      Source prelude, Sandbox sandbox, RealmCatalog catalog, boolean fastPaths, Executor janitor) {
    this.sandbox = sandbox;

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
    sandbox.timeZone().ifPresent(builder::timeZone);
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

  /** Makes a form's function here, which runs none of the script. */
  public Value load(Form form) {
    Value function = functions.get(form);
    if (function == null) {
      try {
        function = api.invokeMember("bind", context.eval(form.source()));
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
        throw form.at(
            e.isSyntaxError()
                ? new RuleException(RuleError.Kind.SYNTAX, message)
                : Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH)),
            e);
      }
      functions.put(form, function);
    }
    return function;
  }

  /** {@code requests} is null for a plain form. */
  Verdict run(Form form, Run run, Requests.@Nullable Session requests) {
    lastThread = Thread.currentThread().getId();
    Value function = load(form);
    Value list = list(run.candidates());
    bridge.begin(run, form.positions(), requests, guest);
    try {
      return run.metered(
          cancel, () -> Requests.serve(requests, () -> execute(form, run, function, list)));
    } finally {
      bridge.end();
    }
  }

  private BitSet execute(Form form, Run run, Value function, Value list) {
    try {
      runner.executeVoid(function, list);
      return bridge.kept();
    } catch (PolyglotException e) {
      if (e.isInterrupted()) {
        // The interrupt may have come while the realm was tidying up after the run.
        usable &= run.budget().breach() != null;
        throw RuleException.interrupted();
      }
      if (e.isInternalError() || e.isResourceExhausted() || e.isCancelled()) {
        usable = false;
      }
      RuleException breach = run.budget().breach();
      if (breach != null) {
        throw form.at(breach, e);
      }
      boolean stack = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("stack");
      throw form.at(
          e.isResourceExhausted()
              ? (stack ? run.exceed(Limit.CALL_DEPTH) : RuleException.heapRanOut())
              : RuleException.passing(RuleError.Kind.FAILED, "the engine broke: " + e.getMessage()),
          e);
    } catch (IllegalStateException e) {
      // The watchdog closed the context between two calls into it.
      throw requireNonNullElse(run.budget().breach(), e);
    }
  }

  /**
   * Makes the views of a provider list. They are frozen, so all runs share them, and no budget pays
   * for them.
   */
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
