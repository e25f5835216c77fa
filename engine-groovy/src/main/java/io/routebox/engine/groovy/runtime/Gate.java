package io.routebox.engine.groovy.runtime;

import static java.util.Objects.requireNonNull;

import groovy.lang.Closure;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Findings;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import io.routebox.engine.groovy.library.Action;
import io.routebox.engine.groovy.library.Builtins;
import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.RuleClosure;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.groovy.library.ScriptValues;
import io.routebox.engine.internal.library.JavaValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reference monitor of Groovy scripts: it resolves each call and property, and checks it
 * against the policy. Nothing is left to Groovy's own dispatch.
 */
final class Gate {
  static final Object[] NO_ARGUMENTS = {};

  private Gate() {}

  static @Nullable Object call(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    return method(state, receiver, name, arguments).apply(state, receiver, arguments);
  }

  static @Nullable Object property(GroovyRun state, @Nullable Object receiver, String name) {
    return reader(state, receiver, name).apply(state, receiver, NO_ARGUMENTS);
  }

  /**
   * As {@link #method}, for a name that is written out in the script. Only such a call can be a
   * request of the lifted form.
   */
  static Action written(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    return name.equals(Language.REQUEST)
        ? (current, operands, site) ->
            ScriptRun.request(
                current, (Integer) requireNonNull(site[0]), (List<?>) requireNonNull(operands))
        : method(state, receiver, name, arguments);
  }

  /**
   * Resolves a call. The result holds for any receiver and arguments of the same classes, so it can
   * be cached.
   */
  static Action method(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    for (Object argument : arguments) {
      if (argument instanceof ScriptBody) {
        throw state.deny("this");
      }
      if (argument instanceof CastArgument) {
        return (current, self, given) -> callWithCasts(current, self, name, given);
      }
    }
    if (receiver instanceof ScriptBody
        || (receiver instanceof Class<?> type && ScriptBody.class.isAssignableFrom(type))) {
      Action own = scriptMethod(state, name);
      return (current, self, given) -> {
        Object subject =
            self instanceof ScriptBody body
                ? ScriptBody.subjectOf(body, other -> hasMethod(current, other, name))
                : null;
        return subject != null
            ? call(current, subject, name, given)
            : own.apply(current, self, given);
      };
    }
    if (receiver instanceof RuleClosure && name.matches("call|doCall")) {
      return (unused, closure, given) -> ((RuleClosure) requireNonNull(closure)).invoke(given);
    }
    View view = receiver == View.class ? View.CONTEXT : View.of(receiver);
    ViewMember member = view == null ? null : view.members().get(name);
    if (member != null) {
      return viewMember(state, member);
    }
    if (receiver instanceof ArgumentView
        && !(receiver instanceof List)
        && arguments.length == 0
        && !state.members().knows(receiver, name)
        && (Findings.isGetter(name) || !(receiver instanceof Map))) {
      return (unused, self, given) -> ((ArgumentView) requireNonNull(self)).getter(name);
    }
    if (name.equals(Language.INTERPOLATE)
        || name.equals(Language.ASSERTION_FAILED)
        || name.equals(Language.NUMBER)) {
      return Builtins.lowered(name);
    }
    if (name.equals("asType") && arguments.length == 1 && arguments[0] instanceof Class) {
      return (current, self, given) ->
          Casts.cast(current, self, (Class<?>) requireNonNull(given[0]), true);
    }
    return state.members().find(state, receiver, name, arguments);
  }

  private static @Nullable Object callWithCasts(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object[] given) {
    @Nullable Object[] values = CastArgument.valuesOf(given);
    if (CastArgument.removesItem(receiver, name, given) && values[0] instanceof Number) {
      int index = (Integer) requireNonNull(call(state, receiver, "indexOf", values));
      if (index >= 0) {
        call(state, receiver, name, new Object[] {index});
      }
      return index >= 0;
    }
    ScriptBody script = ScriptRun.scriptOf(state);
    ScriptMethods methods = RuleLoader.functionsOf(script.getClass());
    boolean isOwn = receiver instanceof ScriptBody || receiver == script.getClass();
    return isOwn
            && methods.isOverloaded(name)
            && Stream.of(values).noneMatch(ScriptBody.class::isInstance)
        ? methods.callWithCasts(state, script, name, given)
        : call(state, receiver, name, values);
  }

  private static Action viewMember(GroovyRun state, ViewMember member) {
    state.run().require(member.entry());
    int names = member.name().equals("getMethodParameter") ? 2 : 1;
    return (current, self, arguments) -> {
      for (int i = 0; i < arguments.length; i++) {
        // A name is turned into text, and a default is only handed back.
        if (!JavaValues.isScalar(arguments[i])) {
          current.java().print(arguments[i], /* arraysHaveText= */ i >= names);
        }
      }
      return member.call(current.run(), requireNonNull(self), Arrays.asList(arguments));
    };
  }

  private static boolean hasMethod(GroovyRun state, Object subject, String name) {
    View view = View.of(subject);
    return (view != null && view.members().containsKey(name))
        || state.members().knows(subject, name)
        || (subject instanceof ArgumentView && Findings.isGetter(name));
  }

  /** A map has every property, so it hides even the script's variables, as in Groovy. */
  private static boolean hasProperty(GroovyRun state, Object subject, String name) {
    View view = View.of(subject);
    return view != null
        ? view.members().values().stream().anyMatch(member -> name.equals(member.property()))
        : subject instanceof Map
            || state.library().getterOf(subject, name) != null
            || (subject instanceof ArgumentView && !ScriptRun.variablesOf(state).containsKey(name));
  }

  private static Action scriptMethod(GroovyRun state, String name) {
    if (name.equals(Language.FIELD)) {
      return (current, self, given) -> {
        ScriptRun.declare(
            current,
            (String) requireNonNull(given[0]),
            (Class<?>) requireNonNull(given[1]),
            Arrays.copyOfRange(given, 2, given.length));
        return null;
      };
    }
    ScriptMethods functions = RuleLoader.functionsOf(ScriptRun.scriptOf(state).getClass());
    ScriptRun.checkExists(state, name + "()");
    ScriptRun.checkExists(state, name);
    if (functions.has(name)) {
      return (current, self, arguments) ->
          functions.call(current, ScriptRun.scriptOf(current), name, arguments);
    }
    return (current, self, arguments) ->
        ScriptRun.variablesOf(current).get(name) instanceof RuleClosure closure
            ? closure.invoke(arguments)
            : current.members().own(current, "Script." + name).apply(current, null, arguments);
  }

  /** Resolves a property. The result holds for any receiver of the same class. */
  static Action reader(GroovyRun state, @Nullable Object receiver, String name) {
    if (receiver == null) {
      throw new NullPointerException("Cannot get property '" + name + "' on null object");
    }
    if (receiver instanceof ScriptBody) {
      return (current, self, none) -> {
        Object subject =
            ScriptBody.subjectOf(
                (ScriptBody) requireNonNull(self), other -> hasProperty(current, other, name));
        return subject != null ? property(current, subject, name) : variable(current, name);
      };
    }
    View view = receiver == View.class ? View.CONTEXT : View.of(receiver);
    if (view != null) {
      return viewMember(
          state,
          view.members().values().stream()
              .filter(member -> name.equals(member.property()))
              .findFirst()
              .orElseThrow(() -> state.deny(view + "." + name)));
    }
    if (receiver instanceof Class<?> type && state.library().getterOf(type, name) == null) {
      return state.members().constant(state, type, name);
    }
    if (receiver instanceof Map) {
      return (current, self, none) -> ((Map<?, ?>) requireNonNull(self)).get(name);
    }
    boolean isList = receiver instanceof Collection || receiver.getClass().isArray();
    if (isList && name.equals("length")) {
      return method(state, receiver, "size", NO_ARGUMENTS);
    }
    if (receiver instanceof ArgumentView && !isList) {
      return (current, self, none) -> ((ArgumentView) requireNonNull(self)).property(name);
    }
    String capital =
        name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    for (String getter : List.of("get" + capital, "is" + capital)) {
      if (state.members().knows(receiver, getter)) {
        return method(state, receiver, getter, NO_ARGUMENTS);
      }
    }
    if (isList && !name.matches("class|metaClass|properties")) {
      return (current, self, none) -> ofEach(current, requireNonNull(self), name);
    }
    return method(state, receiver, "get" + capital, NO_ARGUMENTS);
  }

  /** As in Groovy, {@code list.name} gives the list of each item's {@code name}. */
  private static List<@Nullable Object> ofEach(GroovyRun state, Object list, String name) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Object item : ScriptValues.itemsOf(state, list)) {
      state.budget().charge(1);
      if (item != null) {
        values.add(property(state, item, name));
      }
    }
    return values;
  }

  private static @Nullable Object variable(GroovyRun state, String name) {
    Object value = ScriptRun.variablesOf(state).get(name);
    if (value != null || ScriptRun.variablesOf(state).containsKey(name)) {
      return value;
    }
    ScriptRun.checkExists(state, name);
    if (Language.isForeignName(name)) {
      throw state.deny(name);
    }
    ScriptMethods methods = RuleLoader.functionsOf(ScriptRun.scriptOf(state).getClass());
    for (String prefix : List.of("get", "is")) {
      String getter = prefix + org.codehaus.groovy.runtime.StringGroovyMethods.capitalize(name);
      if (methods.has(getter)) {
        return methods.call(state, ScriptRun.scriptOf(state), getter, NO_ARGUMENTS);
      }
    }
    throw new NoSuchElementException("No such property: " + name);
  }

  static void setProperty(
      GroovyRun state, @Nullable Object receiver, String name, @Nullable Object value) {
    Object subject =
        receiver instanceof ScriptBody body
            ? ScriptBody.subjectOf(body, other -> hasProperty(state, other, name))
            : null;
    if (subject != null) {
      setProperty(state, subject, name, value);
    } else if (receiver instanceof ScriptBody
        && !(Language.isForeignName(name) && Character.isLowerCase(name.charAt(0)))) {
      assignVariable(state, name, value);
    } else if (receiver instanceof Map) {
      call(state, receiver, "put", new Object[] {name, value});
    } else if (receiver != null
        && state
            .members()
            .knows(
                receiver,
                "set" + org.codehaus.groovy.runtime.StringGroovyMethods.capitalize(name))) {
      call(
          state,
          receiver,
          "set" + org.codehaus.groovy.runtime.StringGroovyMethods.capitalize(name),
          new Object[] {value});
    } else {
      throw state.deny("setting the property " + name);
    }
  }

  /** As in Groovy, a setter of the script's takes the value, unless the variable exists. */
  private static void assignVariable(GroovyRun state, String name, @Nullable Object value) {
    if (!ScriptRun.variablesOf(state).containsKey(name)) {
      ScriptBody script = ScriptRun.scriptOf(state);
      ScriptMethods methods = RuleLoader.functionsOf(script.getClass());
      String setter = "set" + org.codehaus.groovy.runtime.StringGroovyMethods.capitalize(name);
      if (methods.takesOne(setter)) {
        methods.call(state, script, setter, new Object[] {value});
        return;
      }
    }
    ScriptRun.assign(state, name, value);
  }

  /** {@code receiver.&name} and {@code Type::name}, checked like any call when they are called. */
  static Closure<?> pointer(GroovyRun state, Object receiver, String name) {
    return new RuleClosure(
        state,
        new Class<?>[] {Object.class},
        (current, arguments) -> {
          current.budget().enter();
          try {
            boolean unbound =
                receiver instanceof Class<?> type
                    && arguments.length > 0
                    && type.isInstance(arguments[0])
                    && (!current.members().knows(type, name)
                        || (arguments.length == 1
                            && current.members().knows(requireNonNull(arguments[0]), name)));
            return unbound
                ? call(
                    current, arguments[0], name, Arrays.copyOfRange(arguments, 1, arguments.length))
                : call(current, receiver, name, arguments);
          } finally {
            current.budget().leave();
          }
        });
  }
}
