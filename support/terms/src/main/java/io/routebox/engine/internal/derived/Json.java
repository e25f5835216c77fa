package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.functions.JsonReader;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An object that was parsed from JSON. Fractions in it decline, since each language has its own.
 */
record Json(Map<?, ?> entries) {
  private static final Set<String> INHERITED =
      Set.of(
          "constructor",
          "hasOwnProperty",
          "isPrototypeOf",
          "propertyIsEnumerable",
          "toLocaleString",
          "toString",
          "valueOf");

  static Object parse(Dialect dialect, String text) {
    // JavaScript has a zero with a sign. After a letter or a digit, these characters are inside a
    // string.
    for (int at = text.indexOf("-0"); at >= 0; at = text.indexOf("-0", at + 1)) {
      if (at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1))) {
        return DECLINED;
      }
    }
    return valueOf(dialect, JsonReader.readShort(text));
  }

  private static Object valueOf(Dialect dialect, @Nullable Object parsed) {
    if (parsed instanceof Map<?, ?> map) {
      return new Json(map);
    }
    if (parsed instanceof List<?> items) {
      return new Values.Copy("list", items.stream().map(item -> valueOf(dialect, item)).toList());
    }
    Object value = dialect.of(parsed);
    return value instanceof Big ? DECLINED : value;
  }

  /** Whether every object of JavaScript's has a member of this name. */
  static boolean isInherited(String name) {
    return INHERITED.contains(name) || name.startsWith("__");
  }

  /** JavaScript's objects have no methods of a map, and Ruby's hashes no properties. */
  Object look(Op op, Dialect dialect, String name) {
    boolean inJavaScript = dialect == Dialect.JAVASCRIPT;
    if (op == Op.GETTER
        || (op == Op.PROPERTY && dialect == Dialect.RUBY)
        || (inJavaScript && ((op != Op.INDEX && op != Op.PROPERTY) || isInherited(name)))) {
      return DECLINED;
    }
    if (op == Op.HAS_KEY) {
      return entries.containsKey(name);
    }
    return entries.containsKey(name)
        ? valueOf(dialect, entries.get(name))
        : inJavaScript ? UNDEFINED : NULL;
  }
}
