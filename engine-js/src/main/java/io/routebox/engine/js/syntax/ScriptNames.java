package io.routebox.engine.js.syntax;

import io.routebox.engine.View;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The names in a script, regardless of scope. Each one is declared around the script when it is
 * written out, so that no name can reach the real global object.
 */
public final class ScriptNames {
  private static final Set<String> PACKAGE_ROOTS =
      Set.of("java", "javax", "jdk", "sun", "org", "com", "Packages");
  private static final Set<String> RESERVED_WHEN_STRICT =
      Set.of(
          "eval",
          "implements",
          "interface",
          "let",
          "package",
          "private",
          "protected",
          "public",
          "static",
          "yield",
          "await");

  private final Set<String> used = new TreeSet<>();
  private final Set<String> defined = new HashSet<>();
  private final Set<String> ownMembers = new HashSet<>();

  public ScriptNames(Node script) {
    collect(script);
  }

  private void collect(Node node) {
    switch (node.kind()) {
      case Name -> used.add(node.text());
      case Function, FunctionDeclaration, Arrow -> {
        defined.add(node.text());
        define(node.part(0));
      }
      case Declaration -> node.parts().forEach(this::define);
      case Assign, ForEach -> define(node.part(0));
      case Try -> define(node.part(1));
      case Property -> ownMembers.add(node.part(0).text());
      default -> {}
    }
    node.parts().forEach(this::collect);
  }

  private void define(Node target) {
    switch (target.kind()) {
      case Name -> defined.add(target.text());
      case Member -> ownMembers.add(target.part(1).text());
      case Array, Object, Group, Spread -> target.parts().forEach(this::define);
      case Property -> define(target.part(1));
      case Assign -> define(target.part(0));
      default -> {}
    }
  }

  Set<String> used() {
    return used;
  }

  /** Whether the script declares or assigns a name anywhere. */
  boolean isDefined(String name) {
    return defined.contains(name);
  }

  /** Whether the script gives any object a member of this name. */
  boolean isOwnMember(String name) {
    return ownMembers.contains(name);
  }

  /**
   * The Java package or class that an expression such as {@code java.util.ArrayList} spells out.
   */
  @Nullable String javaName(Node node) {
    if (node.is(Kind.Name)) {
      return PACKAGE_ROOTS.contains(node.text()) && !isDefined(node.text())
          ? node.text().replace("Packages", "")
          : null;
    }
    if (node.is(Kind.Call)
        && node.parts().size() == 2
        && node.part(1).is(Kind.String)
        && "Java.type".equals(staticName(node.part(0)))) {
      return node.part(1).text();
    }
    String parent = node.is(Kind.Member) ? javaName(node.part(0)) : null;
    return parent == null || isClass(parent)
        ? null
        : (parent.isEmpty() ? "" : parent + ".") + node.part(1).text();
  }

  static boolean isClass(String javaName) {
    return javaName.chars().anyMatch(Character::isUpperCase);
  }

  /** For a member of a global or of a Java class, its full name, such as {@code Math.abs}. */
  @Nullable String staticName(Node node) {
    if (!node.is(Kind.Member)) {
      return null;
    }
    Node owner = node.part(0);
    boolean global =
        owner.is(Kind.Name)
            && !isDefined(owner.text())
            && !View.BINDINGS.contains(owner.text())
            && !PACKAGE_ROOTS.contains(owner.text());
    String type = global ? owner.text() : javaName(owner);
    return type == null || !(global || isClass(type)) ? null : type + "." + node.part(1).text();
  }

  /** The name as it is written out. Names that start with one dollar sign belong to the sandbox. */
  static String written(String name) {
    return name.startsWith("$") || RESERVED_WHEN_STRICT.contains(name) ? "$$" + name : name;
  }
}
