package io.routebox.engine.js.syntax;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the names in a script stand for: variables, globals, the script's own members, and Java's
 * packages and classes.
 */
public final class ScriptNames {
  private static final Set<String> PACKAGE_ROOTS =
      Set.of("java", "javax", "jdk", "sun", "org", "com", "Packages");
  private static final Set<String> IMPORTERS =
      Set.of("importPackage", "importClass", "JavaImporter");
  private static final int MAX_ALIASES = 4;

  private final Set<String> catalog;
  private final Scopes scopes;
  private final FinalInvokers finalInvokers;
  private final Set<String> ownMembers = new HashSet<>();
  private final Set<String> imports = new LinkedHashSet<>();

  /** The names inside {@code with (importer)}, where Java's classes come before JavaScript's. */
  private final Set<Node> insideWith = Collections.newSetFromMap(new IdentityHashMap<>());

  private boolean computesMembers;

  public ScriptNames(Node script, Set<String> catalog) {
    this.catalog = catalog;
    this.scopes = new Scopes(script);
    this.finalInvokers = new FinalInvokers(script, scopes);
    collect(script, false);
  }

  private void collect(Node node, boolean inWith) {
    if (node.is(Kind.Property)
        || (node.is(Kind.Assign)
            && (node.part(0).is(Kind.Member) || node.part(0).is(Kind.Index)))) {
      Node key = node.is(Kind.Property) ? node.part(0) : node.part(0).part(1);
      ownMembers.add(key.text());
      computesMembers |= !key.is(Kind.String);
    }
    if (inWith && node.is(Kind.Name)) {
      insideWith.add(node);
    }
    if (isImport(node)) {
      node.partsFrom(1).stream().map(this::javaName).filter(Objects::nonNull).forEach(imports::add);
    }
    for (int i = 0; i < node.parts().size(); i++) {
      collect(node.part(i), inWith || (node.is(Kind.With) && i == 1));
    }
  }

  boolean isInCatalog(String name) {
    return catalog.contains(name);
  }

  Scopes scopes() {
    return scopes;
  }

  /** Whether a node is a variable that holds {@code invokers}, which the script never changes. */
  boolean isFinalInvokers(Node node) {
    return finalInvokers.isIn(node);
  }

  /** Whether a name is one that the script neither declares nor assigns. */
  boolean isGlobal(Node node) {
    return node.is(Kind.Name) && scopes.of(node).free && scopes.of(node).assignments == 0;
  }

  /** Whether the script gives any object a member of this name. */
  boolean isOwnMember(String name) {
    return ownMembers.contains(name);
  }

  /** Whether it gives any a member whose name only a run can tell. */
  boolean computesMembers() {
    return computesMembers;
  }

  /**
   * Whether a node is one of Nashorn's ways to import Java's names, which are all resolved at load.
   */
  boolean isImport(Node node) {
    return (node.is(Kind.Call) || node.is(Kind.New))
        && isGlobal(node.part(0))
        && (IMPORTERS.contains(node.part(0).text())
            || (node.part(0).text().equals("load")
                && node.parts().size() == 2
                && node.part(1).is(Kind.String)
                && node.part(1).text().equals("nashorn:mozilla_compat.js")));
  }

  boolean isImporter(Node node) {
    Node value = requireNonNullElse(constantOf(node), node);
    return isImport(value) && value.part(0).text().equals("JavaImporter");
  }

  private @Nullable Node constantOf(Node node) {
    return node.is(Kind.Name) && scopes.of(node).assignments == 1 ? scopes.of(node).initial : null;
  }

  /**
   * The Java package or class that an expression such as {@code java.util.ArrayList} spells out.
   */
  @Nullable String javaName(Node node) {
    String name = javaName(node, MAX_ALIASES);
    return name == null ? null : JavaKinds.canonical(name);
  }

  private @Nullable String javaName(Node node, int aliases) {
    if (isGlobal(node)) {
      String name = node.text();
      return PACKAGE_ROOTS.contains(name)
          ? name.replace("Packages", "")
          : name.equals("routing") ? name : imported(name, insideWith.contains(node));
    }
    Node constant = aliases > 0 ? constantOf(node) : null;
    if (constant != null) {
      return javaName(constant, aliases - 1);
    }
    if (node.is(Kind.Call)
        && node.parts().size() == 2
        && node.part(1).is(Kind.String)
        && node.part(0).is(Kind.Member)
        && isGlobal(node.part(0).part(0))
        && "Java.type".equals(staticName(node.part(0)))) {
      return node.part(1).text();
    }
    if (!node.is(Kind.Member)) {
      return null;
    }
    String part = node.part(1).text();
    String parent = isImporter(node.part(0)) ? null : javaName(node.part(0), aliases);
    return parent == null
        ? (isImporter(node.part(0)) ? imported(part, true) : null)
        : isClass(parent)
            ? (catalog.contains(parent + "$" + part) ? parent + "$" + part : null)
            : (parent.isEmpty() ? "" : parent + ".") + part;
  }

  /** An unknown class of an imported package gets a name too, so that it can be denied by it. */
  private @Nullable String imported(String name, boolean first) {
    if (!Character.isUpperCase(name.charAt(0)) || (!first && catalog.contains(name))) {
      return null;
    }
    List<String> candidates =
        imports.stream()
            .map(path -> isClass(path) ? path : path + "." + name)
            .filter(path -> path.endsWith("." + name))
            .toList();
    return candidates.stream()
        .filter(path -> catalog.contains(JavaKinds.canonical(path)))
        .findFirst()
        .orElse(candidates.isEmpty() || catalog.contains(name) ? null : candidates.get(0));
  }

  static boolean isClass(String javaName) {
    return javaName.equals("routing") || javaName.chars().anyMatch(Character::isUpperCase);
  }

  /** The class whose static member a node is, unless it is Dubbo's context, which is a view. */
  @Nullable String javaOwner(Node node) {
    String type = node.is(Kind.Member) ? javaName(node.part(0)) : null;
    return type != null && isClass(type) && !type.endsWith("RpcContext") ? type : null;
  }

  /** For a member of a global or of a Java class, its full name, such as {@code Math.abs}. */
  @Nullable String staticName(Node node) {
    if (!node.is(Kind.Member)) {
      return null;
    }
    Node owner = node.part(0);
    String type = isGlobal(owner) && javaName(owner) == null ? owner.text() : javaOwner(node);
    return type == null ? null : type + "." + node.part(1).text();
  }
}
