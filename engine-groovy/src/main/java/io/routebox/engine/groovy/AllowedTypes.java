package io.routebox.engine.groovy;

import io.routebox.engine.Sandbox;
import java.util.Map;
import java.util.Set;

/** The types that a script may name: in declarations, casts, tests, arrays and static members. */
final class AllowedTypes {
  private static final Set<String> PRIMITIVES =
      Set.of(
          "void",
          "boolean",
          "byte",
          "char",
          "short",
          "int",
          "long",
          "float",
          "double",
          "java.lang.Object");

  private final Map<String, String> allowed;

  AllowedTypes(Sandbox sandbox) {
    allowed = sandbox.allowed(GroovyEngine.LANGUAGE);
  }

  boolean allows(String className) {
    return PRIMITIVES.contains(className)
        || "type".equals(allowed.get(className))
        || TypeResolver.isView(className);
  }

  static Class<?> load(String className) {
    try {
      return Class.forName(className, false, AllowedTypes.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("the allowlist's type " + className + " does not exist", e);
    }
  }
}
