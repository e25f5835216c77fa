package io.routebox.internal.decide;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import io.routebox.engine.Findings;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls the methods of argument classes that the policy lists, and no others. */
final class Accessors {
  private final Set<String> listed;

  /** For a class, its listed methods under their own names and as properties. */
  private final ClassValue<Map<String, Method>> byName =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          Map<String, Method> methods = new HashMap<>();
          collect(type, methods);
          return methods;
        }
      };

  Accessors(Set<String> listed) {
    this.listed = Set.copyOf(listed);
  }

  private void collect(Class<?> type, Map<String, Method> methods) {
    for (Method method : type.getMethods()) {
      String name = method.getName();
      if (method.getParameterCount() == 0
          && !Modifier.isStatic(method.getModifiers())
          && (listed.contains(type.getName() + "." + name) || isListedByPattern(type, method))
          && method.trySetAccessible()) {
        methods.put(name, method);
        methods.putIfAbsent(propertyOf(name), method);
      }
    }
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .forEach(parent -> collect(parent, methods));
  }

  /**
   * A pattern takes only what the application's own class declares: getters, and the components of
   * a record.
   */
  private boolean isListedByPattern(Class<?> type, Method method) {
    ClassLoader loader = type.getClassLoader();
    Class<?> result = method.getReturnType();
    return method.getDeclaringClass() == type
        && isInPattern(type.getName())
        && loader != null
        && loader != ClassLoader.getPlatformClassLoader()
        && result != void.class
        && result != Class.class
        && !ClassLoader.class.isAssignableFrom(result)
        && (Findings.isGetter(method.getName())
            || (type.isRecord()
                && Stream.of(type.getRecordComponents())
                    .anyMatch(part -> part.getName().equals(method.getName()))));
  }

  private boolean isInPattern(String className) {
    String dotted = className.replace('$', '.') + ".";
    return listed.stream()
        .anyMatch(
            entry ->
                entry.endsWith(".*") && dotted.startsWith(entry.substring(0, entry.length() - 1)));
  }

  private static String propertyOf(String name) {
    String rest = name.substring(name.startsWith("is") ? 2 : Math.min(3, name.length()));
    return Findings.isGetter(name)
        ? Character.toLowerCase(rest.charAt(0)) + rest.substring(1)
        : name;
  }

  /** Without the class, a pattern is taken to cover a getter for each field that is given. */
  private @Nullable Object read(DescribedObject object, String name) {
    Optional<Class<?>> type = object.type();
    String field = propertyOf(name);
    if (type.isPresent()
        ? byName.get(type.get()).containsKey(name)
        : isInPattern(object.className()) && object.fields().containsKey(field)) {
      return object.fields().get(field);
    }
    throw type.map(known -> denial(known, name))
        .orElseGet(
            () ->
                new RuleException(
                    RuleError.Kind.DENIED,
                    object.className()
                        + "."
                        + Text.shorten(name, 100)
                        + " is not an accessor that the policy lists"
                        + (object.fields().containsKey(field)
                            ? "; to allow it, add '" + object.className() + ".*' under accessors"
                            : "")));
  }

  boolean listsAnyOf(Class<?> type) {
    return !byName.get(type).isEmpty();
  }

  @Nullable Object call(Object target, String name) {
    if (target instanceof DescribedObject object) {
      return read(object, name);
    }
    Method method = byName.get(target.getClass()).get(name);
    if (method == null) {
      throw denial(target.getClass(), name);
    }
    try {
      return method.invoke(target, (Object[]) null);
    } catch (ReflectiveOperationException e) {
      // The exception's own message may hold data that the rule has no right to.
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw RuleException.passing(
          RuleError.Kind.FAILED,
          target.getClass().getName()
              + "."
              + method.getName()
              + " threw "
              + cause.getClass().getName());
    }
  }

  private static RuleException denial(Class<?> type, String name) {
    String use =
        name.equals("toString")
            ? " cannot be read as text: "
            : name.equals("hashCode") ? " cannot be hashed: " : null;
    String capital =
        name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    Optional<String> entry =
        Stream.of(type.getMethods())
            .filter(
                method ->
                    method.getParameterCount() == 0 && method.getDeclaringClass() != Object.class)
            .map(Method::getName)
            .filter(List.of(name, "get" + capital, "is" + capital)::contains)
            .sorted()
            .findFirst()
            .map(found -> type.getName() + "." + found);
    return new RuleException(
        RuleError.Kind.DENIED,
        (use == null ? "" : "an object" + use)
            + entry
                .map(
                    found ->
                        found
                            + " is not allowed by this policy; to allow it, add '"
                            + found
                            + "' under accessors")
                .orElse(
                    type.getName()
                        + "."
                        + Text.shorten(name, 100)
                        + " is not an accessor that the policy lists"));
  }
}
