package io.routebox.engine.js.syntax;

import io.routebox.engine.js.syntax.Node.Kind;
import io.routebox.engine.js.syntax.Scopes.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the effectively final variables that hold {@code invokers}, unchanged for the whole run.
 * Dubbo's usual script has one: it hands the list to one function, asks it for its size and its
 * items, and perhaps returns it. If the script does anything else with the list, there is none.
 */
@SuppressWarnings("ReferenceEquality") // Nodes that look alike are different places.
final class FinalInvokers {
  private final Scopes scopes;
  private final Set<Variable> holders = new HashSet<>();

  /** The function that the script's last statement calls, if nothing else can. */
  private @Nullable Node entry;

  /** The argument that hands it the list. */
  private @Nullable Node handed;

  FinalInvokers(Node script, Scopes scopes) {
    this.scopes = scopes;
    holders.add(scopes.topLevel().iterator().next());
    boolean assigned = holders.stream().anyMatch(binding -> binding.assignments > 0);
    Node last = script.parts().isEmpty() ? script : script.part(script.parts().size() - 1);
    if (last.is(Kind.Expression) && last.part(0).unwrapped().is(Kind.Call)) {
      follow(last.part(0).unwrapped(), script);
    }
    if (assigned
        || !script.parts().stream()
            .allMatch(
                part ->
                    (part == last && part.is(Kind.Expression))
                        ? onlyYields(part.part(0), false)
                        : onlyReads(part, false))) {
      holders.clear();
    }
  }

  boolean isIn(Node node) {
    return node.is(Kind.Name) && holders.contains(scopes.of(node));
  }

  private void follow(Node call, Node script) {
    Node callee = call.part(0).unwrapped();
    Node function = callee.is(Kind.Name) ? declarationOf(callee, script) : callee;
    List<Node> arguments = call.partsFrom(1);
    if (function == null
        || !function.isFunction()
        || script.mentions("arguments")
        || call.parts().stream().anyMatch(part -> part.is(Kind.Spread))
        || !function.part(0).parts().stream().allMatch(part -> part.is(Kind.Name))
        || script.contains(
            node -> node != callee && node.is(Kind.Name) && node.text().equals(function.text()))) {
      return;
    }
    for (int i = 0; i < Math.min(arguments.size(), function.part(0).parts().size()); i++) {
      Variable parameter = scopes.of(function.part(0).part(i));
      if (handed == null && isIn(arguments.get(i)) && parameter.assignments == 1) {
        entry = function;
        handed = arguments.get(i);
        holders.add(parameter);
      }
    }
  }

  private @Nullable Node declarationOf(Node name, Node script) {
    return script.parts().stream()
        .filter(part -> part.is(Kind.FunctionDeclaration) && scopes.of(part) == scopes.of(name))
        .filter(part -> scopes.of(part).assignments == 1)
        .findFirst()
        .orElse(null);
  }

  /** {@code ends} is whether a {@code return} in the node ends the script. */
  private boolean onlyReads(Node node, boolean ends) {
    if (node == entry) {
      return onlyReads(node.part(1), true);
    }
    if (node.is(Kind.Return) && ends) {
      return onlyYields(node.part(0), true);
    }
    boolean asks =
        node.is(Kind.Call)
            && node.part(0).is(Kind.Member)
            && isIn(node.part(0).part(0))
            && node.part(0).part(1).text().matches("size|get|isEmpty");
    return node == handed
        || (!isIn(node)
            && node.partsFrom(asks ? 1 : 0).stream()
                .allMatch(part -> onlyReads(part, ends && !node.isFunction())));
  }

  /** As {@link #onlyReads}, for an expression whose value is the script's. */
  private boolean onlyYields(Node written, boolean ends) {
    Node node = written.unwrapped();
    return node.is(Kind.Conditional)
        ? onlyReads(node.part(0), ends)
            && onlyYields(node.part(1), ends)
            && onlyYields(node.part(2), ends)
        : isIn(node) || onlyReads(node, ends);
  }
}
