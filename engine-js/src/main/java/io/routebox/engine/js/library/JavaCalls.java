package io.routebox.engine.js.library;

import static io.routebox.engine.js.library.JavaScriptRun.tagged;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.library.JavaLibrary;
import io.routebox.engine.internal.library.JavaValues;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * What a realm asks about Java's values and classes, and about the lists, maps and objects in a
 * call.
 */
final class JavaCalls {
  private JavaCalls() {}

  static @Nullable Object ask(JavaScriptRun state, String operation, Value[] in) {
    JavaLibrary library = state.library();
    return switch (operation) {
      case "static" ->
          state.outward(
              library.call(state, typeOf(state, in[1]), in[2].asString(), state.inward(in, 3)));
      case "constant" -> {
        Class<?> type = typeOf(state, in[1]);
        library.find(state, type, in[2].asString());
        yield library.isConstant(type, in[2].asString())
            ? state.outward(library.constant(state, type, in[2].asString()))
            : tagged("method", 0);
      }
      case "instance" -> JavaValues.isInstance(state.inward(in[2]), typeOf(state, in[1]));
      case "call" ->
          call(state, requireNonNull(state.inward(in[1])), in[2].asString(), state.inward(in, 3));
      case "callOn" ->
          call(state, state.handle(in[1].asInt()), in[2].asString(), state.inward(in, 3));
      default -> about(state, state.handle(in[1].asInt()), operation, in);
    };
  }

  private static Class<?> typeOf(JavaScriptRun state, Value name) {
    if (!state.library().allowsType(name.asString())) {
      throw state.deny(name.asString());
    }
    return JavaKinds.load(name.asString());
  }

  private static @Nullable Object call(
      JavaScriptRun state, Object receiver, String name, @Nullable Object[] arguments) {
    boolean known = state.library().knows(receiver, name);
    if (receiver instanceof ArgumentView view
        && !(view instanceof List)
        && arguments.length == 0
        && (!known || !(view instanceof Map))) {
      return state.outwardData(view.getter(name));
    }
    if (!known && (JavaValues.isScalar(receiver) || receiver instanceof GuestList)) {
      throw new RuleException(RuleError.Kind.FAILED, name + " is not a function");
    }
    // Nashorn would cut it down to a position.
    if (receiver instanceof List
        && name.equals("remove")
        && arguments.length == 1
        && arguments[0] instanceof Double) {
      throw state.deny("remove with a fraction");
    }
    Object result = state.library().call(state, receiver, name, arguments);
    return receiver instanceof ArgumentView ? state.outwardData(result) : state.outward(result);
  }

  private static @Nullable Object about(
      JavaScriptRun state, Object held, String operation, Value[] in) {
    Object value = held.getClass().isArray() ? JavaValues.asList(held) : held;
    UnaryOperator<@Nullable Object> out =
        value instanceof ArgumentView ? state::outwardData : state::outward;
    return switch (operation) {
      case "size" -> (int) state.java().sizeOf(value);
      case "item" -> {
        List<?> list = (List<?>) value;
        int index = in[2].asInt();
        state.java().scan(list instanceof RandomAccess ? null : list);
        yield out.apply(
            list instanceof ArgumentView || index < list.size() ? list.get(index) : null);
      }
      case "items" -> {
        state.java().scan(value);
        yield tagged("values", HostCalls.array(((Collection<?>) value).stream().map(out).toList()));
      }
      case "has" -> keyIn((Map<?, ?>) value, in[2].asString()) != null;
      case "entry" ->
          out.apply(
              value instanceof ArgumentView view
                  ? view.property(in[2].asString())
                  : entry((Map<?, ?>) value, in[2].asString()));
      case "keys" -> tagged("values", HostCalls.array(keysOf(state, (Map<?, ?>) value)));
      case "property" -> property(state, value, in[2].asString());
      default -> throw new IllegalArgumentException(operation);
    };
  }

  /** A property's name is text, even where the script wrote a number. */
  private static @Nullable Object keyIn(Map<?, ?> map, String name) {
    boolean numbered =
        !(map instanceof ArgumentView)
            && !map.isEmpty()
            && map.keySet().iterator().next() instanceof Integer
            && name.matches("0|-?[1-9][0-9]{0,8}");
    Object key = numbered ? (Object) Integer.valueOf(name) : name;
    try {
      return map.containsKey(key) ? key : null;
    } catch (ClassCastException e) {
      // The map is sorted, or wraps one that is, and its keys are of another type.
      return null;
    }
  }

  private static @Nullable Object entry(Map<?, ?> map, String name) {
    Object key = keyIn(map, name);
    return key == null ? null : map.get(key);
  }

  private static List<String> keysOf(JavaScriptRun state, Map<?, ?> map) {
    state.java().scan(map);
    if (!(map instanceof ArgumentView)
        && !map.keySet().stream().allMatch(String.class::isInstance)) {
      throw state.deny("listing a map's keys as properties, where they are no strings,");
    }
    return map.keySet().stream().map(String::valueOf).distinct().toList();
  }

  private static @Nullable Object property(JavaScriptRun state, Object value, String name) {
    if (value instanceof ArgumentView view) {
      return state.outwardData(view.getter(name));
    }
    String getter = state.library().getterOf(value, name);
    if (getter != null) {
      return state.outward(state.library().call(state, value, getter, new Object[0]));
    }
    state.library().find(state, value, name);
    return tagged("method", 0);
  }
}
