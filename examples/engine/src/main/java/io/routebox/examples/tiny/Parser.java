package io.routebox.examples.tiny;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.examples.tiny.Node.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A recursive-descent parser. It bounds its own depth, so that no script overflows the stack. */
final class Parser {
  private static final Pattern TOKEN =
      Pattern.compile("\\s*+([0-9]{1,18}+|\\w++|'[^']*+'|->|\\S|$)");

  private final String source;
  private final Budget budget;
  private final Matcher tokens;
  private String token = "";
  private int offset;
  private int end;

  Parser(String source, Budget budget) {
    this.source = source;
    this.budget = budget;
    tokens = TOKEN.matcher(source);
    advance();
  }

  Node script() {
    List<Node> statements = new ArrayList<>();
    while (!token.isEmpty()) {
      if (!accept(";")) {
        statements.add(expression(1));
        if (!token.isEmpty()) {
          expect(";");
        }
      }
    }
    return new Node(Kind.SCRIPT, "", statements, 0);
  }

  private Node expression(int depth) {
    budget.check(Limit.NESTING_DEPTH, depth);
    Node node = primary(depth);
    for (int links = 1; accept("."); links++) {
      budget.check(Limit.NESTING_DEPTH, depth + links);
      int start = offset;
      String name = name();
      expect("(");
      List<Node> children = listUpTo(")", depth + links);
      children.add(0, node);
      node = new Node(Kind.METHOD, name, children, start);
    }
    return node;
  }

  private Node primary(int depth) {
    int start = offset;
    if (accept("(")) {
      Node inner = expression(depth + 1);
      expect(")");
      return inner;
    }
    if (accept("[")) {
      return new Node(Kind.LIST, "", listUpTo("]", depth), start);
    }
    if (token.matches("[0-9]+")) {
      return new Node(Kind.NUMBER, advance(), List.of(), start);
    }
    if (token.length() > 1 && token.startsWith("'")) {
      return new Node(Kind.STRING, advance().replace("'", ""), List.of(), start);
    }
    String name = name();
    if (accept("(")) {
      return new Node(Kind.CALL, name, listUpTo(")", depth), start);
    }
    Kind kind = accept("->") ? Kind.LAMBDA : accept("=") ? Kind.ASSIGNMENT : Kind.VARIABLE;
    return new Node(
        kind, name, kind == Kind.VARIABLE ? List.of() : List.of(expression(depth + 1)), start);
  }

  private List<Node> listUpTo(String closing, int depth) {
    List<Node> items = new ArrayList<>();
    while (!accept(closing)) {
      if (!items.isEmpty()) {
        expect(",");
      }
      items.add(expression(depth + 1));
    }
    return items;
  }

  private String name() {
    if (!token.matches("[a-zA-Z]\\w*")) {
      throw expected("a name or a value");
    }
    return advance();
  }

  private void expect(String wanted) {
    if (!accept(wanted)) {
      throw expected("'" + wanted + "'");
    }
  }

  private boolean accept(String wanted) {
    boolean found = token.equals(wanted);
    if (found) {
      advance();
    }
    return found;
  }

  /** Moves to the next token, and returns the one that it leaves. */
  private String advance() {
    budget.charge(1);
    String passed = token;
    if (tokens.region(end, source.length()).lookingAt()) {
      token = tokens.group(1);
      offset = tokens.start(1);
      end = tokens.end();
    }
    return passed;
  }

  private RuleException expected(String what) {
    return new RuleException(RuleError.Kind.SYNTAX, "expected " + what).at(source, offset);
  }
}
