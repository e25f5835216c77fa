package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;

import groovy.lang.Closure;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Findings;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides what each call and property of a script means. Nothing is left to Groovy's own dispatch.
 */
final class Gate {
  static final Object[] NO_ARGUMENTS = {};

  /** No unknown name means anything. These are reported as denied, and others as mistakes. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "this|super|owner|delegate|thisObject|directive|resolveStrategy|binding|metaClass|class|properties|out|java|javax|jdk|sun|org|com|groovy|\\p{Lu}.*");

  private Gate() {}

  static boolean isForeignName(String name) {
    return FOREIGN.matcher(name).matches();
  }

  static @Nullable Object call(
      Session session, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    return method(session, receiver, name, arguments).apply(session, receiver, arguments);
  }

  static @Nullable Object property(Session session, @Nullable Object receiver, String name) {
    return reader(session, receiver, name).apply(session, receiver, NO_ARGUMENTS);
  }

  /** What a call means. The answer holds for any receiver and arguments of the same classes. */
  static Action method(
      Session session, @Nullable Object receiver, String name, @Nullable Object[] arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Body) {
        throw session.deny("this");
      }
    }
    if (receiver instanceof Body
        || (receiver instanceof Class<?> type && Body.class.isAssignableFrom(type))) {
      return scriptMethod(session, name);
    }
    if (receiver instanceof RuleClosure && name.matches("call|doCall")) {
      return (unused, closure, given) -> ((RuleClosure) requireNonNull(closure)).invoke(given);
    }
    View view = receiver == View.class ? View.CONTEXT : View.of(receiver);
    ViewMember member = view == null ? null : view.members().get(name);
    if (member != null) {
      return viewMember(session, member);
    }
    if (receiver instanceof ArgumentView
        && !(receiver instanceof List)
        && arguments.length == 0
        && !session.members().knows(receiver, name)
        && (Findings.isGetter(name) || !(receiver instanceof Map))) {
      return (unused, self, given) -> ((ArgumentView) requireNonNull(self)).getter(name);
    }
    if (name.equals(Lowering.INTERPOLATE)
        || name.equals(Lowering.ASSERTION_FAILED)
        || name.equals(Lowering.NUMBER)) {
      return Builtins.lowered(name);
    }
    if (name.equals("asType") && arguments.length == 1 && arguments[0] instanceof Class) {
      return (current, self, given) ->
          Casts.cast(current, self, (Class<?>) requireNonNull(given[0]), true);
    }
    return session.members().find(session, receiver, name, arguments);
  }

  private static Action viewMember(Session session, ViewMember member) {
    session.run().require(member.entry());
    return (current, self, arguments) -> {
      for (int i = 0; i < arguments.length; i++) {
        // A name is turned into text, and a default is only handed back.
        if (!Values.isScalar(arguments[i])) {
          current.scales().print(arguments[i]);
        }
      }
      return member.call(current.run(), requireNonNull(self), Arrays.asList(arguments));
    };
  }

  private static Action scriptMethod(Session session, String name) {
    Functions functions = RuleLoader.functionsOf(session.script().getClass());
    if (functions.has(name)) {
      return (current, self, arguments) ->
          functions.call(current, current.script(), name, arguments);
    }
    return (current, self, arguments) ->
        current.variables().get(name) instanceof RuleClosure closure
            ? closure.invoke(arguments)
            : current.members().own(current, "Script." + name).apply(current, null, arguments);
  }

  /** What a property means, for any receiver of the same class. */
  static Action reader(Session session, @Nullable Object receiver, String name) {
    if (receiver == null) {
      throw new NullPointerException("Cannot get property '" + name + "' on null object");
    }
    if (receiver instanceof Body) {
      return (current, self, none) -> variable(current, name);
    }
    View view = receiver == View.class ? View.CONTEXT : View.of(receiver);
    if (view != null) {
      return viewMember(
          session,
          view.members().values().stream()
              .filter(member -> name.equals(member.property()))
              .findFirst()
              .orElseThrow(() -> session.deny(view + "." + name)));
    }
    if (receiver instanceof Class<?> type) {
      return session.members().constant(session, type, name);
    }
    if (receiver instanceof Map) {
      return (current, self, none) -> ((Map<?, ?>) requireNonNull(self)).get(name);
    }
    boolean isList = receiver instanceof Collection || receiver.getClass().isArray();
    if (isList && name.equals("length")) {
      return method(session, receiver, "size", NO_ARGUMENTS);
    }
    if (receiver instanceof ArgumentView && !isList) {
      return (current, self, none) -> ((ArgumentView) requireNonNull(self)).property(name);
    }
    String capital =
        name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    for (String getter : List.of("get" + capital, "is" + capital)) {
      if (session.members().knows(receiver, getter)) {
        return method(session, receiver, getter, NO_ARGUMENTS);
      }
    }
    if (isList && !name.matches("class|metaClass|properties")) {
      return (current, self, none) -> ofEach(current, requireNonNull(self), name);
    }
    return method(session, receiver, "get" + capital, NO_ARGUMENTS);
  }

  /** A property of a list is that of each of its items. */
  private static List<@Nullable Object> ofEach(Session session, Object list, String name) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Object item : Values.itemsOf(session, list)) {
      session.budget().charge(1);
      if (item != null) {
        values.add(property(session, item, name));
      }
    }
    return values;
  }

  private static @Nullable Object variable(Session session, String name) {
    Object value = session.variables().get(name);
    if (value != null || session.variables().containsKey(name)) {
      return value;
    }
    if (isForeignName(name)) {
      throw session.deny(name);
    }
    throw new NoSuchElementException("No such property: " + name);
  }

  static void setProperty(
      Session session, @Nullable Object receiver, String name, @Nullable Object value) {
    if (receiver instanceof Body
        && !(isForeignName(name) && Character.isLowerCase(name.charAt(0)))) {
      session.variables().put(name, value);
    } else if (receiver instanceof Map) {
      call(session, receiver, "put", new Object[] {name, value});
    } else {
      throw session.deny("setting the property " + name);
    }
  }

  /** {@code receiver.&name} and {@code Type::name}, checked like any call when they are called. */
  static Closure<?> pointer(Session session, Object receiver, String name) {
    return new RuleClosure(
        session,
        new Class<?>[] {Object.class},
        (current, arguments) -> {
          current.budget().enter();
          try {
            boolean unbound =
                receiver instanceof Class<?> type
                    && arguments.length > 0
                    && type.isInstance(arguments[0])
                    && !current.members().knows(type, name);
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
