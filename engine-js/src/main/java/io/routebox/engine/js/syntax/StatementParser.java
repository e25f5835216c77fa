package io.routebox.engine.js.syntax;

import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Parses JavaScript's statements. */
public final class StatementParser {
  private final Tokens tokens;
  private final ExpressionParser expressions;

  public StatementParser(Tokens tokens) {
    this.tokens = tokens;
    this.expressions = new ExpressionParser(tokens, this::block);
  }

  public Node script() {
    return statements(0, tokens::atEnd);
  }

  private Node statements(int at, BooleanSupplier ends) {
    List<Node> statements = new ArrayList<>();
    while (!ends.getAsBoolean()) {
      if (tokens.atEnd()) {
        throw tokens.unexpected("'}'");
      }
      statements.add(tokens.nested(this::unguardedStatement));
    }
    return Node.of(Kind.Block, at, "", statements);
  }

  private Node block() {
    int at = tokens.peek().at();
    tokens.expect("{");
    return statements(at, () -> tokens.accept("}"));
  }

  /** The body of another statement. A function that is declared there has a block of its own. */
  private Node statement() {
    Node body = tokens.nested(this::unguardedStatement);
    return body.is(Kind.FunctionDeclaration) ? Node.of(Kind.Block, body.at(), "", body) : body;
  }

  private Node unguardedStatement() {
    Token first = tokens.peek();
    int at = first.at();
    return switch (first.type() == Token.Type.STRING ? "" : first.text()) {
      case "{" -> block();
      case ";" -> Node.of(Kind.Empty, tokens.take().at(), "");
      case "var", "let", "const" -> ended(declaration());
      case "function" -> {
        Node function = expressions.function(Kind.FunctionDeclaration);
        yield function.is(Kind.Function)
            ? ended(Node.of(Kind.Expression, at, "", expressions.after(function)))
            : function;
      }
      case "if" -> ifChain();
      case "for" -> forLoop();
      case "while" -> Node.of(Kind.While, tokens.take().at(), "", condition(), statement());
      case "with" -> Node.of(Kind.With, tokens.take().at(), "", condition(), statement());
      case "do" -> doLoop();
      case "switch" -> switchCases();
      case "try" -> tryBlock();
      case "throw" -> ended(Node.of(Kind.Throw, tokens.take().at(), "", expressions.expression()));
      case "return" ->
          ended(
              Node.of(
                  Kind.Return,
                  tokens.take().at(),
                  "",
                  atStatementEnd() ? tokens.empty() : expressions.expression()));
      case "break", "continue" ->
          ended(
              Node.of(
                  Kind.Jump,
                  at,
                  tokens.take().text(),
                  atStatementEnd() ? tokens.empty() : label()));
      default -> {
        Node expression = expressions.expression();
        yield expression.is(Kind.Name) && tokens.accept(":")
            ? Node.of(Kind.Label, at, expression.text(), statement())
            : ended(Node.of(Kind.Expression, at, "", expression));
      }
    };
  }

  private Node label() {
    if (!ExpressionParser.isName(tokens.peek())) {
      throw tokens.unexpected("a label or ';'");
    }
    return Node.of(Kind.String, tokens.peek().at(), tokens.take().text());
  }

  private boolean atStatementEnd() {
    return tokens.at(";") || tokens.at("}") || tokens.peek().afterNewline();
  }

  private Node ended(Node statement) {
    if (!atStatementEnd()) {
      throw tokens.unexpected("';'");
    }
    tokens.accept(";");
    return statement;
  }

  private Node condition() {
    tokens.expect("(");
    Node condition = expressions.expression();
    tokens.expect(")");
    return condition;
  }

  private Node declaration() {
    Token keyword = tokens.take();
    List<Node> declared = new ArrayList<>();
    do {
      Node target = expressions.primary();
      declared.add(
          tokens.accept("=")
              ? Node.of(Kind.Assign, target.at(), "=", target, expressions.assignment())
              : target);
    } while (tokens.accept(","));
    return Node.of(Kind.Declaration, keyword.at(), keyword.text(), declared);
  }

  private Node ifChain() {
    Deque<Node> branches = new ArrayDeque<>();
    boolean more;
    do {
      branches.push(Node.of(Kind.If, tokens.take().at(), "", condition(), statement()));
      more = tokens.accept("else");
    } while (more && tokens.at("if"));
    Node chain = more ? statement() : tokens.empty();
    for (Node branch : branches) {
      chain = Node.of(Kind.If, branch.at(), "", branch.part(0), branch.part(1), chain);
    }
    return chain;
  }

  private Node forLoop() {
    int at = tokens.take().at();
    if (tokens.at("await")) {
      throw tokens.denied("Async", at);
    }
    boolean each = tokens.accept("each");
    tokens.expect("(");
    boolean declares = tokens.at("var") || tokens.at("let") || tokens.at("const");
    Node start =
        tokens.at(";")
            ? tokens.empty()
            : expressions.withIn(false, declares ? this::declaration : expressions::expression);
    if (tokens.at("in") || tokens.at("of")) {
      String how = tokens.take().text();
      return Node.of(Kind.ForEach, at, each ? "each" : how, start, until(")"), statement());
    }
    tokens.expect(";");
    return Node.of(Kind.For, at, "", start, until(";"), until(")"), statement());
  }

  private Node until(String mark) {
    Node expression = tokens.at(mark) ? tokens.empty() : expressions.expression();
    tokens.expect(mark);
    return expression;
  }

  private Node doLoop() {
    int at = tokens.take().at();
    Node body = statement();
    tokens.expect("while");
    Node loop = Node.of(Kind.DoWhile, at, "", condition(), body);
    tokens.accept(";");
    return loop;
  }

  private Node switchCases() {
    int at = tokens.take().at();
    List<Node> parts = new ArrayList<>(List.of(condition()));
    tokens.expect("{");
    while (!tokens.accept("}")) {
      int start = tokens.peek().at();
      boolean tests = tokens.accept("case");
      if (!tests && !tokens.accept("default")) {
        throw tokens.unexpected("'case' or 'default'");
      }
      Node test = tests ? expressions.expression() : tokens.empty();
      tokens.expect(":");
      parts.add(
          Node.of(
              Kind.Case,
              start,
              "",
              test,
              statements(
                  start, () -> tokens.at("case") || tokens.at("default") || tokens.at("}"))));
    }
    return Node.of(Kind.Switch, at, "", parts);
  }

  private Node tryBlock() {
    int at = tokens.take().at();
    Node body = block();
    Node parameter = tokens.empty();
    Node handler = tokens.empty();
    if (tokens.accept("catch")) {
      if (tokens.accept("(")) {
        parameter = expressions.primary();
        tokens.expect(")");
      }
      handler = block();
    } else if (!tokens.at("finally")) {
      throw tokens.unexpected("'catch' or 'finally'");
    }
    return Node.of(
        Kind.Try,
        at,
        "",
        body,
        parameter,
        handler,
        tokens.accept("finally") ? block() : tokens.empty());
  }
}
