package io.routebox.engine.js.syntax;

import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.lift.Code;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.run.Bounds;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.syntax.Node.Kind;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes expressions out, with the sandbox's helpers wherever the language alone is unbounded. */
final class ExpressionWriter {
  /**
   * The operators that go through a helper, which mixes 64-bit ids with numbers and bounds them.
   */
  private static final Map<String, String> HELPERS =
      Map.ofEntries(
          Map.entry("+", "add"),
          Map.entry("-", "subtract"),
          Map.entry("*", "multiply"),
          Map.entry("/", "divide"),
          Map.entry("%", "remainder"),
          Map.entry("**", "power"),
          Map.entry("<<", "shiftLeft"),
          Map.entry(">>", "shiftRight"),
          Map.entry(">>>", "shiftUnsigned"),
          Map.entry("&", "and"),
          Map.entry("|", "or"),
          Map.entry("^", "xor"));

  private static final Map<String, String> COMPARISONS =
      Map.of(
          "==", "equal", "!=", "unequal", "<", "less", ">", "greater", "<=", "atMost", ">=",
          "atLeast");

  private static final Map<String, String> STRICT_COMPARISONS =
      Map.of("===", "same", "!==", "different");

  /**
   * The Java entries that are dispatched through {@code $.send}: their values are JavaScript's own
   * here, or a map's key could hide their members.
   */
  private static final Pattern SENT =
      Pattern.compile(
          "java\\.(lang\\.(Object|String|Number|Boolean|Throwable)|util\\.(Collection|List|Deque|(Navigable)?(Map|Set)))\\.prototype\\..*");

  private static final int MAX_BITS = 1000;

  private final WrittenScript out;
  private final ScriptNames names;
  private final Plan plan;
  private final Sandbox sandbox;
  private final FastPaths fastPaths;
  private final Consumer<Node> functionBody;
  private final Function<Node, RuleException> invalid;

  ExpressionWriter(
      WrittenScript out,
      ScriptNames names,
      Plan plan,
      Sandbox sandbox,
      boolean fastPaths,
      Consumer<Node> functionBody,
      Function<Node, RuleException> invalid) {
    this.out = out;
    this.names = names;
    this.plan = plan;
    this.sandbox = sandbox;
    this.functionBody = functionBody;
    this.invalid = invalid;
    this.fastPaths = new FastPaths(out, names, plan, sandbox, fastPaths, this::write);
  }

  FastPaths fastPaths() {
    return fastPaths;
  }

  WrittenScript write(Node node) {
    Code code = plan.take(node);
    return code == null ? original(node) : write(code);
  }

  private WrittenScript write(Code code) {
    if (code instanceof Code.Request request) {
      out.add((request.pure() ? "$.request(" : "$.effect(") + request.site());
      for (Code operand : request.operands()) {
        out.add(",");
        write(operand);
      }
      return out.add(")");
    }
    if (code instanceof Code.Store store) {
      out.add("(" + nameOf((Node) store.variable()) + "=");
      return write(store.value()).add(")");
    }
    return original((Node) ((Code.Original) code).node());
  }

  /** What a node that names a variable or a function is written as. */
  String nameOf(Node node) {
    return names.scopes().of(node).written(plan.renames(node));
  }

  private WrittenScript original(Node node) {
    out.mapTo(node);
    String javaName = names.javaName(node);
    if (javaName != null) {
      return out.add("$.java(").string(javaName).add(")");
    }
    if (names.isImport(node)) {
      return out.add("(void 0)");
    }
    if (OptionalChains.followsOne(node)) {
      return OptionalChains.write(node, out, this::write);
    }
    return switch (node.kind()) {
      case Empty -> out;
      case Name -> name(node);
      case Constant -> out.add(node.text());
      case BigInt -> out.add(bigInt(node.text()));
      case This -> out.add("this");
      case Number -> out.add(number(node.text()));
      case String -> out.string(node.text());
      case Template ->
          out.add("`").each(node.parts(), "", part -> around("${", part, "}")).add("`");
      case Regex -> helper("regex", node.parts());
      case Array -> array(node);
      case Object -> out.add("({").each(node.parts(), ",", part -> property(part, false)).add("})");
      case Function, FunctionDeclaration, Arrow -> {
        out.add("(");
        yield function(node, node.is(Kind.Function) && !node.text().isEmpty() ? nameOf(node) : "")
            .add(")");
      }
      case Group -> group(node);
      case Member, Index ->
          node.part(1).is(Kind.String)
                  && node.part(1).text().equals("name")
                  && !FastPaths.mayBeCutShort(node)
              ? around("$.nameOf(", node.part(0), ")")
              : fastPaths.read(node) ? out : member(node);
      case Call -> call(node);
      case New -> construction(node);
      case Unary -> unary(node);
      case Prefix -> update(node.part(0).unwrapped(), node.text(), "");
      case Postfix -> update(node.part(0).unwrapped(), "", node.text());
      case Binary -> binary(node);
      case Assign -> assignment(node);
      case Conditional -> {
        around("(", node.part(0), "?");
        write(node.part(1));
        yield around(":", node.part(2), ")");
      }
      default -> throw invalid.apply(node);
    };
  }

  WrittenScript around(String before, Node node, String after) {
    out.add(before);
    return write(node).add(after);
  }

  private WrittenScript name(Node node) {
    Scopes.Variable variable = names.scopes().of(node);
    if (!variable.free) {
      return out.add(nameOf(node));
    }
    if (variable.assignments > 0) {
      return out.add("(" + nameOf(node) + "===$.unset?$.undefinedName(")
          .string(variable.name)
          .add("):" + nameOf(node) + ")");
    }
    return !sandbox.catalog(Language.NAME).contains(variable.name)
        ? out.add("$.undefinedName(").string(variable.name).add(")")
        : variable.name.equals("undefined")
            ? out.add("(void 0)")
            : out.add("$.globals[").string(variable.name).add("]");
  }

  private static String bigInt(String written) {
    String digits = written.replaceAll("[_n]", "").toLowerCase(Locale.ROOT);
    int radix =
        digits.startsWith("0x")
            ? 16
            : digits.startsWith("0o") ? 8 : digits.startsWith("0b") ? 2 : 10;
    if (digits.length() > MAX_BITS + 2
        || new BigInteger("0" + digits.substring(radix == 10 ? 0 : 2), radix).bitLength()
            > MAX_BITS) {
      throw Bounds.passed("a whole number of more than " + MAX_BITS + " bits");
    }
    return written;
  }

  private static boolean isLong(Node node) {
    Node value = node.is(Kind.Unary) && node.text().equals("-") ? node.part(0) : node;
    return value.is(Kind.Number) && number(value.text()).endsWith("n");
  }

  /** A whole number that only 64 bits can hold keeps its digits, as an argument does. */
  static String number(String written) {
    if (written.matches("0[0-7]+")) {
      return "0o" + written.substring(1);
    }
    String digits = written.replaceFirst("^0+(?=[0-9])", "");
    return digits.matches("[0-9]{16,19}") && new BigInteger(digits).bitLength() > 53
        ? digits + "n"
        : digits;
  }

  private WrittenScript operand(Node node) {
    return node.is(Kind.Number) ? around("(", node, ")") : write(node);
  }

  private WrittenScript helper(String name, List<Node> arguments) {
    return out.add("$." + name + "(").each(arguments, ",", this::write).add(")");
  }

  private WrittenScript group(Node node) {
    if (node.parts().isEmpty()) {
      throw invalid.apply(node);
    }
    return out.add("(").each(node.parts(), ",", this::write).add(")");
  }

  private WrittenScript member(Node node) {
    operand(node.part(0));
    // The interpreter finds a name after a dot sooner. Only the catalog's names stand there.
    Node key = node.part(1);
    return node.is(Kind.Member) && !plan.changes(key) && isListed(key.text())
        ? out.add((node.text().isEmpty() ? "." : node.text()) + key.text())
        : around(node.text() + "[", key, "]");
  }

  private boolean isListed(String name) {
    return name.matches("[a-zA-Z]+")
        && (!sandbox.entriesNamed(Language.NAME, name).isEmpty() || isOfAView(name));
  }

  private static boolean isOfAView(String name) {
    return Stream.of(View.values()).anyMatch(view -> view.members().containsKey(name));
  }

  private WrittenScript construction(Node node) {
    String type = names.javaName(node.part(0));
    if (type != null && !type.endsWith("RpcContext")) {
      out.add("$.newJava(").string(type).add(",");
    } else {
      around("$.construct(", node.part(0), ",");
    }
    return argumentList(node).add(")");
  }

  private WrittenScript argumentList(Node call) {
    return array(Node.of(Kind.Array, call.at(), "", call.partsFrom(1)));
  }

  private WrittenScript array(Node node) {
    out.add(
        node.parts().size() > 8 || node.parts().stream().anyMatch(part -> part.is(Kind.Spread))
            ? "$.sized(["
            : "([");
    return out.each(node.parts(), "", part -> item(part).add(",")).add("])");
  }

  private WrittenScript item(Node node) {
    return node.is(Kind.Spread) ? around("...", node.part(0), "") : write(node);
  }

  private WrittenScript arguments(WrittenScript callee, Node call) {
    return callee.add("(").each(call.partsFrom(1), ",", this::item).add(")");
  }

  private void property(Node node, boolean isPattern) {
    if (node.is(Kind.Spread)) {
      around("...$.source(", node.part(0), ")");
      return;
    }
    // A computed __proto__ is a key like any other.
    if (node.part(0).is(Kind.String) && !node.part(0).text().equals("__proto__")) {
      write(node.part(0)).add(":");
    } else {
      out.add("[");
      beforeBody(node.part(0)).add("]:");
    }
    if (isPattern) {
      pattern(node.part(1));
    } else {
      write(node.part(1));
    }
  }

  WrittenScript function(Node node, String name) {
    out.add(node.is(Kind.Arrow) ? "(" : "function " + name + "(");
    fastPaths.parameters(() -> out.each(node.part(0).parts(), ",", this::pattern));
    out.add(node.is(Kind.Arrow) ? ")=>" : ")");
    functionBody.accept(node);
    return out;
  }

  /** Writes what may run among a function's parameters, before its body has counted the call. */
  private WrittenScript beforeBody(Node node) {
    boolean counts =
        fastPaths.inParameters()
            && !node.unwrapped().isFunction()
            && !node.unwrapped().parts().isEmpty();
    return counts ? around("$.deeper(()=>(", node, "))") : write(node);
  }

  private WrittenScript call(Node node) {
    Node callee = node.part(0);
    String owner = names.javaOwner(callee);
    if (owner != null && !FastPaths.mayBeCutShort(node)) {
      out.add("$.invoke(").string(owner).add(",").string(callee.part(1).text()).add(",");
      return argumentList(node).add(")");
    }
    String name =
        callee.is(Kind.Member) && names.staticName(callee) == null && names.javaName(callee) == null
            ? callee.part(1).text()
            : "";
    if (fastPaths.call(node, name)) {
      return out;
    }
    if (name.isEmpty() || !node.text().isEmpty() || !isSent(name)) {
      return arguments(
          (callee.is(Kind.Member) || callee.is(Kind.Index) ? member(callee) : operand(callee))
              .add(node.text()),
          node);
    }
    around("$.send(", callee.part(0), ",").string(name).add(",");
    return argumentList(node).add(")");
  }

  /**
   * Whether a method may be Java's on a value that shows no such property, or an accessor of an
   * argument.
   */
  private boolean isSent(String name) {
    List<String> entries = sandbox.entriesNamed(Language.NAME, name);
    return entries.stream()
            .anyMatch(
                entry ->
                    SENT.matcher(entry).matches()
                        && !(entry.startsWith("java.lang.String.")
                            && entries.contains("String.prototype." + name)))
        || sandbox.accessorNames().contains(name)
        || name.matches("is\\p{Lu}.*(?<!isAvailable)")
        || (entries.isEmpty() && !names.isOwnMember(name) && !isOfAView(name));
  }

  private WrittenScript unary(Node node) {
    Node operand = node.part(0).unwrapped();
    if (operand.is(Kind.Name) && node.text().equals("delete")) {
      return out.add("false");
    }
    if (operand.is(Kind.Name)
        && node.text().equals("typeof")
        && names.scopes().of(operand).free
        && names.javaName(operand) == null) {
      Scopes.Variable variable = names.scopes().of(operand);
      if (variable.assignments > 0) {
        return out.add(
            "(" + nameOf(operand) + "===$.unset?'undefined':typeof " + nameOf(operand) + ")");
      }
      if (!sandbox.allowed(Language.NAME).containsKey(variable.name)) {
        return out.string("undefined");
      }
    }
    if (node.text().equals("delete") && (operand.is(Kind.Member) || operand.is(Kind.Index))) {
      out.add("(delete ");
      return member(operand).add(")");
    }
    boolean counts = "+-~".contains(node.text()) && !operand.is(Kind.Number);
    return counts
        ? around("(" + node.text().replace("+", "") + "$.toNumber(", operand, "))")
        : around("(" + node.text() + " ", operand, ")");
  }

  private WrittenScript update(Node target, String before, String after) {
    if (target.is(Kind.Name)) {
      String name = nameOf(target);
      if (fastPaths.isNumber(target)) {
        return out.add("(" + before + name + after + ")");
      }
      out.add("(typeof " + name + "!=='number'&&(" + name + "=$.toNumber(");
      return write(target).add("))," + before + name + after + ")");
    }
    if (!target.is(Kind.Member) && !target.is(Kind.Index)) {
      throw invalid.apply(target);
    }
    return out.add("(" + before + "$.counter(")
        .each(target.parts(), ",", this::write)
        .add(((before + after).equals("++") ? ",1" : ",-1") + ")[$s.key]" + after + ")");
  }

  private WrittenScript binary(Node node) {
    String operator = node.text();
    boolean hasText =
        node.parts().stream()
            .anyMatch(part -> part.is(Kind.String) && part.text().length() <= MAX_BITS);
    if (STRICT_COMPARISONS.containsKey(operator)
        && node.parts().stream().anyMatch(ExpressionWriter::isLong)) {
      return helper(STRICT_COMPARISONS.get(operator), node.parts());
    }
    if (HELPERS.containsKey(operator) && !(operator.equals("+") && hasText)) {
      return operator(node, HELPERS.get(operator));
    }
    // Comparing a number with a long string parses the string, in quadratic time.
    boolean plain =
        hasText
            || (operator.matches("[=!]=")
                && node.parts().stream()
                    .anyMatch(part -> part.is(Kind.Constant) && part.text().equals("null")));
    if (COMPARISONS.containsKey(operator) && !plain) {
      return operator(node, COMPARISONS.get(operator));
    }
    around("(", node.part(0), " " + operator + " ");
    return write(node.part(1)).add(")");
  }

  private WrittenScript operator(Node node, String helper) {
    return fastPaths.operator(node, helper) ? out : helper(helper, node.parts());
  }

  private WrittenScript assignment(Node node) {
    Node target = node.part(0).unwrapped();
    String helper = HELPERS.get(node.text().substring(0, node.text().length() - 1));
    out.add("(");
    if (isCount(target) && node.text().matches("(&&|\\|\\||\\?\\?)=")) {
      String key = WrittenScript.quoted(target.part(1).text());
      around(
          "$s.object=",
          target.part(0),
          ",$s.object["
              + key
              + "]"
              + node.text().substring(0, 2)
              + "$.resize($s.object,"
              + key
              + ",null,");
      return write(node.part(1)).add("))");
    }
    if (isCount(target)) {
      around(
          "$.resize(",
          target.part(0),
          ","
              + WrittenScript.quoted(target.part(1).text())
              + ","
              + (helper == null ? "null" : "$." + helper)
              + ",");
      return write(node.part(1)).add("))");
    }
    if (helper == null) {
      if (node.text().equals("=") && !target.is(Kind.Assign)) {
        pattern(target);
      } else {
        target(target);
      }
      return around(node.text(), node.part(1), ")");
    }
    if (target.is(Kind.Name)) {
      target(target).add("=$." + helper + "(");
      write(target);
    } else {
      slot(target).add("=$." + helper + "($s.object[$s.key]");
    }
    return around(",", node.part(1), "))");
  }

  /** Writes a name or a member that is assigned to. */
  private WrittenScript target(Node written) {
    Node node = written.unwrapped();
    if (node.is(Kind.Name)) {
      return out.mapTo(node).add(nameOf(node));
    }
    return node.is(Kind.Member) && !isCount(node) ? member(node) : slot(node);
  }

  /**
   * Whether a member, such as {@code length}, controls how far built-ins loop, so that writing it
   * has to be checked.
   */
  private static boolean isCount(Node node) {
    return node.is(Kind.Member) && node.part(1).text().matches("length|lastIndex");
  }

  /**
   * Writes an assignment's target so that its key is checked first. The object and the key are kept
   * for a check afterwards.
   */
  private WrittenScript slot(Node node) {
    if (!node.is(Kind.Member) && !node.is(Kind.Index)) {
      throw invalid.apply(node);
    }
    around("($s.object=", node.part(0), ")[").mapTo(node);
    return around("$.slot($s.object,", node.part(1), ")]");
  }

  /** Writes what is declared or assigned to: a name, a member, or a pattern with its defaults. */
  WrittenScript pattern(Node node) {
    return switch (node.kind()) {
      case Empty -> out;
      case Array -> out.add("[").each(node.parts(), ",", this::pattern).add("]");
      case Spread -> {
        out.add("...");
        yield pattern(node.part(0));
      }
      case Object ->
          out.add("{")
              .each(
                  node.parts(),
                  ",",
                  part -> {
                    if (part.is(Kind.Spread)) {
                      throw invalid.apply(node);
                    }
                    property(part, true);
                  })
              .add("}");
      case Assign -> {
        if (!node.text().equals("=")) {
          throw invalid.apply(node);
        }
        pattern(node.part(0));
        out.add("=");
        yield beforeBody(node.part(1));
      }
      default -> target(node);
    };
  }
}
