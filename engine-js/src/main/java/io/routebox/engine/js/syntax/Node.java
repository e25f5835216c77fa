package io.routebox.engine.js.syntax;

import java.util.List;
import java.util.function.Predicate;

/**
 * A piece of a script's syntax. Binding patterns are written as the expressions that they look
 * like.
 *
 * @param at the offset in the script
 * @param text a name, an operator or a value
 */
public record Node(Kind kind, int at, String text, List<Node> parts, int height) {
  /** Each kind is an entry {@code syntax.NAME} of the allowlist. Its parts are given beside it. */
  enum Kind {
    /** A part that is left out. */
    Empty,
    Name,
    /** {@code true}, {@code false} or {@code null}. */
    Constant,
    This,
    Number,
    BigInt,
    String,
    /** Strings and expressions by turns. */
    Template,
    /** Pattern, flags. */
    Regex,
    Array,
    /** Properties and spreads. */
    Object,
    /** Key, value. */
    Property,
    Spread,
    /** Parameters, body. */
    Function,
    /** Parameters, body. */
    Arrow,
    /** Expressions in round brackets, or with commas between them. */
    Group,
    /** Object, name. The text is {@code ?.} for an optional link, as on the next two. */
    Member,
    /** Object, key. */
    Index,
    /** Callee, arguments. */
    Call,
    New,
    Unary,
    Prefix,
    Postfix,
    Binary,
    Assign,
    Conditional,
    /** The statements are this and those after it. */
    Block,
    Expression,
    /** Names, patterns and assignments. */
    Declaration,
    /** Parameters, body. */
    FunctionDeclaration,
    If,
    /** Start, test, update, body. */
    For,
    /** Target, source, body. The text is {@code in}, {@code of} or Nashorn's {@code each}. */
    ForEach,
    While,
    DoWhile,
    /** Value, cases. */
    Switch,
    /** Test, block. */
    Case,
    /** {@code break} or {@code continue}, with its label. */
    Jump,
    Label,
    Return,
    Throw,
    /** Block, parameter, handler, finalizer. */
    Try,
    /** Nashorn's importer, body. */
    With
  }

  static Node of(Kind kind, int at, String text, List<Node> parts) {
    return new Node(
        kind, at, text, parts, 1 + parts.stream().mapToInt(Node::height).max().orElse(0));
  }

  static Node of(Kind kind, int at, String text, Node... parts) {
    return of(kind, at, text, List.of(parts));
  }

  Node part(int index) {
    return parts.get(index);
  }

  List<Node> partsFrom(int index) {
    return parts.subList(index, parts.size());
  }

  boolean is(Kind other) {
    return kind == other;
  }

  boolean isFunction() {
    return kind == Kind.Function || kind == Kind.Arrow || kind == Kind.FunctionDeclaration;
  }

  /** Whether this is a whole number as it is written, and too short to be a 64-bit id. */
  boolean isSmallNumber() {
    return kind == Kind.Number && text.matches("0|[1-9][0-9]{0,14}");
  }

  /** This expression without the round brackets around it. */
  Node unwrapped() {
    return kind == Kind.Group && parts.size() == 1 ? part(0).unwrapped() : this;
  }

  /** Whether this node or one inside it passes a test. */
  boolean contains(Predicate<Node> test) {
    if (test.test(this)) {
      return true;
    }
    for (Node part : parts) {
      if (part.contains(test)) {
        return true;
      }
    }
    return false;
  }

  boolean mentions(String name) {
    return contains(node -> node.is(Kind.Name) && node.text.equals(name));
  }
}
