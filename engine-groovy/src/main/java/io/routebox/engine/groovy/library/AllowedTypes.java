package io.routebox.engine.groovy.library;

import io.routebox.engine.Provider;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaKinds;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The types that a script may name: in declarations, casts, tests, arrays and static members. */
public final class AllowedTypes {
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
    allowed = sandbox.allowed(Language.NAME);
  }

  public boolean allows(String className) {
    return PRIMITIVES.contains(className)
        || "type".equals(allowed.get(JavaKinds.canonical(JavaKinds.nameOf(className))))
        || AllowedTypes.isView(className);
  }

  public static boolean isView(String className) {
    return Stream.of(Provider.class, ServiceUrl.class, View.class)
        .anyMatch(view -> view.getName().equals(className));
  }
}
