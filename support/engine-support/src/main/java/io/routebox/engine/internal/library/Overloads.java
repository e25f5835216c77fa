package io.routebox.engine.internal.library;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks among a method's overloads by the values that a script passes, and converts those values.
 */
public final class Overloads {
  private static final int NO = 1 << 20;
  private static final int LOOSE = 200;

  /** Each widens to those after it. */
  private static final List<Class<?>> NUMBERS =
      List.of(
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          BigInteger.class,
          BigDecimal.class,
          Double.class,
          Float.class);

  /**
   * An overload, and the arguments that picked it. With {@code packs}, the last of them go into an
   * array.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Choice(Executable overload, @Nullable Object[] given, boolean packs) {
    /**
     * The arguments as the overload takes them. That may copy a list, so it comes after the price.
     */
    public @Nullable Object[] arguments() {
      Class<?>[] types = overload.getParameterTypes();
      @Nullable Object[] converted = new Object[types.length];
      for (int i = 0; i < types.length; i++) {
        converted[i] =
            convert(
                packs && i == types.length - 1
                    ? Arrays.asList(given).subList(i, given.length)
                    : given[i],
                types[i]);
      }
      return converted;
    }
  }

  private static final ClassValue<Class<?>> BOXED =
      new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> type) {
          return MethodType.methodType(type).wrap().returnType();
        }
      };

  private static final ClassValue<Integer> ANCESTORS =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return type == Object.class
              ? 0
              : 1
                  + Stream.concat(
                          Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                      .mapToInt(this::get)
                      .max()
                      .orElse(0);
        }
      };

  private Overloads() {}

  /** The nearest overload, if any takes the arguments. */
  public static @Nullable Choice choose(
      List<? extends Executable> overloads, @Nullable Object[] arguments) {
    Executable best = null;
    boolean packs = false;
    int least = NO;
    for (Executable overload : overloads) {
      int plain =
          overload.getParameterCount() == arguments.length
              ? distance(arguments, overload.getParameterTypes())
              : NO;
      int packed =
          overload.isVarArgs() && arguments.length >= overload.getParameterCount() - 1
              ? LOOSE / 2 + distance(arguments, spread(overload, arguments.length))
              : NO;
      if (Math.min(plain, packed) < least) {
        best = overload;
        least = Math.min(plain, packed);
        packs = packed < plain;
      }
    }
    return best == null ? null : new Choice(best, arguments, packs);
  }

  private static Class<?>[] spread(Executable overload, int count) {
    Class<?>[] types = overload.getParameterTypes();
    return IntStream.range(0, count)
        .mapToObj(i -> i < types.length - 1 ? types[i] : types[types.length - 1].getComponentType())
        .toArray(Class<?>[]::new);
  }

  /** How much conversion some values need to fit some types. The overload with the least wins. */
  public static int distance(@Nullable Object[] values, Class<?>[] types) {
    int total = 0;
    for (int i = 0; i < types.length && total < NO; i++) {
      total += distance(values[i], types[i]);
    }
    return total;
  }

  private static int distance(@Nullable Object value, Class<?> type) {
    if (value == null) {
      return type.isPrimitive() ? NO : type == Object.class ? 0 : type == String.class ? 1 : 2;
    }
    Class<?> target = boxed(type);
    if (target.isInstance(value)) {
      return target == value.getClass()
          ? (type.isPrimitive() ? 0 : 1)
          : 40 - Math.min(20, ANCESTORS.get(target));
    }
    if (value instanceof Number number && NUMBERS.contains(target)) {
      int widening = NUMBERS.indexOf(target) - NUMBERS.indexOf(value.getClass());
      boolean big = target == BigInteger.class || target == BigDecimal.class;
      boolean fits =
          target == Double.class
              || target == Float.class
              || (target == Long.class
                  ? number.doubleValue() == (double) number.longValue()
                  : number.doubleValue() == number.intValue());
      if (value instanceof BigInteger whole
          && !big
          && whole.bitLength() > 63
          && target != Double.class) {
        return NO;
      }
      return widening > 0 ? (big ? 10 : 1) + widening : big ? NO : fits ? LOOSE - widening : NO;
    }
    if (value instanceof ScriptFunction) {
      return isFunctional(type) ? 10 : NO;
    }
    if (value instanceof List && type.isArray()) {
      return LOOSE / 4;
    }
    if (value instanceof Object[] && type.isAssignableFrom(List.class)) {
      return LOOSE;
    }
    boolean letter =
        value instanceof Character || (value instanceof String text && text.length() == 1);
    return letter && (target == Character.class || target.isAssignableFrom(String.class))
        ? LOOSE
        : NO;
  }

  public static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? BOXED.get(type) : type;
  }

  private static boolean isFunctional(Class<?> type) {
    return type == Comparator.class || type.getPackageName().equals("java.util.function");
  }

  /** A value as a parameter or an array of a type takes it. */
  public static @Nullable Object convert(@Nullable Object value, Class<?> type) {
    Class<?> target = boxed(type);
    if (value == null || target.isInstance(value)) {
      return value;
    }
    if (value instanceof Number number && NUMBERS.contains(target)) {
      return narrowed(number, target);
    }
    if (value instanceof ScriptFunction function && isFunctional(type)) {
      return implement(type, function);
    }
    if (value instanceof List<?> items && type.isArray()) {
      @Nullable Object[] all = items.toArray();
      Object array = java.lang.reflect.Array.newInstance(type.getComponentType(), all.length);
      int at = 0;
      for (Object item : all) {
        if (distance(item, type.getComponentType()) == NO) {
          throw JavaRun.current().deny("a list of other things as a " + type.getSimpleName());
        }
        java.lang.reflect.Array.set(array, at++, convert(item, type.getComponentType()));
      }
      return array;
    }
    if (value.getClass().isArray()) {
      return JavaValues.asList(value);
    }
    return value instanceof String text && text.length() == 1 && target == Character.class
        ? (Object) text.charAt(0)
        : value instanceof Character ? value.toString() : value;
  }

  private static Object narrowed(Number number, Class<?> target) {
    return switch (target.getSimpleName()) {
      case "Byte" -> (Object) number.byteValue();
      case "Short" -> (Object) number.shortValue();
      case "Integer" -> (Object) number.intValue();
      case "Long" -> (Object) number.longValue();
      case "Float" -> (Object) number.floatValue();
      case "Double" -> (Object) number.doubleValue();
      case "BigInteger" -> BigInteger.valueOf(number.longValue());
      default -> new BigDecimal(number.toString());
    };
  }

  private static Object implement(Class<?> type, ScriptFunction function) {
    JavaRun state = JavaRun.current();
    return Proxy.newProxyInstance(
        Overloads.class.getClassLoader(),
        new Class<?>[] {type},
        (self, method, given) -> {
          if (method.isDefault()) {
            return InvocationHandler.invokeDefault(self, method, given);
          }
          if (method.getDeclaringClass() == Object.class) {
            return method.getName().equals("equals")
                ? (Object) (self == given[0])
                : method.getName().equals("hashCode") ? (Object) 0 : "function";
          }
          state.budget().charge(1);
          Object result =
              state.java().handedBack(function.invoke(given == null ? new Object[0] : given));
          return method.getReturnType() == void.class
              ? null
              : method.getReturnType() == boolean.class
                  ? (Object) state.isTrue(result)
                  : convert(result, method.getReturnType());
        });
  }
}
