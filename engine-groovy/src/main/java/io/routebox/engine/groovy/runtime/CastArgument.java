package io.routebox.engine.groovy.runtime;

import io.routebox.engine.internal.library.Overloads;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An argument that is cast to a wider type than its own, on its way to the {@link Gate}. Groovy
 * picks among overloads by that type.
 */
record CastArgument(@Nullable Object value, Class<?> type) {
  static @Nullable Object of(@Nullable Object value, Class<?> type) {
    return value != null && value.getClass() == Overloads.boxed(type)
        ? value
        : new CastArgument(value, type);
  }

  static @Nullable Object[] valuesOf(@Nullable Object[] arguments) {
    return Stream.of(arguments)
        .map(argument -> argument instanceof CastArgument cast ? cast.value() : argument)
        .toArray();
  }

  /** Whether each argument's cast, if it has one, fits its parameter. */
  static boolean fit(
      @Nullable Object[] arguments, Class<?>[] parameters, BiPredicate<Class<?>, Class<?>> fits) {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof CastArgument cast
          && !fits.test(Overloads.boxed(parameters[i]), Overloads.boxed(cast.type()))) {
        return false;
      }
    }
    return true;
  }

  /** In the library, only a list's {@code remove} tells a number that is an item from an index. */
  static boolean removesItem(@Nullable Object receiver, String name, @Nullable Object[] arguments) {
    return receiver instanceof List && name.equals("remove") && arguments.length == 1;
  }
}
