package io.routebox.engine.ruby.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Findings;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.run.Bounds;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.ruby.library.JavaObjects;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.ViewClasses;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.Ruby;
import org.jruby.RubySymbol;
import org.jruby.ast.ArrayNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.CallNode;
import org.jruby.ast.CaseNode;
import org.jruby.ast.Colon2Node;
import org.jruby.ast.Colon3Node;
import org.jruby.ast.ConstDeclNode;
import org.jruby.ast.ConstNode;
import org.jruby.ast.FCallNode;
import org.jruby.ast.MethodDefNode;
import org.jruby.ast.Node;
import org.jruby.ast.RootNode;
import org.jruby.ast.StrNode;
import org.jruby.ast.VCallNode;
import org.jruby.ast.XStrNode;
import org.jruby.ast.types.INameNode;
import org.jspecify.annotations.Nullable;

/**
 * Checks names for the first layer: which methods a script may call, and which constants it may
 * see.
 */
public final class NameCheck {
  private static final Pattern IDENTIFIER = Pattern.compile("(?!__)[\\p{L}_][\\p{L}\\p{N}_]*[?!]?");
  private static final Pattern RPC_CONTEXT =
      Pattern.compile("((org\\.apache|com\\.alibaba)\\.dubbo\\.rpc\\.)?RpcContext");
  private static final Set<String> PACKAGE_ROOTS = Set.of("java", "javax", "org", "com");
  private static final Pattern LIBRARIES =
      Pattern.compile(
          "java|set|json|zlib|digest(/(md5|sha1|sha2))?|base64|securerandom|ipaddr|time|rubygems");

  /** JRuby's compiler takes time in the square of a method's variables, and nothing can stop it. */
  private static final int MAX_VARIABLES = 1000;

  private final Sandbox sandbox;
  private final Findings findings;
  private final Positions positions;
  private final Ruby ruby;
  private final Set<Node> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<String> methods = new HashSet<>();
  private final Set<String> constants = new HashSet<>();
  private final Map<String, String> imports = new HashMap<>();

  public NameCheck(
      Sandbox sandbox, Findings findings, Positions positions, Ruby ruby, RootNode root) {
    this.sandbox = sandbox;
    this.findings = findings;
    this.positions = positions;
    this.ruby = ruby;
    Set<String> variables = new HashSet<>();
    Deque<Node> open = new ArrayDeque<>(List.of(root));

    for (Node node = open.poll(); node != null; node = open.poll()) {
      if (node instanceof MethodDefNode method) {
        methods.add(text(method.getName()));
      }
      if (node instanceof ConstDeclNode constant) {
        constants.add(text(constant.getName()));
      }
      if (node instanceof AssignableNode
          && node instanceof INameNode variable
          && variables.add(text(variable.getName()))
          && variables.size() > MAX_VARIABLES) {
        throw at(Bounds.passed("more than " + MAX_VARIABLES + " variables"), node, "");
      }
      // The children of a case without a subject leave out its else.
      Stream.concat(
              node.childNodes().stream(),
              Stream.ofNullable(node instanceof CaseNode choice ? choice.getElseNode() : null))
          .filter(child -> child != null && nodes.add(child))
          .forEach(open::add);
    }
  }

  public static String text(RubySymbol symbol) {
    return new String(symbol.getBytes().bytes(), UTF_8);
  }

  Set<Node> nodes() {
    return nodes;
  }

  Findings findings() {
    return findings;
  }

  /** Notes a node's type, under the name that the allowlist has for it. */
  void syntax(Node node) {
    // The parser gives backticks the line of the token before them.
    int offset =
        node instanceof XStrNode
            ? positions.offsetFrom(node.getLine() + 1, "`")
            : offsetOf(node, "");
    findings.syntax(
        node.getClass().getSimpleName(), positions.line(offset), positions.column(offset));
  }

  /** JRuby's nodes have lines only, so a column is that of a word on the line, or of its start. */
  private int offsetOf(Node node, String word) {
    return positions.offsetOf(node.getLine() + 1, word);
  }

  private int columnOf(Node node, String word) {
    return positions.column(offsetOf(node, word));
  }

  /** Notes a denial. Returns the text to write in the place of what is denied. */
  public String deny(Node node, String what) {
    findings.refuse(at(sandbox.denial(Language.NAME, what), node, what));
    return "nil";
  }

  public RuleException at(RuleException error, Node node, String word) {
    return positions.at(error, offsetOf(node, word));
  }

  void ability(Node node, String entry) {
    findings.use(Sandbox.VIEWS, entry, node.getLine() + 1, columnOf(node, ""));
  }

  /** A name of the script's own choosing. Ruby takes full-width punctuation for letters. */
  String identifier(Node node, String name) {
    if (!IDENTIFIER.matcher(name).matches()) {
      deny(node, "the name " + name);
    }
    return name;
  }

  boolean isOnlyOnViews(String name) {
    return ViewClasses.javaName(name) != null && !isRubys(name);
  }

  private boolean isRubys(String name) {
    return !sandbox.entriesNamed(Language.NAME, name).stream().allMatch(Language::isJavas);
  }

  /** The member of Java's that a name stands for, if the catalog has one. */
  private Optional<String> javaMember(String name) {
    return JavaObjects.javaNames(name).stream()
        .filter(
            member ->
                sandbox.entriesNamed(Language.NAME, member).stream().anyMatch(Language::isJavas))
        .findFirst();
  }

  /**
   * The name under which a function is written. The script's own can be none of Ruby's or the
   * sandbox's.
   */
  String written(String function) {
    return methods.contains(function) ? "m_" + function : function;
  }

  /** Notes a static member of one of Java's classes. */
  void javaStatic(Node node, String type, String name) {
    if (sandbox.catalog(Language.NAME).contains(type + "." + name)) {
      use(node, type + "." + name, name);
    }
    use(
        node,
        JavaObjects.javaNames(name).stream()
            .map(member -> type + "." + member)
            .filter(sandbox.catalog(Language.NAME)::contains)
            .findFirst()
            .orElse(type + "." + name),
        name);
  }

  boolean isOwnConstant(String name) {
    return constants.contains(name);
  }

  boolean isOwnMethod(String name) {
    return methods.contains(name);
  }

  /** Whether a call without a receiver may be written. If not, that is noted. */
  boolean function(Node node, String name) {
    if (methods.contains(name) || View.BINDINGS.contains(name)) {
      return IDENTIFIER.matcher(identifier(node, name)).matches();
    }
    String entry = "Kernel#" + name;
    if (sandbox.catalog(Language.NAME).contains(entry)) {
      use(node, entry, name);
      return true;
    }
    if (node instanceof VCallNode
        && IDENTIFIER.matcher(name).matches()
        && ruby.getTopSelf().getMetaClass().searchMethod(name).isUndefined()) {
      findings.refuse(
          at(
              new RuleException(
                  RuleError.Kind.FAILED, "undefined local variable or method '" + name + "'"),
              node,
              name));
    } else {
      deny(node, name);
    }
    return false;
  }

  /**
   * Whether a method is one that an allowlist has, on whatever type. Any other name can only be a
   * key or an accessor of an argument, so it takes no arguments and is not one of Object's.
   */
  boolean method(Node node, String name, boolean bare) {
    int line = node.getLine() + 1;
    String javaName = ViewClasses.javaName(name);
    boolean own = isRubys(name);
    if (name.equals("hash")) {
      deny(node, "hash, which differs from process to process (use routing.bucket or hashCode),");
      return false;
    }
    if (name.equals("to_proc")) {
      deny(node, "a computed method name through to_proc");
      return false;
    }
    if (own || javaName != null) {
      findings.member(own ? name : requireNonNull(javaName), true, line, columnOf(node, name));
      return true;
    }
    Optional<String> member = javaMember(name);
    if (member.isPresent() && !ruby.getObject().isMethodBound(name, true)) {
      findings.member(member.get(), !bare, line, columnOf(node, name));
      findings.onlyRunCanTell(
          "whether "
              + name
              + " on line "
              + line
              + " is Java's, or reads a map's key or a listed accessor");
    } else if (!bare
        || !IDENTIFIER.matcher(name).matches()
        || name.matches("getClass|get_class|java_class")
        || ruby.getObject().isMethodBound(name, true)) {
      findings.unknownMember(name, line, columnOf(node, name));
    } else {
      findings.onlyRunCanTell(
          "whether "
              + name
              + " on line "
              + line
              + " reads a map's key or a listed accessor"
              + findings.didYouMean(name));
    }
    return false;
  }

  private void use(Node node, String entry, String word) {
    findings.use(Language.NAME, entry, node.getLine() + 1, columnOf(node, word));
  }

  /** Handles {@code java_import} and the {@code require}s that change nothing here. */
  boolean isDeclaration(FCallNode call) {
    String name = text(call.getName());
    if (!(call.getArgsNode() instanceof ArrayNode arguments) || methods.contains(name)) {
      return false;
    }
    if (name.equals("require")) {
      return arguments.size() == 1
          && arguments.get(0) instanceof StrNode library
          && LIBRARIES.matcher(library.getValue().toString()).matches();
    }
    if (!name.equals("java_import") && !name.equals("import")) {
      return false;
    }
    for (Node argument : arguments.children()) {
      String path =
          argument instanceof StrNode text ? text.getValue().toString() : pathOf(argument);
      if (path == null) {
        return false;
      }
      constant(call, path);
      imports.put(path.substring(path.lastIndexOf('.') + 1), path);
    }
    return true;
  }

  /** The name of the constant or the Java class that a node spells, if it spells one. */
  @Nullable String pathOf(Node node) {
    if (node instanceof VCallNode call
        && text(call.getName()).equals("routing")
        && !methods.contains("routing")) {
      return "routing";
    }
    if (node instanceof ConstNode constant) {
      return imports.getOrDefault(text(constant.getName()), text(constant.getName()));
    }
    if (node instanceof Colon2Node inner) {
      String outer =
          inner.getLeftNode() == null
              ? null
              : requireNonNullElse(
                  packageOf(inner.getLeftNode(), 0), pathOf(inner.getLeftNode()) + "::");
      String path =
          outer + (outer != null && outer.endsWith("::") ? "" : ".") + text(inner.getName());
      Matcher java = Pattern.compile("Java::(\\w+)::(\\w+)").matcher(path);
      return java.matches()
          ? java.group(1).replaceAll("(?<=.)(\\p{Lu})", ".$1").toLowerCase(Locale.ROOT)
              + "."
              + java.group(2)
          : path;
    }
    if (node instanceof Colon3Node top) {
      return text(top.getName());
    }
    if (node instanceof CallNode call
        && call.getArgsNode() == null
        && text(call.getName()).matches("\\p{Lu}\\w*")) {
      String outer = packageOf(call.getReceiverNode(), 0);
      return outer == null ? null : outer + "." + text(call.getName());
    }
    return null;
  }

  private @Nullable String packageOf(Node node, int depth) {
    if (node instanceof VCallNode root) {
      return PACKAGE_ROOTS.contains(text(root.getName())) ? text(root.getName()) : null;
    }
    if (depth < 10
        && node instanceof CallNode call
        && call.getArgsNode() == null
        && text(call.getName()).matches("\\p{Ll}\\w*")) {
      String outer = packageOf(call.getReceiverNode(), depth + 1);
      return outer == null ? null : outer + "." + text(call.getName());
    }
    return null;
  }

  /**
   * The text for a constant. A script's own live in its instance, so that they end with the run.
   */
  String constant(Node node, String path) {
    if (constants.contains(path)) {
      return "@c_" + identifier(node, path);
    }
    if (RPC_CONTEXT.matcher(path).matches()) {
      return "context()";
    }
    if (Language.isJavas(path)) {
      return javaConstant(node, JavaKinds.canonical(path));
    }
    if (!"constant".equals(sandbox.allowed(Language.NAME).get(path))) {
      return deny(node, path);
    }
    use(node, path, path);
    return "::" + path;
  }

  /**
   * One of Java's classes, or a constant of one. No Java exception reaches a script, so none can be
   * named.
   */
  private String javaConstant(Node node, String path) {
    String[] parts = path.split("::", 2);
    if (!"type".equals(sandbox.allowed(Language.NAME).get(parts[0]))
        || parts[0].matches(".*(Exception|Throwable)")) {
      return deny(node, parts[0]);
    }
    use(node, String.join(".", parts), parts[0]);
    String type = "__class(" + ValueWriter.quoted(parts[0]) + ")";
    return parts.length == 1
        ? type
        : "__property(" + type + ", " + ValueWriter.quoted(parts[1]) + ", false)";
  }

  /** The text for a global. A script's own live in its instance too. */
  String global(Node node, String name, boolean assigned) {
    String bare = name.substring(1);
    if (!assigned && bare.equals("routing")) {
      return "(@g_routing || " + constant(node, bare) + ")";
    }
    if (!assigned && (name.equals("$~") || name.equals("$!"))) {
      return name;
    }
    if (!IDENTIFIER.matcher(bare).matches()
        || ruby.getGlobalVariables().getNames().contains(name)) {
      return deny(node, name);
    }
    return !assigned && View.BINDINGS.contains(bare)
        ? "(@g_" + bare + " || " + bare + "())"
        : "@g_" + bare;
  }
}
