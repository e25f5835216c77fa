package io.routebox.engine.js.syntax;

import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.Piece;
import io.routebox.engine.js.syntax.Node.Kind;
import java.lang.reflect.Member;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates a script for the finder of derived reads. */
public final class Pieces {
  private final ScriptNames names;
  private @Nullable Node top;

  public Pieces(ScriptNames names) {
    this.names = names;
  }

  public Piece of(Node script) {
    top = script;
    return block(script);
  }

  private List<Piece> all(List<Node> nodes) {
    return nodes.stream().map(this::piece).toList();
  }

  /** A declared function comes just before the first statement that could call any. */
  private Piece block(Node block) {
    List<Node> functions =
        block.parts().stream().filter(part -> part.is(Kind.FunctionDeclaration)).toList();
    Set<String> callable = functions.stream().map(Node::text).collect(Collectors.toSet());
    // Through a function that outlives its block, any statement can call them.
    boolean placed =
        functions.stream().anyMatch(function -> names.scopes().of(function).outside != null);
    List<Piece> statements = new ArrayList<>(placed ? all(functions) : List.of());
    for (Node statement : block.parts()) {
      if (statement.is(Kind.FunctionDeclaration)) {
        continue;
      }
      if (!placed
          && !callable.isEmpty()
          && statement.contains(node -> node.is(Kind.Name) && callable.contains(node.text()))) {
        statements.addAll(all(functions));
        placed = true;
      }
      if (statement.is(Kind.Declaration)) {
        statement.parts().forEach(part -> statements.add(declaration(part)));
      } else {
        statements.add(
            statement.is(Kind.Expression) && mayDeclareIn(block, statement)
                ? declaration(statement.part(0), statement)
                : piece(statement));
      }
    }
    statements.addAll(placed ? List.of() : all(functions));
    return Piece.block(block, statements);
  }

  /** Whether a plain assignment runs once, and its value cannot be the script's. */
  @SuppressWarnings("ReferenceEquality")
  private boolean mayDeclareIn(Node block, Node statement) {
    Node last = block.part(block.parts().size() - 1);
    return block == top
        && last != statement
        && last.is(Kind.Expression)
        && statement.part(0).is(Kind.Assign);
  }

  private Piece declaration(Node node) {
    return node.is(Kind.Assign) ? declaration(node, node) : target(node);
  }

  private Piece declaration(Node assignment, Node origin) {
    return assignment.text().equals("=") && assignment.part(0).is(Kind.Name)
        ? Piece.declaration(
            origin, names.scopes().of(assignment.part(0)), piece(assignment.part(1)))
        : piece(assignment);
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
      case Template -> operation(node, "template", node.parts());
      case Array -> operation(node, "list", node.parts());
      case Group ->
          node.parts().size() == 1 ? piece(node.part(0)) : Piece.other(node, all(node.parts()));
      case Member, Index, Call, New -> access(node);
      case Unary ->
          node.text().equals("delete")
              ? Piece.other(node, List.of(target(node.part(0))))
              : Piece.operation(
                  node,
                  node.at(),
                  node.text(),
                  List.of(node.text().equals("!") ? test(node.part(0)) : operandOfUnary(node)));
      case Binary -> operation(node, node.text(), node.parts());
      case Conditional ->
          Piece.operation(
              node,
              node.at(),
              "?",
              List.of(test(node.part(0)), piece(node.part(1)), piece(node.part(2))));
      case Assign, Prefix, Postfix, ForEach -> with(target(node.part(0)), node, 1);
      case Declaration ->
          Piece.other(
              node,
              node.parts().stream()
                  .map(part -> part.is(Kind.Assign) ? piece(part) : target(part))
                  .toList());
      case Function, Arrow, FunctionDeclaration -> function(node);
      case Block -> block(node);
      case If, While -> with(test(node.part(0)), node, 1);
      case Switch -> {
        List<Node> cases =
            node.partsFrom(1).stream()
                .map(choice -> choice.part(0))
                .filter(choice -> !choice.is(Kind.Empty))
                .toList();
        // A case that is entered on its own has passed no declaration of another.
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
      case With -> piece(node.part(1));
      case Jump -> Piece.other(node, List.of());
      default -> Piece.other(node, all(node.parts()));
    };
  }

  /**
   * {@code typeof} is written apart for a name that may not exist, so no mark can go around that.
   */
  private Piece operandOfUnary(Node unary) {
    Node operand = unary.part(0).unwrapped();
    return unary.text().equals("typeof") && operand.is(Kind.Name) && names.scopes().of(operand).free
        ? target(operand)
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

  private Piece name(Node node) {
    Scopes.Variable variable = names.scopes().of(node);
    if (!names.isGlobal(node)) {
      return Piece.variable(node, node.at(), node.text(), variable);
    }
    return node.text().equals("undefined")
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

  private Piece function(Node node) {
    List<Piece> parts = new ArrayList<>();
    // A parameter cannot be read before it has its value, so all that a default names stays as it
    // is.
    for (Node parameter : node.part(0).parts()) {
      if (!parameter.is(Kind.Name)) {
        parameter.contains(
            part ->
                part.is(Kind.Name) && !parts.add(Piece.assignment(part, names.scopes().of(part))));
      }
    }
    Scopes.Variable outside =
        node.is(Kind.FunctionDeclaration) ? names.scopes().of(node).outside : null;
    if (outside != null) {
      parts.add(Piece.assignment(node, outside));
    }
    parts.add(block(node.part(1)));
    return Piece.other(node, parts);
  }

  /** What is assigned to. No mark can go around it, but only around what it is found by. */
  private Piece target(Node node) {
    return switch (node.kind()) {
      case Name -> Piece.assignment(node, names.scopes().of(node));
      case Array, Object, Group, Spread, Declaration ->
          Piece.other(node, node.parts().stream().map(this::target).toList());
      case Property -> Piece.other(node, List.of(piece(node.part(0)), target(node.part(1))));
      case Assign -> with(target(node.part(0)), node, 1);
      case Member, Index -> links(node);
      default -> piece(node);
    };
  }

  /**
   * A link that is no operation. A mark around its receiver would end a chain that {@code ?.} cuts
   * short.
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
    return link.text().isEmpty() || operands.stream().anyMatch(operand -> operand.is(Kind.Spread))
        ? operation(node, name, operands)
        : Piece.safeOperation(node, node.at(), name, all(operands));
  }
}
