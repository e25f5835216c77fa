package io.routebox.engine.groovy.runtime;

import groovy.lang.IntRange;
import groovy.lang.NumberRange;
import groovy.lang.Range;
import io.routebox.engine.Run;
import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.CatalogMembers;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.library.Routing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A run of a confined script: its instance, its variables, and the gate for all that it calls. */
final class ScriptRun extends GroovyRun {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})\\.\\.(<?)(\\d{1,18})");

  private final ScriptBody script;
  private final Map<String, @Nullable Object> variables = new HashMap<>();
  private final Map<String, Class<?>> types = new HashMap<>();

  private final Requests.@Nullable Session requests;
  private final Set<Object> deleted;

  /** {@code requests} is null, and nothing is deleted, in the plain form. */
  ScriptRun(
      Run run,
      ScriptBody script,
      CatalogMembers members,
      Requests.@Nullable Session requests,
      Set<Object> deleted) {
    super(run, members);
    this.requests = requests;
    this.deleted = deleted;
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
    checkExists(state, name);
    Class<?> type = ((ScriptRun) state).types.get(name);
    variablesOf(state).put(name, type == null ? value : Casts.cast(state, value, type, false));
  }

  /** Ends a run of the lifted form that uses a name which that form has deleted. */
  static void checkExists(GroovyRun state, String identity) {
    if (((ScriptRun) state).deleted.contains(identity)) {
      giveUpIfLifted(state);
    }
  }

  static void giveUpIfLifted(GroovyRun state) {
    Requests.Session requests = ((ScriptRun) state).requests;
    if (requests != null) {
      throw requests.abandon();
    }
  }

  static @Nullable Object request(GroovyRun state, int site, List<?> operands) {
    Requests.Session requests = ((ScriptRun) state).requests;
    if (requests == null) {
      throw state.deny(Language.REQUEST);
    }
    List<Object> given = new ArrayList<>(operands.size());
    operands.forEach(operand -> given.add(operand == null ? Values.Special.NULL : operand));
    Object reply = requests.request(site, given, ScriptRun::termValue);
    if (reply instanceof List<?> items) {
      return new ArrayList<>(items.stream().map(ScriptRun::scriptValue).toList());
    }
    return reply instanceof Requests.Same same ? operands.get(same.index()) : scriptValue(reply);
  }

  private static @Nullable Object scriptValue(Object reply) {
    return reply == Values.Special.NULL ? null : reply;
  }

  private static Object termValue(Object value) {
    if (value instanceof Range<?> range) {
      // Only its text shows which ends a range leaves out. As an index, one below zero counts from
      // the end.
      Matcher ends =
          RANGE.matcher(
              range instanceof IntRange || range instanceof NumberRange ? range.toString() : "");
      return ends.matches()
              && !range.isReverse()
              && (range.getTo() instanceof Integer || range.getTo() instanceof Long)
          ? new Values.Span(
              Long.parseLong(ends.group(1)),
              Long.parseLong(ends.group(3)),
              !ends.group(2).isEmpty(),
              range instanceof IntRange)
          : Values.Special.DECLINED;
    }
    return value == Values.Special.NULL
        ? value
        : Values.ofJava(Dialect.GROOVY, value == View.class ? View.CONTEXT : value);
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
