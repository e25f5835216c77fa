package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Budget;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The state of one run, which the hooks find by its thread. */
final class Session implements AutoCloseable {
  private static final ThreadLocal<@Nullable Session> CURRENT = new ThreadLocal<>();

  private final Run run;
  private final Budget budget;
  private final Body script;
  private final Members members;
  private final Scales scales;
  private final @Nullable Session outer = CURRENT.get();
  private final Map<String, @Nullable Object> variables = new HashMap<>();

  private final Map<String, Pattern> patterns = new HashMap<>();

  private Session(Run run, Body script, Members members) {
    this.run = run;
    this.budget = run.budget();
    this.script = script;
    this.members = members;
    this.scales = new Scales(run);
    variables.put("invokers", new ArrayList<>(run.candidates().remaining()));
    variables.put("invocation", View.INVOCATION);
    variables.put("context", View.CONTEXT);
    variables.put("RpcContext", View.CONTEXT);
    variables.put("url", run.candidates().consumer());
  }

  static Session open(Run run, Body script, Members members) {
    Session session = new Session(run, script, members);
    CURRENT.set(session);
    return session;
  }

  static Session current() {
    return requireNonNull(CURRENT.get(), "no script runs outside its run");
  }

  @Nullable Object runScript() {
    // The script's own body is not one of its calls.
    budget.leave();
    return RuleLoader.functionsOf(script.getClass()).call(this, script, "run", new Object[0]);
  }

  Run run() {
    return run;
  }

  Budget budget() {
    return budget;
  }

  Body script() {
    return script;
  }

  Members members() {
    return members;
  }

  Scales scales() {
    return scales;
  }

  /** The bindings, and what the script assigns without declaring it. */
  Map<String, @Nullable Object> variables() {
    return variables;
  }

  /** The run's regular expressions, with their probes, by their text. */
  Map<String, Pattern> patterns() {
    return patterns;
  }

  RuleException deny(String entry) {
    return run.deny(GroovyEngine.LANGUAGE, entry);
  }

  @Override
  public void close() {
    CURRENT.set(outer);
  }
}
