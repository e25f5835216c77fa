package io.routebox.engine.groovy.runtime;

import io.routebox.engine.Run;
import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.CatalogMembers;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Marks;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.library.Routing;
import io.routebox.engine.internal.lift.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A run of a confined script: its instance, its variables, and the gate for all that it calls. */
final class ScriptRun extends GroovyRun {
  private final ScriptBody script;
  private final Map<String, @Nullable Object> variables = new HashMap<>();
  private final Map<String, Class<?>> types = new HashMap<>();

  private final List<Site> sites;

  ScriptRun(Run run, ScriptBody script, CatalogMembers members, List<Site> sites) {
    super(run, members);
    this.sites = sites;
    this.script = script;
    variables.put("invokers", new ArrayList<>(run.candidates().remaining()));
    variables.put("invocation", View.INVOCATION);
    variables.put("context", View.CONTEXT);
    variables.put("RpcContext", View.CONTEXT);
    variables.put("routing", Routing.class);
    variables.put("url", run.candidates().consumer());
  }

  static ScriptBody scriptOf(GroovyRun state) {
    return ((ScriptRun) state).script;
  }

  /** The bindings, and what the script assigns without declaring it. */
  static Map<String, @Nullable Object> variablesOf(GroovyRun state) {
    return ((ScriptRun) state).variables;
  }

  /** Declares a variable whose values are cast to a type, as those of a field are. */
  static void declare(GroovyRun state, String name, Class<?> type, @Nullable Object[] initial) {
    ((ScriptRun) state).types.put(name, type);
    assign(
        state,
        name,
        initial.length > 0
            ? initial[0]
            : type == boolean.class ? (Object) false : type.isPrimitive() ? (Object) 0 : null);
  }

  static void assign(GroovyRun state, String name, @Nullable Object value) {
    Class<?> type = ((ScriptRun) state).types.get(name);
    variablesOf(state).put(name, type == null ? value : Casts.cast(state, value, type, false));
  }

  /**
   * Passes on a mark.
   *
   * @param given before an expression, variables; after it, nothing and the value, which is
   *     returned
   */
  static @Nullable Object mark(GroovyRun state, int code, @Nullable Object[] given, boolean after) {
    Marks marks = Marks.of(state.run());
    if (marks != null && code != Plan.NO_MARK) {
      marks.mark(
          ((ScriptRun) state).sites,
          code,
          Arrays.asList(given).subList(after ? 1 : 0, given.length),
          ScriptRun::termValue);
    }
    return after ? given[1] : null;
  }

  private static Object termValue(@Nullable Object value) {
    if (value instanceof groovy.lang.IntRange range) {
      // As an index, a range counts from the end in ways that only its spelling shows.
      return !range.isReverse()
              && range.getFromInt() >= 0
              && !Boolean.FALSE.equals(range.getInclusiveLeft())
              && !Boolean.FALSE.equals(range.getInclusiveRight())
          ? new Values.Span(range.getFromInt(), range.getToInt(), false, true)
          : Values.Special.DECLINED;
    }
    return Values.ofJava(Dialect.GROOVY, value == View.class ? View.CONTEXT : value);
  }

  @Nullable Object runScript() {
    // The script's own body is not one of its calls.
    budget().leave();
    return RuleLoader.functionsOf(script.getClass()).call(this, script, "run", new Object[0]);
  }

  @Override
  public @Nullable Object call(
      @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    return Gate.call(this, receiver, name, arguments);
  }

  @Override
  public @Nullable Object property(@Nullable Object receiver, String name) {
    return Gate.property(this, receiver, name);
  }
}
