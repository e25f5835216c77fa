package io.routebox.engine.js.syntax;

import io.routebox.document.Text;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.js.library.Language;
import java.util.function.Supplier;

/** The parser's place in a script, and its guard against deep nesting. */
public final class Tokens {
  /** A chain such as {@code a || b || c} or {@code else if} may be this many times as deep. */
  private static final int CHAIN_FACTOR = 5;

  private final String source;
  private final Lexer lexer;
  private final Sandbox sandbox;
  private final long maxDepth;
  private Token current;
  private int depth;

  public Tokens(String source, Sandbox sandbox) {
    this.source = source;
    this.lexer = new Lexer(source);
    this.sandbox = sandbox;
    this.maxDepth = sandbox.limit(Limit.NESTING_DEPTH);
    this.current = lexer.next();
  }

  public Lexer lexer() {
    return lexer;
  }

  Token peek() {
    return current;
  }

  Token take() {
    Token taken = current;
    current = lexer.next();
    return taken;
  }

  boolean at(String text) {
    return current.is(text);
  }

  boolean atEnd() {
    return current.type() == Token.Type.END;
  }

  boolean accept(String text) {
    boolean found = at(text);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw unexpected("'" + text + "'");
    }
  }

  Node empty() {
    return Node.of(Node.Kind.Empty, current.at(), "");
  }

  /** Parses something that nests. */
  Node nested(Supplier<Node> parser) {
    if (++depth > maxDepth) {
      throw tooDeep();
    }
    Node node = parser.get();
    depth--;
    return chained(node);
  }

  Node chained(Node node) {
    if (node.height() > CHAIN_FACTOR * maxDepth) {
      throw tooDeep();
    }
    return node;
  }

  private RuleException tooDeep() {
    return Limit.NESTING_DEPTH.exceeded(maxDepth).at(source, current.at());
  }

  RuleException unexpected(String expected) {
    String found =
        atEnd()
            ? "the end of the script"
            : current.type() == Token.Type.STRING
                ? "a string"
                : "'" + Text.shorten(current.text(), 40) + "'";
    return lexer.error(current.at(), "expected " + expected + ", not " + found);
  }

  /** The error for syntax that JavaScript has and that no policy can allow. */
  RuleException denied(String syntax, int offset) {
    return sandbox.denial(Language.NAME, "syntax." + syntax).at(source, offset);
  }
}
