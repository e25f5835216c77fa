package io.routebox.engine.groovy.runtime;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.groovy.library.Casts;
import io.routebox.engine.groovy.library.GroovyRun;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.groovy.library.ScriptValues;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.Overloads;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods of a script, or the overloads of one closure. */
final class ScriptMethods {
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read on every call.
  private record Function(Class<?>[] parameters, boolean untyped, MethodHandle handle) {}

  private final Map<String, Function[]> byName = new HashMap<>();
  private final Function[] closureForms;

  ScriptMethods(Class<?> type) {
    Stream.of(type.getDeclaredMethods())
        .sorted(Comparator.comparing(Method::toString))
        .collect(Collectors.groupingBy(Method::getName))
        .forEach(
            (name, methods) ->
                byName.put(
                    name, methods.stream().map(ScriptMethods::function).toArray(Function[]::new)));
    closureForms = byName.getOrDefault("doCall", new Function[0]);
  }

  private static Function function(Method method) {
    try {
      MethodHandle handle = MethodHandles.publicLookup().unreflect(method).asFixedArity();
      handle =
          Modifier.isStatic(method.getModifiers())
              ? MethodHandles.dropArguments(handle, 0, Object.class)
              : handle;
      Class<?>[] parameters = method.getParameterTypes();
      return new Function(
          parameters,
          Stream.of(parameters).allMatch(type -> type == Object.class),
          handle.asType(handle.type().generic()).asSpreader(Object[].class, parameters.length));
    } catch (IllegalAccessException e) {
      throw new LinkageError("a confined method is not public", e);
    }
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  boolean takesOne(String name) {
    return has(name)
        && Stream.of(requireNonNull(byName.get(name)))
            .anyMatch(overload -> overload.parameters().length == 1);
  }

  /** The parameters of a closure's longest overload. */
  Class<?>[] closureParameters() {
    Class<?>[] longest = {};
    for (Function overload : closureForms) {
      longest = overload.parameters().length > longest.length ? overload.parameters() : longest;
    }
    return longest;
  }

  @Nullable Object call(
      GroovyRun state, ScriptBody self, String name, @Nullable Object[] arguments) {
    return call(state, self, name, requireNonNull(byName.get(name)), arguments);
  }

  boolean isOverloaded(String name) {
    return has(name) && requireNonNull(byName.get(name)).length > 1;
  }

  /** Calls one of the overloads that fit the casts of the arguments, if any does. */
  @Nullable Object callWithCasts(
      GroovyRun state, ScriptBody self, String name, @Nullable Object[] given) {
    Function[] all = requireNonNull(byName.get(name));
    Function[] left =
        Stream.of(all)
            .filter(
                overload ->
                    overload.parameters().length == given.length
                        && CastArgument.fit(given, overload.parameters(), Class::isAssignableFrom))
            .toArray(Function[]::new);
    Function[] exact =
        Stream.of(left)
            .filter(overload -> CastArgument.fit(given, overload.parameters(), Class::equals))
            .toArray(Function[]::new);
    return call(
        state,
        self,
        name,
        exact.length > 0 ? exact : left.length > 0 ? left : all,
        CastArgument.valuesOf(given));
  }

  @Nullable Object callClosure(GroovyRun state, ScriptBody self, @Nullable Object[] arguments) {
    return call(state, self, "the closure", closureForms, arguments);
  }

  private static @Nullable Object call(
      GroovyRun state,
      ScriptBody self,
      String name,
      Function[] overloads,
      @Nullable Object[] arguments) {
    Function nearest = null;
    for (Function overload : overloads) {
      if (overload.parameters().length == arguments.length
          && (overload.untyped() || accepts(overload.parameters(), arguments))
          && (nearest == null
              || Overloads.distance(arguments, overload.parameters())
                  < Overloads.distance(arguments, nearest.parameters()))) {
        nearest = overload;
      }
    }
    if (nearest != null) {
      return invoke(state, nearest, self, arguments);
    }
    for (Function overload : overloads) {
      Object[] adapted = adapt(state, overload.parameters(), arguments);
      if (adapted != null && accepts(overload.parameters(), adapted)) {
        return invoke(state, overload, self, adapted);
      }
    }
    throw new IllegalArgumentException(name + " does not take " + ScriptValues.describe(arguments));
  }

  /**
   * Groovy's other ways to match: a missing null, a variable number of arguments, a list spread
   * out.
   */
  private static Object @Nullable [] adapt(
      GroovyRun state, Class<?>[] parameters, @Nullable Object[] arguments) {
    int last = parameters.length - 1;
    if (last >= 0 && parameters[last].isArray() && arguments.length >= last) {
      Object[] packed = Arrays.copyOf(arguments, parameters.length);
      packed[last] =
          Casts.cast(
              state,
              Arrays.asList(arguments).subList(last, arguments.length),
              parameters[last],
              false);
      return packed;
    }
    if (arguments.length == 0 && parameters.length == 1) {
      return new Object[1];
    }
    return arguments.length == 1
            && arguments[0] instanceof List<?> items
            && items.size() == parameters.length
        ? items.toArray()
        : null;
  }

  private static boolean accepts(Class<?>[] parameters, @Nullable Object[] arguments) {
    for (int i = 0; i < parameters.length; i++) {
      if (!Casts.passesAs(arguments[i], parameters[i])) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Object invoke(
      GroovyRun state, Function function, ScriptBody self, @Nullable Object[] given) {
    Object[] arguments = given;
    if (!function.untyped()) {
      arguments = given.clone();
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = Casts.cast(state, arguments[i], function.parameters()[i], false);
      }
    }
    state.budget().enter();
    try {
      return (Object) function.handle().invokeExact((Object) self, arguments);
    } catch (Throwable e) {
      throw JavaValues.<RuntimeException>rethrow(e);
    } finally {
      state.budget().leave();
    }
  }
}
