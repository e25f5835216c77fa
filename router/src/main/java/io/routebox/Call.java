package io.routebox;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A call to route. Rules read it on demand, possibly from another thread, and never change it. It
 * must not change while it is being routed.
 */
public interface Call {
  /** The name of the method. */
  String method();

  /** The arguments, which may be null. */
  List<?> arguments();

  /** The attachments. */
  Map<String, ?> attachments();

  /** The names of the parameters' types. Unless overridden, those of the arguments' classes. */
  default List<String> parameterTypes() {
    return arguments().stream()
        .map(
            argument ->
                argument == null
                    ? "java.lang.Object"
                    : argument instanceof Map
                        ? "java.util.Map"
                        : argument instanceof List
                            ? "java.util.List"
                            : argument.getClass().getName())
        .toList();
  }

  /** A call without attachments. */
  static Call of(String method, @Nullable Object... arguments) {
    return of(method, Arrays.asList(arguments), Map.of());
  }

  /** A call. The list and the map are not copied. */
  static Call of(String method, List<?> arguments, Map<String, ?> attachments) {
    record Plain(String method, List<?> arguments, Map<String, ?> attachments) implements Call {}
    return new Plain(method, arguments, attachments);
  }
}
