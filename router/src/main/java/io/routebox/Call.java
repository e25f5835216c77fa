package io.routebox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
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

  /** Starts a call whose parts cannot be mistaken for each other. */
  static Builder builder(String method) {
    return new Builder(method);
  }

  /** Puts a call together. */
  final class Builder {
    private final String method;
    private final List<@Nullable Object> arguments = new ArrayList<>();
    private final Map<String, Object> attachments = new LinkedHashMap<>();

    private Builder(String method) {
      this.method = method;
    }

    /** Adds the next argument. A list, a map, an array or null is one argument. */
    public Builder argument(@Nullable Object value) {
      arguments.add(value);
      return this;
    }

    /** Sets an attachment. */
    public Builder attachment(String name, Object value) {
      attachments.put(name, value);
      return this;
    }

    /** The call as it stands now. */
    public Call build() {
      return of(method, new ArrayList<>(arguments), new LinkedHashMap<>(attachments));
    }
  }

  /**
   * A call without attachments. Java takes a lone array for all the arguments, and a list and a map
   * for {@linkplain #of(String, List, Map) the other form}; {@link #builder} has neither trap.
   */
  static Call of(String method, @Nullable Object... arguments) {
    return of(method, Arrays.asList(arguments), Map.of());
  }

  /** A call with all its arguments in a list, and its attachments. Neither is copied. */
  static Call of(String method, List<?> arguments, Map<String, ?> attachments) {
    record Plain(String method, List<?> arguments, Map<String, ?> attachments) implements Call {}
    return new Plain(method, arguments, attachments);
  }
}
