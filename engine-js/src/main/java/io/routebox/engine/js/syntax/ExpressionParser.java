package io.routebox.engine.js.syntax;

import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses JavaScript's expressions. */
final class ExpressionParser {
  private static final List<Set<String>> PRECEDENCE =
      List.of(
          Set.of("??"),
          Set.of("||"),
          Set.of("&&"),
          Set.of("|"),
          Set.of("^"),
          Set.of("&"),
          Set.of("==", "!=", "===", "!=="),
          Set.of("<", ">", "<=", ">=", "instanceof", "in"),
          Set.of("<<", ">>", ">>>"),
          Set.of("+", "-"),
          Set.of("*", "/", "%"),
          Set.of("**"));
  private static final Set<String> ASSIGNMENTS =
      Set.of(
          "=", "+=", "-=", "*=", "/=", "%=", "**=", "<<=", ">>=", ">>>=", "&=", "|=", "^=", "&&=",
          "||=", "??=");
  private static final Set<String> UNARY = Set.of("!", "~", "+", "-", "typeof", "void", "delete");
  private static final Set<String> KEYWORDS =
      Set.of(
          "break",
          "case",
          "catch",
          "const",
          "continue",
          "default",
          "delete",
          "do",
          "else",
          "enum",
          "extends",
          "false",
          "finally",
          "for",
          "function",
          "if",
          "in",
          "instanceof",
          "new",
          "null",
          "return",
          "switch",
          "this",
          "throw",
          "true",
          "try",
          "typeof",
          "var",
          "void",
          "while");
  private static final Map<String, String> REFUSED =
      Map.of(
          "class",
          "Class",
          "super",
          "Class",
          "import",
          "Module",
          "export",
          "Module",
          "with",
          "With",
          "debugger",
          "Debugger");

  private final Tokens tokens;
  private final Supplier<Node> block;

  /** In the head of a {@code for}, {@code in} is no operator. */
  private boolean noIn;

  ExpressionParser(Tokens tokens, Supplier<Node> block) {
    this.tokens = tokens;
    this.block = block;
  }

  Node withIn(boolean allowed, Supplier<Node> parser) {
    boolean before = noIn;
    noIn = !allowed;
    Node node = parser.get();
    noIn = before;
    return node;
  }

  Node expression() {
    List<Node> parts = new ArrayList<>();
    do {
      parts.add(assignment());
    } while (tokens.accept(","));
    return parts.size() == 1 ? parts.get(0) : Node.of(Kind.Group, parts.get(0).at(), "", parts);
  }

  Node assignment() {
    return tokens.nested(
        () -> {
          Node left = binary(0);
          Token next = tokens.peek();
          if (tokens.accept("=>")) {
            Node body = tokens.at("{") ? withIn(true, block) : returning(assignment());
            return Node.of(
                Kind.Arrow,
                left.at(),
                "",
                left.is(Kind.Group) ? left : Node.of(Kind.Group, left.at(), "", left),
                body);
          }
          if (tokens.accept("?")) {
            Node then = withIn(true, this::assignment);
            tokens.expect(":");
            return Node.of(Kind.Conditional, next.at(), "", left, then, assignment());
          }
          boolean assigns = next.type() == Token.Type.MARK && ASSIGNMENTS.contains(next.text());
          return assigns
              ? Node.of(Kind.Assign, next.at(), tokens.take().text(), left, assignment())
              : left;
        });
  }

  private static Node returning(Node value) {
    return Node.of(Kind.Block, value.at(), "", Node.of(Kind.Return, value.at(), "", value));
  }

  private Node binary(int lowest) {
    Node left = unary();
    for (int level = precedence(); level >= lowest; level = precedence()) {
      Token operator = tokens.take();
      Node right =
          operator.is("**")
              ? tokens.nested(() -> binary(PRECEDENCE.size() - 1))
              : binary(level + 1);
      left = tokens.chained(Node.of(Kind.Binary, operator.at(), operator.text(), left, right));
    }
    return left;
  }

  private int precedence() {
    Token next = tokens.peek();
    if (next.type() == Token.Type.STRING || (noIn && next.is("in"))) {
      return -1;
    }
    return IntStream.range(0, PRECEDENCE.size())
        .filter(level -> PRECEDENCE.get(level).contains(next.text()))
        .findFirst()
        .orElse(-1);
  }

  private Node unary() {
    Token first = tokens.peek();
    boolean update = first.is("++") || first.is("--");
    if (update || (first.type() != Token.Type.STRING && UNARY.contains(first.text()))) {
      return Node.of(
          update ? Kind.Prefix : Kind.Unary,
          first.at(),
          tokens.take().text(),
          tokens.nested(this::unary));
    }
    Node operand = links(primary(), true);
    boolean postfix = (tokens.at("++") || tokens.at("--")) && !tokens.peek().afterNewline();
    return postfix ? Node.of(Kind.Postfix, operand.at(), tokens.take().text(), operand) : operand;
  }

  /** Parses the members, indexes and calls that follow an expression. */
  private Node links(Node start, boolean calls) {
    Node node = start;

    while (true) {
      int at = tokens.peek().at();
      boolean asks = tokens.accept("?.");
      String link = asks ? "?." : "";
      if (tokens.accept("[")) {
        node = Node.of(Kind.Index, at, link, node, withIn(true, this::expression));
        tokens.expect("]");
      } else if (calls && tokens.accept("(")) {
        node = call(Kind.Call, link, node, list(")"));
      } else if (asks || tokens.accept(".")) {
        if (tokens.peek().type() != Token.Type.WORD) {
          throw tokens.unexpected("a member's name");
        }
        Token name = tokens.take();
        node =
            Node.of(
                Kind.Member, name.at(), link, node, Node.of(Kind.String, name.at(), name.text()));
      } else if (tokens.at("`")) {
        throw tokens.denied("TaggedTemplate", at);
      } else {
        return node;
      }
      tokens.chained(node);
    }
  }

  static Node call(Kind kind, String link, Node callee, List<Node> arguments) {
    return Node.of(
        kind, callee.at(), link, Stream.concat(Stream.of(callee), arguments.stream()).toList());
  }

  /** Parses items up to a closing bracket. Only an array may have holes. */
  private List<Node> list(String closing) {
    List<Node> items = new ArrayList<>();
    while (!tokens.accept(closing)) {
      items.add(
          closing.equals("]") && tokens.at(",")
              ? tokens.empty()
              : withIn(true, closing.equals("}") ? this::property : this::item));
      if (!tokens.at(closing) && !tokens.accept(",")) {
        throw tokens.unexpected("',' or '" + closing + "'");
      }
    }
    return items;
  }

  private Node item() {
    return tokens.at("...")
        ? Node.of(Kind.Spread, tokens.take().at(), "", assignment())
        : assignment();
  }

  private Node property() {
    if (tokens.at("...")) {
      return item();
    }
    Token first = tokens.peek();
    if (first.is("*")) {
      throw tokens.denied("Generator", first.at());
    }
    Node key;
    if (tokens.accept("[")) {
      key = assignment();
      tokens.expect("]");
    } else if (first.type() == Token.Type.WORD) {
      key = Node.of(Kind.String, first.at(), tokens.take().text());
    } else if (first.type() == Token.Type.STRING || first.type() == Token.Type.NUMBER) {
      key = primary();
    } else {
      throw tokens.unexpected("a property's name");
    }
    if (tokens.accept(":")) {
      return Node.of(Kind.Property, key.at(), "", key, assignment());
    }
    if (tokens.at("(")) {
      return Node.of(Kind.Property, key.at(), "", key, functionRest(Kind.Function, key.at(), ""));
    }
    if (!tokens.at(",")
        && !tokens.at("}")
        && !tokens.at("=")
        && (first.is("get") || first.is("set") || first.is("async"))) {
      throw tokens.denied(first.is("async") ? "Async" : "Accessor", first.at());
    }
    if (!isName(first)) {
      throw tokens.unexpected("':'");
    }
    Node name = Node.of(Kind.Name, first.at(), first.text());
    return Node.of(
        Kind.Property,
        key.at(),
        "",
        key,
        tokens.accept("=") ? Node.of(Kind.Assign, key.at(), "=", name, assignment()) : name);
  }

  Node primary() {
    Token token = tokens.peek();
    int at = token.at();
    if (token.type() == Token.Type.STRING) {
      return Node.of(Kind.String, at, tokens.take().text());
    }
    if (token.type() == Token.Type.NUMBER) {
      return Node.of(
          token.text().endsWith("n") ? Kind.BigInt : Kind.Number, at, tokens.take().text());
    }
    String refused = REFUSED.get(token.text());
    if (refused != null) {
      throw tokens.denied(refused, at);
    }
    if (isName(token)) {
      return name();
    }
    if (token.is("`")) {
      return template();
    }
    if (token.is("/") || token.is("/=")) {
      List<Node> parts =
          tokens.lexer().regex(token).stream().map(text -> Node.of(Kind.String, at, text)).toList();
      tokens.take();
      return Node.of(Kind.Regex, at, "", parts);
    }
    if (token.is("true") || token.is("false") || token.is("null")) {
      return Node.of(Kind.Constant, at, tokens.take().text());
    }
    if (tokens.accept("this")) {
      return Node.of(Kind.This, at, "");
    }
    if (tokens.accept("(")) {
      return Node.of(Kind.Group, at, "", list(")"));
    }
    if (tokens.accept("[")) {
      return Node.of(Kind.Array, at, "", list("]"));
    }
    if (tokens.accept("{")) {
      return Node.of(Kind.Object, at, "", list("}"));
    }
    if (tokens.at("function")) {
      return function(Kind.Function);
    }
    if (tokens.accept("new")) {
      Node type = links(tokens.nested(this::primary), false);
      List<Node> arguments = tokens.accept("(") ? list(")") : new ArrayList<>();
      // Nashorn's way to implement an interface.
      if (arguments.isEmpty() && tokens.at("{") && !tokens.peek().afterNewline()) {
        arguments.add(primary());
      }
      return call(Kind.New, "", type, arguments);
    }
    throw tokens.unexpected("an expression");
  }

  static boolean isName(Token token) {
    return token.type() == Token.Type.WORD && !KEYWORDS.contains(token.text());
  }

  private Node name() {
    Token name = tokens.take();
    Token next = tokens.peek();
    boolean modifies =
        !next.afterNewline()
            && (isName(next) || next.is("function") || next.is("new") || next.is("("))
            && !next.is("of");
    if (modifies && (name.is("async") || name.is("await"))) {
      throw tokens.denied("Async", name.at());
    }
    return Node.of(Kind.Name, name.at(), name.text());
  }

  private Node template() {
    int start = tokens.peek().at();
    List<Node> parts = new ArrayList<>();
    while (true) {
      parts.add(
          Node.of(Kind.String, tokens.peek().at(), tokens.lexer().templateText(tokens.peek())));
      boolean continues = tokens.lexer().templateContinues();
      tokens.take();
      if (!continues) {
        return Node.of(Kind.Template, start, "", parts);
      }
      parts.add(withIn(true, this::expression));
      if (!tokens.at("}")) {
        throw tokens.unexpected("'}'");
      }
    }
  }

  /** A function without a name is an expression wherever it stands, as on Nashorn. */
  Node function(Kind named) {
    int at = tokens.take().at();
    if (tokens.at("*")) {
      throw tokens.denied("Generator", at);
    }
    return isName(tokens.peek())
        ? functionRest(named, at, tokens.take().text())
        : functionRest(Kind.Function, at, "");
  }

  private Node functionRest(Kind kind, int at, String name) {
    tokens.expect("(");
    Node parameters = Node.of(Kind.Group, at, "", list(")"));
    // Nashorn also takes a bare expression as a body.
    return Node.of(
        kind, at, name, parameters, tokens.at("{") ? withIn(true, block) : returning(assignment()));
  }

  /** Parses the calls and members that follow a function which began a statement. */
  Node after(Node function) {
    return links(function, true);
  }
}
