package io.routebox.policy;

import io.routebox.document.Text;
import io.routebox.document.YamlNode;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the entries under a policy's {@code accessors}. */
final class AccessorNames {
  private static final Pattern SHAPE =
      Pattern.compile("([\\p{L}\\w$.]+)[.#]([\\p{L}\\w$]+)(?:\\(\\))?");

  /** The JDK's value types. Its other classes lead to reflection, files and threads. */
  private static final Pattern JDK_VALUES =
      Pattern.compile("java\\.time\\.\\w+|java\\.util\\.(Date|UUID|Locale|Currency|Optional)");

  private static final Pattern PACKAGE = Pattern.compile("(?:[\\p{L}\\w]++\\.){2,}+\\*");
  private static final Pattern JDK_PACKAGE =
      Pattern.compile(
          "(java|javax|jdk|sun|com\\.sun|io\\.routebox\\.(engine|internal|policy))\\..*");

  private AccessorNames() {}

  /**
   * Returns an entry as {@code binaryClassName.method}, if it names a public method without
   * parameters that returns something. A pattern such as {@code com.foo.dto.*} stays as it is.
   */
  static String check(YamlNode node) {
    String text = node.text().strip();
    if (text.contains("*")) {
      if (!PACKAGE.matcher(text).matches() || JDK_PACKAGE.matcher(text).matches()) {
        throw node.error(
            "expected a package of your own with at least two parts, such as com.foo.dto.*");
      }
      return text;
    }
    Matcher parts = SHAPE.matcher(text);
    if (!parts.matches()) {
      throw node.error("expected a class and a method, such as com.foo.Order.getOrgId");
    }
    Class<?> type =
        findClass(parts.group(1))
            .orElseThrow(
                () ->
                    node.error(
                        "the class "
                            + parts.group(1)
                            + " is not on the class path (the command line adds ROUTEBOX_CLASSPATH to it)"));
    Map<String, Method> readers = new TreeMap<>();
    for (Method method : type.getMethods()) {
      if (method.getParameterCount() == 0
          && method.getReturnType() != void.class
          && !Modifier.isStatic(method.getModifiers())) {
        readers.put(method.getName(), method);
      }
    }
    String name = parts.group(2);
    Method method = readers.get(name);
    if (method == null) {
      throw node.error(
          type.getName()
              + " has no public instance method "
              + name
              + "() that returns a value"
              + Text.didYouMean(name, readers.keySet()));
    }
    if (!isValueClass(type)
        || !isValueClass(method.getDeclaringClass())
        || method.getReturnType() == Class.class
        || ClassLoader.class.isAssignableFrom(method.getReturnType())) {
      throw node.error(
          type.getName() + "." + name + " reaches into the JVM itself, so no policy can allow it");
    }
    return type.getName() + "." + name;
  }

  /** Accepts {@code Outer.Inner} for {@code Outer$Inner}. */
  private static Optional<Class<?>> findClass(String name) {
    int dot = name.lastIndexOf('.');
    return Resources.findClass(name)
        .or(
            () ->
                dot < 0 || name.length() > 300
                    ? Optional.empty()
                    : findClass(name.substring(0, dot) + "$" + name.substring(dot + 1)));
  }

  private static boolean isValueClass(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return (loader != null && loader != ClassLoader.getPlatformClassLoader())
        || JDK_VALUES.matcher(type.getName()).matches();
  }
}
