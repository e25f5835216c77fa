package io.routebox.engine.js.syntax;

import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.js.library.RealmCatalog;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the commonest operations so that their usual case needs no call. On a stock JDK GraalJS
 * only interprets, and calls are most of a filter's time. Each shortcut falls back to the call that
 * it stands for, and is written only where the policy allows that call.
 */
final class FastPaths {
  private static final Set<String> ON_NUMBERS =
      Set.of("+", "-", "*", "/", "%", "<", ">", "<=", ">=", "&", "|", "^", "<<", ">>", ">>>");

  private final WrittenScript out;
  private final ScriptNames names;
  private final Plan plan;
  private final Sandbox sandbox;
  private final boolean enabled;
  private final Consumer<Node> writer;

  /** The temporaries of the function at hand. Its parameters have none, and so no shortcuts. */
  private int declared;

  private int inUse;
  private boolean inParameters;

  FastPaths(
      WrittenScript out,
      ScriptNames names,
      Plan plan,
      Sandbox sandbox,
      boolean enabled,
      Consumer<Node> writer) {
    this.enabled = enabled;
    this.out = out;
    this.names = names;
    this.plan = plan;
    this.sandbox = sandbox;
    this.writer = writer;
  }

  boolean inParameters() {
    return inParameters;
  }

  /** Writes a function's parameters. */
  void parameters(Runnable write) {
    boolean outer = inParameters;
    inParameters = true;
    write.run();
    inParameters = outer;
  }

  /** Writes a function's statements, and then declares the temporaries that they used. */
  void body(Runnable write) {
    int outerDeclared = declared;
    int outerInUse = inUse;
    boolean outerInParameters = inParameters;
    declared = inUse = 0;
    inParameters = false;
    write.run();
    IntStream.range(0, declared).forEach(i -> out.add("var $t" + i + ";"));
    declared = outerDeclared;
    inUse = outerInUse;
    inParameters = outerInParameters;
  }

  /** Whether a {@code ?.} in a chain can skip the rest of it. */
  static boolean mayBeCutShort(Node chain) {
    Node link = chain;
    while (link.is(Kind.Member) || link.is(Kind.Index) || link.is(Kind.Call)) {
      if (!link.text().isEmpty()) {
        return true;
      }
      link = link.part(0);
    }
    return false;
  }

  /** Writes an operator whose helper has this name, if it has a shortcut. */
  boolean operator(Node node, String helper) {
    String slow = "$." + helper + "(#0,#1)";
    String numbers =
        IntStream.range(0, 2)
            .filter(i -> !isSmallNumber(node.part(i)))
            .mapToObj(i -> "typeof #" + i + "==='number'")
            .collect(Collectors.joining("&&"));
    String form =
        ON_NUMBERS.contains(node.text())
            ? (numbers.isEmpty() ? "true" : numbers) + "?#0" + node.text() + "#1:" + slow
            : node.text().equals("==")
                ? "#0===#1||typeof #0!==typeof #1&&" + slow
                : node.text().equals("!=")
                    ? "#0!==#1&&(typeof #0===typeof #1||" + slow + ")"
                    : null;
    return form != null && write(node, node.parts(), form);
  }

  private static boolean isSmallNumber(Node node) {
    return node.is(Kind.Number) && node.text().matches("0|[1-9][0-9]{0,14}");
  }

  /** The provider whose URL an expression gets, if it is written so. */
  private @Nullable Node providerOf(Node url) {
    Node member = url.is(Kind.Call) && url.parts().size() == 1 ? url.part(0) : url;
    boolean gets =
        member.is(Kind.Member)
            && member.part(1).text().equals(url.is(Kind.Call) ? "getUrl" : "url");
    return gets
            && allowsUrl()
            && !mayBeCutShort(url)
            && names.javaName(member) == null
            && names.staticName(member) == null
            && plan.around(url) == null
        ? member.part(0)
        : null;
  }

  /** Writes a call of a method, if it has a shortcut. */
  boolean call(Node call, String name) {
    if (name.isEmpty()
        || mayBeCutShort(call)
        || names.isOwnMember(name)
        || (names.computesMembers() && name.matches("size|get|add"))) {
      return false;
    }
    Node receiver = call.part(0).part(0);
    List<Node> arguments = call.partsFrom(1);
    boolean takesOne = arguments.size() == 1 && !arguments.get(0).is(Kind.Spread);
    if (name.equals("size") && arguments.isEmpty() && RealmCatalog.allows(sandbox, "List.size")) {
      return write(call, List.of(receiver), "#0===$invokers?#0.length:$.send(#0,'size',[])");
    }
    if (name.equals("get") && takesOne && RealmCatalog.allows(sandbox, "List.get")) {
      return write(
          call,
          List.of(receiver, arguments.get(0)),
          "#0===$invokers&&typeof #1==='number'&&#0[#1]||$.send(#0,'get',[#1])");
    }
    if (name.equals("add") && takesOne && RealmCatalog.allows(sandbox, "List.add")) {
      return write(
          call,
          List.of(receiver, arguments.get(0)),
          "#0===$s.newList&&#0.length<"
              + sandbox.limit(Limit.COLLECTION_SIZE)
              + "?(#0[#0.length]=#1,true):$.send(#0,'add',[#1])");
    }
    if (name.equals("equals") && takesOne && RealmCatalog.allows(sandbox, "String.equals")) {
      return write(
          call,
          List.of(receiver, arguments.get(0)),
          "typeof #0==='string'?#0===#1:$.send(#0,'equals',[#1])");
    }
    if (name.equals("isAvailable")
        && arguments.isEmpty()
        && sandbox.allowed(Sandbox.VIEWS).containsKey("Invoker.isAvailable")) {
      return write(call, List.of(receiver), "$available[#0?.[$index]]??#0.isAvailable()");
    }
    if (name.equals("getUrl") && arguments.isEmpty() && allowsUrl()) {
      return write(call, List.of(receiver), "#0?.[$url]??#0.getUrl()");
    }
    if (name.equals("getParameter")
        && arguments.size() == 1
        && arguments.get(0).is(Kind.String)
        && arguments.get(0).text().matches("[\\w.-]+")) {
      String key = "'" + arguments.get(0).text() + "'";
      Node provider = providerOf(receiver);
      if (provider != null) {
        String url = receiver.is(Kind.Call) ? "getUrl()" : "url";
        return write(
            call,
            List.of(provider),
            "$parameters[" + key + "]?.[#0?.[$index]]??#0." + url + ".getParameter(" + key + ")");
      }
      return write(
          call,
          List.of(receiver),
          "$parameters[" + key + "]?.[#0?.[$position]]??#0.getParameter(" + key + ")");
    }
    return false;
  }

  /** Whether an operand can be written wherever a form has it. */
  private boolean isPlain(Node node) {
    return isSmallNumber(node)
        || (node.is(Kind.Name)
            && !names.scopes().of(node).free
            && plan.around(node) == null
            && names.javaName(node) == null);
  }

  private boolean allowsUrl() {
    return sandbox.allowed(Sandbox.VIEWS).containsKey("Invoker.getUrl");
  }

  /** Evaluates the operands in order, into the temporaries that a form calls #0 and #1. */
  private boolean write(Node node, List<Node> operands, String form) {
    if (inParameters || !enabled) {
      return false;
    }
    int first = inUse;
    String text = form;
    out.add("(");
    for (int i = 0; i < operands.size(); i++) {
      Node operand = operands.get(i);
      // Nothing can change a variable between here and its use unless a later operand runs code.
      boolean isLast = operands.stream().skip(i + 1L).allMatch(later -> isPlain(later));
      if (isSmallNumber(operand) || (isPlain(operand) && isLast)) {
        text =
            text.replace(
                "#" + i,
                operand.is(Kind.Number)
                    ? "(" + operand.text() + ")"
                    : names.scopes().of(operand).written());
        continue;
      }
      out.add("$t" + inUse + "=");
      if (operand.is(Kind.Member)
          && operand.part(1).text().equals("url")
          && !mayBeCutShort(operand)
          && names.javaName(operand) == null
          && plan.around(operand) == null
          && allowsUrl()) {
        write(operand, List.of(operand.part(0)), "#0?.[$url]??#0.url");
      } else {
        writer.accept(operand);
      }
      out.add(",");
      text = text.replace("#" + i, "$t" + inUse);
      declared = Math.max(declared, ++inUse);
    }
    inUse = first;
    out.mark(node).add(text + ")");
    return true;
  }
}
