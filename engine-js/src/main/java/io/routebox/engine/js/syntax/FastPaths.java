package io.routebox.engine.js.syntax;

import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.library.RealmCatalog;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the commonest operations so that their usual case needs no call. On a stock JDK GraalJS
 * only interprets, and calls are most of a filter's time. Each fast path falls back to the call
 * that it stands for, and is written only where the policy allows that call.
 */
final class FastPaths {
  private static final Set<String> ON_NUMBERS =
      Set.of("+", "-", "*", "/", "%", "<", ">", "<=", ">=", "&", "|", "^", "<<", ">>", ">>>");

  private static final Map<String, String> URL_GETTERS =
      Map.of("host", "getHost", "ip", "getIp", "port", "getPort", "address", "getAddress");
  private static final int MAX_COLUMNS = 16;

  /** As in {@code views.js}. */
  private static final int AVAILABLE = 1;

  private final List<String> columns = new ArrayList<>();
  private final WrittenScript out;
  private final ScriptNames names;
  private final Plan plan;
  private final Sandbox sandbox;
  private final boolean enabled;
  private final Consumer<Node> writer;

  /** The temporaries of the function at hand. Its parameters have none, and so no fast paths. */
  private int declared;

  private int inUse;
  private boolean inParameters;
  private boolean asksAvailability;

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

  /** Writes an operator whose helper has this name, if it has a fast path. */
  boolean operator(Node node, String helper) {
    Node bound = node.part(1);
    if (node.text().equals("<")
        && isNumber(node.part(0))
        && isPlain(node.part(0))
        && isCall(bound, "size", 0)
        && mayCall("size")
        && isPlain(bound.part(0).part(0))
        && RealmCatalog.allows(sandbox, "List.size")) {
      return write(
          bound,
          List.of(node.part(0), bound.part(0).part(0)),
          isList(bound.part(0).part(0), "#1") + "?#0<#1.length:$.less(#0,$.send(#1,'size',[]))");
    }
    String slow = "$." + helper + "(#0,#1)";
    String numbers =
        IntStream.range(0, 2)
            .filter(i -> !isNumber(node.part(i)))
            .mapToObj(i -> "typeof #" + i + "==='number'")
            .collect(Collectors.joining("&&"));
    String texts = "typeof #0==='string'&&(typeof #1==='string'||#1===null)?";
    String template =
        ON_NUMBERS.contains(node.text())
            ? numbers.isEmpty()
                ? "#0" + node.text() + "#1"
                : numbers + "?#0" + node.text() + "#1:" + slow
            : node.text().equals("==")
                ? texts + "#0===#1:#0===#1||typeof #0!==typeof #1&&" + slow
                : node.text().equals("!=")
                    ? texts + "#0!==#1:#0!==#1&&(typeof #0===typeof #1||" + slow + ")"
                    : null;
    return template != null && write(node, node.parts(), template);
  }

  /**
   * Whether an operand is a number, or a variable that has none yet. JavaScript's own operators
   * treat both as the helpers do.
   */
  boolean isNumber(Node node) {
    return node.isSmallNumber()
        || (enabled
            && node.is(Kind.Name)
            && names.scopes().of(node).onlyCounts()
            // These have a value before the script gives them one.
            && !View.BINDINGS.contains(node.text())
            && !sandbox.catalog(Language.NAME).contains(node.text()));
  }

  /** A body without the jumps that it does not need. */
  Node withoutJumps(Node body, Kind jump) {
    return enabled ? LastJumps.without(jump, body) : body;
  }

  /** Adds to a {@code var} statement a variable for each column that the script uses. */
  void declareColumns(Node node) {
    String column = enabled ? columnOf(node) : null;
    if (column != null && !columns.contains(column) && columns.size() < MAX_COLUMNS) {
      columns.add(column);
      out.add("," + binding(columns.size() - 1));
    }
    if (enabled
        && !asksAvailability
        && node.is(Kind.Member)
        && node.part(1).text().equals("isAvailable")) {
      out.add(",$available=$.availability()");
      asksAvailability = true;
    }
    node.parts().forEach(this::declareColumns);
  }

  /**
   * The <i>column</i> for what a node asks of a URL: an array that the realm keeps, with that value
   * for every provider.
   */
  private static @Nullable String columnOf(Node node) {
    Node member = node.is(Kind.Call) ? node.part(0) : node;
    String name = member.is(Kind.Member) ? member.part(1).text() : "";
    if (!node.is(Kind.Call)) {
      return URL_GETTERS.containsKey(name) ? "members." + URL_GETTERS.get(name) : null;
    }
    if (node.parts().size() == 1) {
      return URL_GETTERS.containsValue(name) ? "members." + name : null;
    }
    return name.equals("getParameter") && node.parts().size() == 2 && node.part(1).is(Kind.String)
        ? "parameters[" + WrittenScript.quoted(node.part(1).text()) + "]"
        : null;
  }

  /**
   * Writes a look-up in a column, with the real call as its fallback. {@code asSuch} is the node's
   * text after its URL. A column has null for a missing parameter.
   */
  private boolean fromColumn(Node node, Node url, String asSuch) {
    int column = columns.indexOf(columnOf(node));
    Node provider = providerOf(url);
    if (column < 0) {
      return false;
    }
    String known = "(#t=$c" + column + "[#i])!==void 0?#t:";
    // The first call on a new list of providers fetches the column, and the next one finds it.
    String call =
        "("
            + binding(column)
            + (provider == null ? ",#0" : url.is(Kind.Call) ? ",#0.getUrl()" : ",#0.url")
            + asSuch
            + ")";
    return provider == null
        ? write(node, List.of(url), known.replace("#i", "#0?.[$position]") + call)
        : onProvider(node, provider, known, call);
  }

  private String binding(int column) {
    return "$c" + column + "=$s." + columns.get(column) + "??$.unset";
  }

  /** The code that tests whether an operand is the run's own list of providers. */
  private String isList(Node operand, String written) {
    return names.isFinalInvokers(operand) ? "true" : written + "===$invokers";
  }

  /**
   * Writes a look-up by a provider's index #i, and then the call that it stands for. {@code
   * list.get(i)} on a list that never changes needs no provider for the look-up.
   */
  private boolean onProvider(Node node, Node provider, String known, String asSuch) {
    if (inParameters
        || !enabled
        || !isCall(provider, "get", 1)
        || !mayCall("get")
        || !RealmCatalog.allows(sandbox, "List.get")
        || !names.isFinalInvokers(provider.part(0).part(0))
        || !isPlain(provider.part(1))
        || !isNumber(provider.part(1))) {
      return write(node, List.of(provider), known.replace("#i", "#0?.[$index]") + asSuch);
    }
    String index = "$indexes[" + plain(provider.part(1)) + "]";
    out.mapTo(provider).add("(" + withSpare(known).replace("#i", index));
    write(node, List.of(provider), asSuch);
    out.add(")");
    return true;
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
            && !plan.changes(url)
        ? member.part(0)
        : null;
  }

  /** Whether a node is a plain call of a method, which lifting leaves as it is. */
  private boolean isCall(Node node, String name, int arguments) {
    return node.is(Kind.Call)
        && node.parts().size() == 1 + arguments
        && node.part(0).is(Kind.Member)
        && node.part(0).part(1).text().equals(name)
        && !mayBeCutShort(node)
        && names.javaName(node.part(0)) == null
        && names.staticName(node.part(0)) == null
        && !plan.changes(node);
  }

  /** Whether the script cannot have put a function of its own in a method's place. */
  private boolean mayCall(String name) {
    return !names.isOwnMember(name) && !(names.computesMembers() && name.matches("size|get|add"));
  }

  /** Writes the read of a member or an item, if it has a fast path. */
  boolean read(Node node) {
    Node holder = node.part(0);
    String name = node.is(Kind.Member) ? node.part(1).text() : "";
    if (mayBeCutShort(node) || names.staticName(node) != null || !mayCall(name)) {
      return false;
    }
    if (columnOf(node) != null) {
      return fromColumn(node, holder, "." + name);
    }
    if (name.equals("url") && allowsUrl()) {
      return write(node, List.of(holder), "#0?.[$url]??#0.url");
    }
    return node.is(Kind.Index)
        && node.part(1).isSmallNumber()
        && node.part(1).text().length() < 4
        && isCall(holder, "getArguments", 0)
        && sandbox.allowed(Sandbox.VIEWS).containsKey("Invocation.getArguments")
        && write(node, List.of(holder.part(0).part(0), node.part(1)), "$.argument(#0,#1)");
  }

  /** Writes a call of a method, if it has a fast path. */
  boolean call(Node call, String name) {
    if (name.isEmpty() || mayBeCutShort(call) || !mayCall(name)) {
      return false;
    }
    Node receiver = call.part(0).part(0);
    List<Node> arguments = call.partsFrom(1);
    boolean takesOne = arguments.size() == 1 && !arguments.get(0).is(Kind.Spread);
    if (name.equals("size") && arguments.isEmpty() && RealmCatalog.allows(sandbox, "List.size")) {
      return write(
          call, List.of(receiver), isList(receiver, "#0") + "?#0.length:$.send(#0,'size',[])");
    }
    if (name.equals("get") && takesOne && RealmCatalog.allows(sandbox, "List.get")) {
      return write(
          call,
          List.of(receiver, arguments.get(0)),
          isList(receiver, "#0")
              + "&&"
              + (isNumber(arguments.get(0)) ? "" : "typeof #1==='number'&&")
              + "#0[#1]||$.send(#0,'get',[#1])");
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
    // These take any number in constant time.
    if (name.matches("charAt|charCodeAt|slice|substring")
        && sandbox.allowed(Language.NAME).containsKey("String.prototype." + name)
        && (takesOne
            || (arguments.size() == 2
                && arguments.stream().noneMatch(part -> part.is(Kind.Spread))))) {
      String given = takesOne ? "(#1)" : "(#1,#2)";
      return write(
          call,
          Stream.concat(Stream.of(receiver), arguments.stream()).toList(),
          "typeof #0==='string'&&typeof #1==='number'"
              + (takesOne ? "" : "&&typeof #2==='number'")
              + "?#0[$."
              + name
              + "]"
              + given
              + ":#0."
              + name
              + given);
    }
    if (name.equals("isAvailable")
        && arguments.isEmpty()
        && sandbox.allowed(Sandbox.VIEWS).containsKey("Invoker.isAvailable")) {
      return onProvider(call, receiver, "$available[#i]===" + AVAILABLE + "||", "#0.isAvailable()");
    }
    if (name.equals("getUrl") && arguments.isEmpty() && allowsUrl()) {
      return write(call, List.of(receiver), "#0?.[$url]??#0.getUrl()");
    }
    return columnOf(call) != null
        && !sandbox.accessorNames().contains(name)
        && fromColumn(
            call,
            receiver,
            "."
                + name
                + (takesOne ? "(" + WrittenScript.quoted(arguments.get(0).text()) + ")" : "()"));
  }

  /** Whether an operand can be repeated in a template, without a temporary. */
  private boolean isPlain(Node node) {
    return node.isSmallNumber()
        || (node.is(Kind.Name)
            && !names.scopes().of(node).free
            && !plan.changes(node)
            && names.javaName(node) == null);
  }

  private String plain(Node node) {
    return node.is(Kind.Number) ? "(" + node.text() + ")" : names.scopes().of(node).written(false);
  }

  private String withSpare(String template) {
    declared = Math.max(declared, template.contains("#t") ? inUse + 1 : 0);
    return template.replace("#t", "$t" + inUse);
  }

  private boolean allowsUrl() {
    return sandbox.allowed(Sandbox.VIEWS).containsKey("Invoker.getUrl");
  }

  /**
   * Evaluates the operands in order, into the temporaries that a template calls #0 and #1. #t is a
   * spare one.
   */
  private boolean write(Node node, List<Node> operands, String template) {
    if (inParameters || !enabled) {
      return false;
    }
    int first = inUse;
    String text = template;
    out.add("(");
    for (int i = 0; i < operands.size(); i++) {
      Node operand = operands.get(i);
      // Nothing can change a variable between here and its use unless a later operand runs code.
      boolean isLast = operands.stream().skip(i + 1L).allMatch(later -> isPlain(later));
      if (operand.isSmallNumber() || (isPlain(operand) && isLast)) {
        text = text.replace("#" + i, plain(operand));
        continue;
      }
      out.add("$t" + inUse + "=");
      writer.accept(operand);
      out.add(",");
      text = text.replace("#" + i, "$t" + inUse);
      declared = Math.max(declared, ++inUse);
    }
    text = withSpare(text);
    inUse = first;
    out.mapTo(node).add(text + ")");
    return true;
  }
}
