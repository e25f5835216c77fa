package io.routebox.engine.js.syntax;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.IrNode;
import io.routebox.engine.internal.lift.IrNode.Loop;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.js.library.Language;
import io.routebox.engine.js.syntax.Node.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates a script for lifting. A variable's identity is its {@link Scopes.Variable}. */
public final class IrTranslator {
  private static final Pattern WRITTEN_NAME = Pattern.compile("\\bv(\\d+)_");
  private static final Map<String, Loop> LOOPS =
      Map.of(
          "forEach", Loop.EACH, "some", Loop.TEST, "every", Loop.TEST, "find", Loop.FIND, "reduce",
          Loop.FOLD);

  private final ScriptNames names;
  private final Set<String> allowed;

  /** The identity of the function whose statements are at hand. */
  private Object function = new Object();

  public IrTranslator(ScriptNames names, Sandbox sandbox) {
    this.names = names;
    this.allowed = sandbox.allowed(Language.NAME).keySet();
  }

  public IrNode of(Node script) {
    // These have a value before the script gives them one.
    Stream<IrNode> given =
        names.scopes().topLevel().stream()
            .filter(
                variable ->
                    View.BINDINGS.contains(variable.name) || names.isInCatalog(variable.name))
            .map(IrNode::pin);
    return IrNode.other(script, Stream.concat(given, Stream.of(ir(script))).toList());
  }

  /** Whether the text of a lifted form still has a name that its plan deleted. */
  public static boolean namesDeleted(String written, Plan plan) {
    Set<String> numbers =
        WRITTEN_NAME.matcher(written).results().map(MatchResult::group).collect(Collectors.toSet());
    return plan.deleted().stream()
        .anyMatch(
            identity ->
                identity instanceof Scopes.Variable variable
                    && numbers.contains(variable.prefix()));
  }

  private List<IrNode> all(List<Node> nodes) {
    return nodes.stream().map(this::ir).toList();
  }

  private IrNode ir(Node node) {
    String javaName = names.javaName(node);
    if (javaName != null || names.isImport(node)) {
      return javaName != null && javaName.endsWith(".RpcContext")
          ? IrNode.literal(node, View.CONTEXT)
          : IrNode.other(node, List.of());
    }
    return switch (node.kind()) {
      case Name -> name(node);
      case String -> IrNode.literal(node, Dialect.JAVASCRIPT.of(node.text()));
      case Number, BigInt ->
          IrNode.literal(
              node,
              number(node.is(Kind.Number) ? ExpressionWriter.number(node.text()) : node.text()));
      case Constant ->
          IrNode.literal(
              node,
              Dialect.JAVASCRIPT.of(
                  node.text().equals("null") ? null : Boolean.valueOf(node.text())));
      case Regex ->
          IrNode.literal(
              node, Regex.of(Dialect.JAVASCRIPT, node.part(0).text(), node.part(1).text()));
      case Template -> operation(node, "template", node.parts());
      case Array ->
          node.parts().size() == 1 && node.part(0).is(Kind.Spread)
              ? operation(node, "of", node.part(0).parts())
              : operation(node, "list", node.parts());
      case Group ->
          node.parts().size() == 1 ? ir(node.part(0)) : IrNode.block(node, all(node.parts()));
      case Member, Index, Call, New -> access(node);
      case Unary ->
          node.text().equals("delete")
              ? IrNode.other(node, List.of(target(node.part(0))))
              : IrNode.operation(
                  node,
                  node.at(),
                  node.text(),
                  List.of(node.text().equals("!") ? test(node.part(0)) : operandOfUnary(node)));
      case Binary -> binary(node);
      case Conditional ->
          IrNode.operation(
              node,
              node.at(),
              "?",
              List.of(test(node.part(0)), ir(node.part(1)), ir(node.part(2))));
      case Assign -> assignment(node);
      case Prefix, Postfix -> IrNode.other(node, List.of(target(node.part(0))));
      case Declaration ->
          IrNode.other(
              node,
              node.parts().stream()
                  .map(
                      part ->
                          part.is(Kind.Assign)
                              ? statement(part)
                              : part.is(Kind.Name) ? declared(part) : target(part))
                  .toList());
      case Expression -> IrNode.other(node, List.of(statement(node.part(0))));
      case Return -> IrNode.other(node, List.of(IrNode.result(function, ir(node.part(0)))));
      case FunctionDeclaration ->
          names.scopes().of(node).outside == null
              ? function(node, node, names.scopes().of(node))
              : IrNode.other(
                  node,
                  List.of(
                      IrNode.pin(requireNonNull(names.scopes().of(node).outside)),
                      IrNode.pin(names.scopes().of(node)),
                      function(node, node, node)));
      case Function, Arrow ->
          IrNode.other(
              node,
              List.of(
                  function(node, new Object(), node),
                  IrNode.pin(node),
                  IrNode.pin(
                      node.text().isEmpty() || node.is(Kind.Arrow)
                          ? node
                          : names.scopes().of(node))));
      case If, While, DoWhile -> with(test(node.part(0)), node, 1);
      case For ->
          IrNode.other(
              node,
              List.of(
                  IrNode.discard(ir(node.part(0))),
                  test(node.part(1)),
                  IrNode.discard(ir(node.part(2))),
                  ir(node.part(3))));
      case ForEach -> forEach(node);
      case Switch -> {
        List<Node> cases =
            node.partsFrom(1).stream()
                .map(choice -> choice.part(0))
                .filter(choice -> !choice.is(Kind.Empty))
                .toList();
        yield IrNode.other(
            node,
            Stream.concat(
                    Stream.of(IrNode.subject(ir(node.part(0)), all(cases))),
                    node.partsFrom(1).stream().map(choice -> ir(choice.part(1))))
                .toList());
      }
      case Try ->
          IrNode.other(
              node,
              List.of(ir(node.part(0)), target(node.part(1)), ir(node.part(2)), ir(node.part(3))));
      case With -> IrNode.other(node, List.of(ir(node.part(1))));
      case Jump -> IrNode.other(node, List.of());
      default -> IrNode.other(node, all(node.parts()));
    };
  }

  /** {@code typeof} is written apart for a name that may not exist. */
  private IrNode operandOfUnary(Node unary) {
    Node operand = unary.part(0).unwrapped();
    return unary.text().equals("typeof") && operand.is(Kind.Name) && names.scopes().of(operand).free
        ? IrNode.other(operand, List.of(target(operand), IrNode.pin(unary)))
        : ir(operand);
  }

  private IrNode with(IrNode first, Node node, int others) {
    return IrNode.other(
        node, Stream.concat(Stream.of(first), all(node.partsFrom(others)).stream()).toList());
  }

  private IrNode test(Node node) {
    return IrNode.test(ir(node));
  }

  private IrNode operation(Node node, String name, List<Node> operands) {
    return operands.stream().anyMatch(operand -> operand.is(Kind.Spread) || operand.is(Kind.Empty))
        ? IrNode.other(node, all(operands))
        : IrNode.operation(node, node.at(), name, all(operands));
  }

  private IrNode binary(Node node) {
    if (!node.text().equals("instanceof")) {
      return operation(node, node.text(), node.parts());
    }
    String type = String.valueOf(names.javaName(node.part(1)));
    return type.matches("java\\.util\\.(Map|List)") && allowed.contains(type)
        ? IrNode.operation(
            node,
            node.at(),
            node.text(),
            List.of(ir(node.part(0)), IrNode.literal(node.part(1), type.replace("java.util.", ""))))
        : IrNode.other(node, all(node.parts()));
  }

  private IrNode name(Node node) {
    if (!names.isGlobal(node)) {
      return IrNode.variable(node, node.at(), node.text(), names.scopes().of(node));
    }
    return node.text().equals("undefined") && allowed.contains("undefined")
        ? IrNode.literal(node, Values.Special.UNDEFINED)
        : node.text().equals("RpcContext")
            ? IrNode.literal(node, View.CONTEXT)
            : IrNode.other(node, List.of());
  }

  private static Object number(String text) {
    if (text.matches("[0-9]{1,19}n")) {
      BigInteger whole = new BigInteger(text.replace("n", ""));
      return whole.bitLength() < Long.SIZE
          ? new Values.Big(whole.longValue())
          : Values.Special.DECLINED;
    }
    return text.matches("0[xX]\\p{XDigit}{1,13}")
        ? Long.decode(text)
        : text.matches("[0-9.]{1,30}([eE][+-]?[0-9]{1,3})?")
            ? Dialect.JAVASCRIPT.of(Double.valueOf(text))
            : Values.Special.DECLINED;
  }

  /** A declaration without a value. */
  private IrNode declared(Node name) {
    return IrNode.discard(
        IrNode.assignment(
            name, names.scopes().of(name), "", IrNode.other(new Object(), List.of())));
  }

  private IrNode assignment(Node node) {
    Node target = node.part(0).unwrapped();
    Node value = node.part(1).unwrapped();
    String operator = node.text().substring(0, node.text().length() - 1);
    if (!target.is(Kind.Name) || operator.matches("&&|\\|\\||\\?\\?")) {
      return with(target(target), node, 1);
    }
    Scopes.Variable variable = names.scopes().of(target);
    if (!operator.isEmpty()) {
      return IrNode.update(
          node,
          operator,
          "",
          IrNode.variable(target, target.at(), target.text(), variable),
          ir(value));
    }
    return IrNode.block(node, List.of(IrNode.assignment(target, variable, "", ir(value))));
  }

  /** An expression whose value goes nowhere, which may give a function its name. */
  private IrNode statement(Node node) {
    if (node.is(Kind.Assign) && node.text().equals("=") && node.part(0).is(Kind.Name)) {
      Node value = node.part(1).unwrapped();
      if (value.is(Kind.Arrow) || (value.is(Kind.Function) && value.text().isEmpty())) {
        return IrNode.other(
            node, List.of(function(value, node.part(0), names.scopes().of(node.part(0)))));
      }
    }
    if (node.is(Kind.Assign)
        && node.text().equals("=")
        && node.part(0).is(Kind.Array)
        && node.part(0).parts().stream().allMatch(part -> part.is(Kind.Name))) {
      Node list = node.part(1).unwrapped();
      return IrNode.unpack(
          node,
          operation(list, "of", List.of(list)),
          node.part(0).parts().stream()
              .map(name -> IrNode.variable(name, name.at(), name.text(), names.scopes().of(name)))
              .toList());
    }
    return IrNode.discard(ir(node));
  }

  /**
   * A function, whose parameters can be deferred if they are plain names that nothing else reads.
   */
  private IrNode function(Node node, Object origin, Object identity) {
    Object outer = function;
    function = identity;
    IrNode body = ir(node.part(1));
    function = outer;
    List<Node> parameters = node.part(0).parts();
    List<Node> optional =
        parameters.stream()
            .filter(part -> part.is(Kind.Assign) && part.part(0).is(Kind.Name))
            .toList();
    return parameters.stream().allMatch(part -> part.is(Kind.Name) || optional.contains(part))
            && !node.mentions("arguments")
        ? IrNode.function(
            origin,
            identity,
            "",
            parameters.stream()
                .map(
                    part ->
                        part.is(Kind.Name)
                            ? IrNode.parameter(part, names.scopes().of(part), "")
                            : IrNode.pin(names.scopes().of(part.part(0))))
                .toList(),
            IrNode.other(
                new Object(),
                Stream.concat(optional.stream().map(part -> ir(part.part(1))), Stream.of(body))
                    .toList()))
        : IrNode.other(
            new Object(),
            List.of(IrNode.pin(identity), target(node.part(0)), body, pinArguments(node)));
  }

  private IrNode pinArguments(Node function) {
    return IrNode.other(
        new Object(),
        names.scopes().localsOf(function).stream()
            .filter(local -> local.isArguments)
            .map(IrNode::pin)
            .toList());
  }

  private IrNode forEach(Node node) {
    Node item = node.part(0).is(Kind.Declaration) ? node.part(0).part(0) : node.part(0);
    if (!item.is(Kind.Name) || node.text().equals("in")) {
      return with(target(node.part(0)), node, 1);
    }
    Node list = node.part(1).unwrapped();
    IrNode items = node.text().equals("of") ? operation(list, "of", List.of(list)) : ir(list);
    IrNode body =
        IrNode.function(
            new Object(),
            node,
            "",
            List.of(IrNode.parameter(item, names.scopes().of(item), "")),
            ir(node.part(2)));
    return IrNode.discard(IrNode.loop(node, node.at(), Loop.EACH, items, body, List.of()));
  }

  /** A method of arrays, with a function that takes no index. */
  private @Nullable IrNode loop(Node call) {
    Node callee = call.part(0);
    Loop loop =
        callee.is(Kind.Member) && !FastPaths.mayBeCutShort(call)
            ? LOOPS.get(callee.part(1).text())
            : null;
    int count = loop == Loop.FOLD ? 2 : 1;
    if (loop == null
        || call.parts().size() != 1 + count
        || call.parts().stream().anyMatch(part -> part.is(Kind.Spread))) {
      return null;
    }
    Node body = call.part(1).unwrapped();
    if (!body.isFunction()
        || !(body.is(Kind.Arrow) || body.text().isEmpty())
        || body.part(0).parts().size() != count
        || !body.part(0).parts().stream().allMatch(part -> part.is(Kind.Name))
        || body.mentions("arguments")) {
      return null;
    }
    return IrNode.loop(
        call,
        call.at(),
        loop,
        ir(callee.part(0)),
        function(body, new Object(), body),
        all(call.partsFrom(2)));
  }

  /** What is assigned to in a way that lifting does not follow. */
  private IrNode target(Node node) {
    return switch (node.kind()) {
      case Name -> IrNode.pin(names.scopes().of(node));
      case Array, Object, Group, Spread, Declaration ->
          IrNode.other(node, node.parts().stream().map(this::target).toList());
      case Property -> IrNode.other(node, List.of(ir(node.part(0)), target(node.part(1))));
      case Assign -> with(target(node.part(0)), node, 1);
      case Member, Index -> links(node);
      default -> ir(node);
    };
  }

  /**
   * A link that is no operation. A request in place of its receiver would end a chain that {@code
   * ?.} cuts short.
   */
  private IrNode links(Node node) {
    Node first = node.part(0);
    boolean isLink =
        FastPaths.mayBeCutShort(first)
            || (node.is(Kind.Call)
                && (first.unwrapped().is(Kind.Member) || first.unwrapped().is(Kind.Index)));
    return with(isLink ? links(first.unwrapped()) : ir(first), node, 1);
  }

  private IrNode access(Node node) {
    Node first = node.part(0);
    boolean calls = node.is(Kind.Call) || node.is(Kind.New);
    if (calls && !node.text().isEmpty()) {
      return links(node);
    }
    String global =
        node.is(Kind.New) && names.javaName(first) != null
            ? names.javaName(first)
            : names.isGlobal(first) && calls
                ? first.text()
                : calls ? names.staticName(first) : null;
    if (global != null) {
      // Java's Math, String and Date do not compute as JavaScript's do.
      String name =
          global.matches("java\\.lang\\.(Math\\.(?!random)|String$).*|java\\.util\\.Date")
              ? global
              : global.replaceFirst("^(java|org\\.apache\\.dubbo)(\\.[a-z]+)*\\.(?=[A-Z])", "");
      return operation(node, (node.is(Kind.New) ? "new " : "") + name, node.partsFrom(1));
    }
    if (node.is(Kind.Call)
        && first.is(Kind.Name)
        && names.javaName(first) == null
        && node.parts().stream().noneMatch(part -> part.is(Kind.Spread))) {
      return IrNode.call(node, name(first), all(node.partsFrom(1)));
    }
    IrNode loop = node.is(Kind.Call) ? loop(node) : null;
    if (loop != null) {
      return loop;
    }
    Node link = calls ? first : node;
    if (node.is(Kind.New)
        || (calls && !first.is(Kind.Member))
        || (link.text().isEmpty() && FastPaths.mayBeCutShort(link))
        || names.staticName(link) != null) {
      return links(node);
    }
    List<Node> operands = new ArrayList<>(List.of(link.part(0)));
    operands.addAll(node.is(Kind.Member) ? List.of() : node.partsFrom(1));
    String name = node.is(Kind.Index) ? "[]" : (calls ? "." : ":") + link.part(1).text();
    // After a?.b, the rest of the chain may be cut short too.
    return link.text().isEmpty() || operands.stream().anyMatch(operand -> operand.is(Kind.Spread))
        ? operation(node, name, operands)
        : IrNode.safeOperation(node, node.at(), name, all(operands));
  }
}
