package io.routebox.engine.js.syntax;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.Piece;
import io.routebox.engine.internal.lift.Piece.Loop;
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
public final class Pieces {
  private static final Pattern WRITTEN_NAME = Pattern.compile("\\bv(\\d+)_");
  private static final Map<String, Loop> LOOPS =
      Map.of(
          "forEach", Loop.EACH, "some", Loop.TEST, "every", Loop.TEST, "find", Loop.FIND, "reduce",
          Loop.FOLD);

  private final ScriptNames names;
  private final Set<String> allowed;

  /** The identity of the function whose statements are at hand. */
  private Object function = new Object();

  public Pieces(ScriptNames names, Sandbox sandbox) {
    this.names = names;
    this.allowed = sandbox.allowed(Language.NAME).keySet();
  }

  public Piece of(Node script) {
    // These have a value before the script gives them one.
    Stream<Piece> given =
        names.scopes().topLevel().stream()
            .filter(
                variable ->
                    View.BINDINGS.contains(variable.name) || names.isInCatalog(variable.name))
            .map(Piece::pin);
    return Piece.other(script, Stream.concat(given, Stream.of(piece(script))).toList());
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

  private List<Piece> all(List<Node> nodes) {
    return nodes.stream().map(this::piece).toList();
  }

  private Piece piece(Node node) {
    String javaName = names.javaName(node);
    if (javaName != null || names.isImport(node)) {
      return javaName != null && javaName.endsWith(".RpcContext")
          ? Piece.literal(node, View.CONTEXT)
          : Piece.other(node, List.of());
    }
    return switch (node.kind()) {
      case Name -> name(node);
      case String -> Piece.literal(node, Dialect.JAVASCRIPT.of(node.text()));
      case Number, BigInt ->
          Piece.literal(
              node,
              number(node.is(Kind.Number) ? ExpressionWriter.number(node.text()) : node.text()));
      case Constant ->
          Piece.literal(
              node,
              Dialect.JAVASCRIPT.of(
                  node.text().equals("null") ? null : Boolean.valueOf(node.text())));
      case Regex ->
          Piece.literal(
              node, Regex.of(Dialect.JAVASCRIPT, node.part(0).text(), node.part(1).text()));
      case Template -> operation(node, "template", node.parts());
      case Array ->
          node.parts().size() == 1 && node.part(0).is(Kind.Spread)
              ? operation(node, "of", node.part(0).parts())
              : operation(node, "list", node.parts());
      case Group ->
          node.parts().size() == 1 ? piece(node.part(0)) : Piece.block(node, all(node.parts()));
      case Member, Index, Call, New -> access(node);
      case Unary ->
          node.text().equals("delete")
              ? Piece.other(node, List.of(target(node.part(0))))
              : Piece.operation(
                  node,
                  node.at(),
                  node.text(),
                  List.of(node.text().equals("!") ? test(node.part(0)) : operandOfUnary(node)));
      case Binary -> binary(node);
      case Conditional ->
          Piece.operation(
              node,
              node.at(),
              "?",
              List.of(test(node.part(0)), piece(node.part(1)), piece(node.part(2))));
      case Assign -> assignment(node);
      case Prefix, Postfix -> Piece.other(node, List.of(target(node.part(0))));
      case Declaration ->
          Piece.other(
              node,
              node.parts().stream()
                  .map(
                      part ->
                          part.is(Kind.Assign)
                              ? statement(part)
                              : part.is(Kind.Name) ? declared(part) : target(part))
                  .toList());
      case Expression -> Piece.other(node, List.of(statement(node.part(0))));
      case Return -> Piece.other(node, List.of(Piece.result(function, piece(node.part(0)))));
      case FunctionDeclaration ->
          names.scopes().of(node).outside == null
              ? function(node, node, names.scopes().of(node))
              : Piece.other(
                  node,
                  List.of(
                      Piece.pin(requireNonNull(names.scopes().of(node).outside)),
                      Piece.pin(names.scopes().of(node)),
                      function(node, node, node)));
      case Function, Arrow ->
          Piece.other(
              node,
              List.of(
                  function(node, new Object(), node),
                  Piece.pin(node),
                  Piece.pin(
                      node.text().isEmpty() || node.is(Kind.Arrow)
                          ? node
                          : names.scopes().of(node))));
      case If, While, DoWhile -> with(test(node.part(0)), node, 1);
      case For ->
          Piece.other(
              node,
              List.of(
                  Piece.discard(piece(node.part(0))),
                  test(node.part(1)),
                  Piece.discard(piece(node.part(2))),
                  piece(node.part(3))));
      case ForEach -> forEach(node);
      case Switch -> {
        List<Node> cases =
            node.partsFrom(1).stream()
                .map(choice -> choice.part(0))
                .filter(choice -> !choice.is(Kind.Empty))
                .toList();
        yield Piece.other(
            node,
            Stream.concat(
                    Stream.of(Piece.subject(piece(node.part(0)), all(cases))),
                    node.partsFrom(1).stream().map(choice -> piece(choice.part(1))))
                .toList());
      }
      case Try ->
          Piece.other(
              node,
              List.of(
                  piece(node.part(0)),
                  target(node.part(1)),
                  piece(node.part(2)),
                  piece(node.part(3))));
      case With -> Piece.other(node, List.of(piece(node.part(1))));
      case Jump -> Piece.other(node, List.of());
      default -> Piece.other(node, all(node.parts()));
    };
  }

  /** {@code typeof} is written apart for a name that may not exist. */
  private Piece operandOfUnary(Node unary) {
    Node operand = unary.part(0).unwrapped();
    return unary.text().equals("typeof") && operand.is(Kind.Name) && names.scopes().of(operand).free
        ? Piece.other(operand, List.of(target(operand), Piece.pin(unary)))
        : piece(operand);
  }

  private Piece with(Piece first, Node node, int others) {
    return Piece.other(
        node, Stream.concat(Stream.of(first), all(node.partsFrom(others)).stream()).toList());
  }

  private Piece test(Node node) {
    return Piece.test(piece(node));
  }

  private Piece operation(Node node, String name, List<Node> operands) {
    return operands.stream().anyMatch(operand -> operand.is(Kind.Spread) || operand.is(Kind.Empty))
        ? Piece.other(node, all(operands))
        : Piece.operation(node, node.at(), name, all(operands));
  }

  private Piece binary(Node node) {
    if (!node.text().equals("instanceof")) {
      return operation(node, node.text(), node.parts());
    }
    String type = String.valueOf(names.javaName(node.part(1)));
    return type.matches("java\\.util\\.(Map|List)") && allowed.contains(type)
        ? Piece.operation(
            node,
            node.at(),
            node.text(),
            List.of(
                piece(node.part(0)), Piece.literal(node.part(1), type.replace("java.util.", ""))))
        : Piece.other(node, all(node.parts()));
  }

  private Piece name(Node node) {
    if (!names.isGlobal(node)) {
      return Piece.variable(node, node.at(), node.text(), names.scopes().of(node));
    }
    return node.text().equals("undefined") && allowed.contains("undefined")
        ? Piece.literal(node, Values.Special.UNDEFINED)
        : node.text().equals("RpcContext")
            ? Piece.literal(node, View.CONTEXT)
            : Piece.other(node, List.of());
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
  private Piece declared(Node name) {
    return Piece.discard(
        Piece.assignment(name, names.scopes().of(name), "", Piece.other(new Object(), List.of())));
  }

  private Piece assignment(Node node) {
    Node target = node.part(0).unwrapped();
    Node value = node.part(1).unwrapped();
    String operator = node.text().substring(0, node.text().length() - 1);
    if (!target.is(Kind.Name) || operator.matches("&&|\\|\\||\\?\\?")) {
      return with(target(target), node, 1);
    }
    Scopes.Variable variable = names.scopes().of(target);
    if (!operator.isEmpty()) {
      return Piece.update(
          node,
          operator,
          "",
          Piece.variable(target, target.at(), target.text(), variable),
          piece(value));
    }
    return Piece.block(node, List.of(Piece.assignment(target, variable, "", piece(value))));
  }

  /** An expression whose value goes nowhere, which may give a function its name. */
  private Piece statement(Node node) {
    if (node.is(Kind.Assign) && node.text().equals("=") && node.part(0).is(Kind.Name)) {
      Node value = node.part(1).unwrapped();
      if (value.is(Kind.Arrow) || (value.is(Kind.Function) && value.text().isEmpty())) {
        return Piece.other(
            node, List.of(function(value, node.part(0), names.scopes().of(node.part(0)))));
      }
    }
    if (node.is(Kind.Assign)
        && node.text().equals("=")
        && node.part(0).is(Kind.Array)
        && node.part(0).parts().stream().allMatch(part -> part.is(Kind.Name))) {
      Node list = node.part(1).unwrapped();
      return Piece.unpack(
          node,
          operation(list, "of", List.of(list)),
          node.part(0).parts().stream()
              .map(name -> Piece.variable(name, name.at(), name.text(), names.scopes().of(name)))
              .toList());
    }
    return Piece.discard(piece(node));
  }

  /**
   * A function, whose parameters can be deferred if they are plain names that nothing else reads.
   */
  private Piece function(Node node, Object origin, Object identity) {
    Object outer = function;
    function = identity;
    Piece body = piece(node.part(1));
    function = outer;
    List<Node> parameters = node.part(0).parts();
    List<Node> optional =
        parameters.stream()
            .filter(part -> part.is(Kind.Assign) && part.part(0).is(Kind.Name))
            .toList();
    return parameters.stream().allMatch(part -> part.is(Kind.Name) || optional.contains(part))
            && !node.mentions("arguments")
        ? Piece.function(
            origin,
            identity,
            "",
            parameters.stream()
                .map(
                    part ->
                        part.is(Kind.Name)
                            ? Piece.parameter(part, names.scopes().of(part), "")
                            : Piece.pin(names.scopes().of(part.part(0))))
                .toList(),
            Piece.other(
                new Object(),
                Stream.concat(optional.stream().map(part -> piece(part.part(1))), Stream.of(body))
                    .toList()))
        : Piece.other(
            new Object(),
            List.of(Piece.pin(identity), target(node.part(0)), body, pinArguments(node)));
  }

  private Piece pinArguments(Node function) {
    return Piece.other(
        new Object(),
        names.scopes().localsOf(function).stream()
            .filter(local -> local.isArguments)
            .map(Piece::pin)
            .toList());
  }

  private Piece forEach(Node node) {
    Node item = node.part(0).is(Kind.Declaration) ? node.part(0).part(0) : node.part(0);
    if (!item.is(Kind.Name) || node.text().equals("in")) {
      return with(target(node.part(0)), node, 1);
    }
    Node list = node.part(1).unwrapped();
    Piece items = node.text().equals("of") ? operation(list, "of", List.of(list)) : piece(list);
    Piece body =
        Piece.function(
            new Object(),
            node,
            "",
            List.of(Piece.parameter(item, names.scopes().of(item), "")),
            piece(node.part(2)));
    return Piece.discard(Piece.loop(node, node.at(), Loop.EACH, items, body, List.of()));
  }

  /** A method of arrays, with a function that takes no index. */
  private @Nullable Piece loop(Node call) {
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
    return Piece.loop(
        call,
        call.at(),
        loop,
        piece(callee.part(0)),
        function(body, new Object(), body),
        all(call.partsFrom(2)));
  }

  /** What is assigned to in a way that lifting does not follow. */
  private Piece target(Node node) {
    return switch (node.kind()) {
      case Name -> Piece.pin(names.scopes().of(node));
      case Array, Object, Group, Spread, Declaration ->
          Piece.other(node, node.parts().stream().map(this::target).toList());
      case Property -> Piece.other(node, List.of(piece(node.part(0)), target(node.part(1))));
      case Assign -> with(target(node.part(0)), node, 1);
      case Member, Index -> links(node);
      default -> piece(node);
    };
  }

  /**
   * A link that is no operation. A request in place of its receiver would end a chain that {@code
   * ?.} cuts short.
   */
  private Piece links(Node node) {
    Node first = node.part(0);
    boolean isLink =
        FastPaths.mayBeCutShort(first)
            || (node.is(Kind.Call)
                && (first.unwrapped().is(Kind.Member) || first.unwrapped().is(Kind.Index)));
    return with(isLink ? links(first.unwrapped()) : piece(first), node, 1);
  }

  private Piece access(Node node) {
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
      return Piece.call(node, name(first), all(node.partsFrom(1)));
    }
    Piece loop = node.is(Kind.Call) ? loop(node) : null;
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
        : Piece.safeOperation(node, node.at(), name, all(operands));
  }
}
