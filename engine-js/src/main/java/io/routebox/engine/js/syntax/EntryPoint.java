package io.routebox.engine.js.syntax;

import io.routebox.document.Text;
import io.routebox.engine.Findings;
import io.routebox.engine.View;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Rewrites the ways in which a script may offer its {@code route} function into a plain call of it.
 */
public final class EntryPoint {
  private static final String ROUTE = "route";

  private EntryPoint() {}

  public static Node withCalls(Node script, Findings findings) {
    List<Node> statements = new ArrayList<>(script.parts());
    for (int i = 1; i < statements.size(); i++) {
      Node function = statements.get(i - 1);
      Node next = statements.get(i);
      if (isGuideForm(function, next)) {
        findings.warn(
            "'function "
                + Text.shorten(function.text(), 40)
                + "(...) {...} (...)' is called here, but Dubbo never calls it: if the rule comes from Dubbo, it was dormant there and now takes effect");
        statements.set(i, call(function.text(), next.at(), next.part(0).parts()));
      }
    }
    Optional<Node> declaring =
        statements.stream()
            .filter(statement -> routeIn(statement).isPresent())
            .reduce((first, last) -> last);
    if (declaring.isPresent()
        && statements.stream()
            .noneMatch(statement -> routeIn(statement).isEmpty() && statement.mentions(ROUTE))) {
      Node route = routeIn(declaring.get()).orElseThrow();
      List<String> parameters =
          route.part(0).parts().stream()
              .map(parameter -> (parameter.is(Kind.Assign) ? parameter.part(0) : parameter).text())
              .toList();
      // A function that declares no parameters may still read its arguments.
      List<String> bound =
          parameters.isEmpty() || route.part(0).contains(node -> node.is(Kind.Spread))
              ? View.BINDINGS
              : View.bind(parameters);
      statements.add(
          call(
              ROUTE,
              route.at(),
              bound.stream().map(name -> Node.of(Kind.Name, route.at(), name)).toList()));
    }
    return Node.of(Kind.Block, 0, "", statements);
  }

  /**
   * Round brackets after a declaration hold its arguments, unless they hold a call of their own.
   */
  private static boolean isGuideForm(Node function, Node next) {
    if (!function.is(Kind.FunctionDeclaration)
        || !next.is(Kind.Expression)
        || !next.part(0).is(Kind.Group)) {
      return false;
    }
    Node inner = next.part(0).unwrapped();
    Node callee = inner.is(Kind.Call) ? inner.part(0).unwrapped() : inner;
    boolean callsItsOwn =
        inner.is(Kind.Call)
            && (callee.isFunction()
                || (callee.is(Kind.Member) && callee.part(0).unwrapped().isFunction()));
    return !callsItsOwn && !inner.mentions(function.text());
  }

  /** The function that a statement names {@code route}. */
  private static Optional<Node> routeIn(Node statement) {
    if (statement.is(Kind.FunctionDeclaration)) {
      return Optional.of(statement).filter(function -> function.text().equals(ROUTE));
    }
    if (!statement.is(Kind.Declaration) && !statement.is(Kind.Expression)) {
      return Optional.empty();
    }
    return statement.parts().stream()
        .filter(
            part ->
                part.is(Kind.Assign)
                    && part.part(0).is(Kind.Name)
                    && part.part(0).text().equals(ROUTE))
        .map(assignment -> assignment.part(1).unwrapped())
        .filter(Node::isFunction)
        .findFirst();
  }

  private static Node call(String function, int at, List<Node> arguments) {
    return Node.of(
        Kind.Expression,
        at,
        "",
        ExpressionParser.call(Kind.Call, "", Node.of(Kind.Name, at, function), arguments));
  }
}
