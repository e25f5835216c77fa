package io.routebox.engine.js.syntax;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.View;
import io.routebox.engine.js.syntax.Node.Kind;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the variable that each name in a script means. Each variable is written out under a name of
 * the sandbox's choosing, so none can be the sandbox's own or reach the real global object.
 */
final class Scopes {
  /** One variable. */
  static final class Variable {
    final String name;
    private final int number;

    /** Whether nothing declares it, so that it is a global, or exists only once it is assigned. */
    boolean free;

    boolean isArguments;
    int assignments;

    /** How many of the assignments give a number, if the variable held a number or nothing. */
    private int counts;

    /** The value in its declaration, if that has one. */
    @Nullable Node initial;

    /**
     * For a function that is declared in a block, the variable through which it outlives the block.
     */
    @Nullable Variable outside;

    Variable(String name, int number) {
      this.name = name;
      this.number = number;
    }

    /** Whether the script assigns it only numbers, as with a loop's index. */
    boolean onlyCounts() {
      return initial != null && counts == assignments;
    }

    String prefix() {
      return "v" + number + "_";
    }

    /** {@code renamed} is for the variable that takes this one's place in a lifted form. */
    String written(boolean renamed) {
      return isArguments && assignments == 0
          ? "arguments"
          : (renamed ? "v0" + number + "_" : prefix()) + name;
    }
  }

  private record Scope(@Nullable Scope parent, Map<String, Variable> variables) {
    Scope inner() {
      return new Scope(this, new LinkedHashMap<>());
    }
  }

  private final IdentityHashMap<Node, Variable> meanings = new IdentityHashMap<>();
  private final IdentityHashMap<Node, List<Variable>> locals = new IdentityHashMap<>();
  private final Set<Node> outliving = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Scope top = new Scope(null, new LinkedHashMap<>());
  private Scope function = top;
  private int count;

  Scopes(Node script) {
    View.BINDINGS.forEach(name -> declare(top, name));
    body(script, top);
  }

  /** The variable of a name, or of a named function. */
  Variable of(Node node) {
    return requireNonNull(meanings.get(node), node.text());
  }

  /** The script's own top-level variables, with the bindings first. */
  Collection<Variable> topLevel() {
    return top.variables().values();
  }

  /** A function's parameters and the variables that are not confined to a block. */
  List<Variable> localsOf(Node function) {
    return requireNonNull(locals.get(function));
  }

  private Variable declare(Scope scope, String name) {
    return scope.variables().computeIfAbsent(name, unused -> new Variable(name, count++));
  }

  private void body(Node block, Scope scope) {
    Scope outer = function;
    function = scope;
    Set<String> lexical = lexicalNames(block.parts());
    for (Node statement : block.parts()) {
      if (statement.is(Kind.FunctionDeclaration)) {
        declare(scope, statement.text()).assignments++;
      } else {
        hoist(statement, scope, lexical);
      }
    }
    Scope inner = scope.inner();
    lexical.forEach(name -> declare(inner, name));
    block.parts().forEach(statement -> visit(statement, inner));
    function = outer;
  }

  /**
   * Declares the {@code var}s in a statement, and the functions in its blocks whose names nothing
   * else has taken.
   */
  private void hoist(Node node, Scope scope, Set<String> taken) {
    if (node.is(Kind.Declaration) && node.text().equals("var")) {
      node.parts()
          .forEach(
              part ->
                  namesIn(
                      part,
                      name -> {
                        Variable variable = declare(scope, name.text());
                        variable.assignments += variable.isArguments ? 1 : 0;
                      }));
    }
    if (node.is(Kind.FunctionDeclaration) && !taken.contains(node.text())) {
      outliving.add(node);
      declare(scope, node.text()).assignments += 2;
    }
    if (node.kind().compareTo(Kind.Block) >= 0 && !node.isFunction()) {
      Set<String> lexical = lexicalNames(statementsOf(node));
      if (!lexical.isEmpty()) {
        lexical.addAll(taken);
      }
      node.parts().forEach(part -> hoist(part, scope, lexical.isEmpty() ? taken : lexical));
    }
  }

  private static List<Node> statementsOf(Node node) {
    return node.is(Kind.Switch)
        ? node.partsFrom(1).stream().flatMap(choice -> choice.part(1).parts().stream()).toList()
        : node.parts();
  }

  private static Set<String> lexicalNames(List<Node> statements) {
    Set<String> names = new LinkedHashSet<>();
    for (Node statement : statements) {
      if (statement.is(Kind.Declaration) && !statement.text().equals("var")) {
        statement.parts().forEach(part -> namesIn(part, name -> names.add(name.text())));
      }
    }
    return names;
  }

  /** The names that a pattern assigns. */
  private static void namesIn(Node pattern, Consumer<Node> action) {
    switch (pattern.kind()) {
      case Name -> action.accept(pattern);
      case Array, Object, Group, Spread, Declaration ->
          pattern.parts().forEach(part -> namesIn(part, action));
      case Property -> namesIn(pattern.part(1), action);
      case Assign -> namesIn(pattern.part(0), action);
      default -> {}
    }
  }

  private void visit(Node node, Scope scope) {
    switch (node.kind()) {
      case Name -> meanings.put(node, find(node.text(), scope));
      case Function, FunctionDeclaration, Arrow -> function(node, scope);
      case Block, For, ForEach -> {
        Scope inner = block(node.parts(), scope);
        node.parts().forEach(part -> visit(part, inner));
      }
      case Switch -> {
        visit(node.part(0), scope);
        Scope inner = block(statementsOf(node), scope);
        node.partsFrom(1).forEach(choice -> visit(choice.part(0), inner));
        statementsOf(node).forEach(statement -> visit(statement, inner));
      }
      case Try -> {
        Scope handler = scope.inner();
        namesIn(node.part(1), name -> declare(handler, name.text()).assignments++);
        for (int i = 0; i < 4; i++) {
          visit(node.part(i), i == 1 || i == 2 ? handler : scope);
        }
      }
      default -> node.parts().forEach(part -> visit(part, scope));
    }
    if (node.is(Kind.Assign)
        || node.is(Kind.Prefix)
        || node.is(Kind.Postfix)
        || node.is(Kind.ForEach)) {
      namesIn(node.part(0), name -> of(name).assignments++);
      boolean counts =
          node.is(Kind.Assign)
              ? node.text().matches("[+-]?=") && node.part(1).isSmallNumber()
              : !node.is(Kind.ForEach);
      if (counts && node.part(0).is(Kind.Name)) {
        of(node.part(0)).counts++;
      }
    }
    if (node.is(Kind.Declaration)) {
      node.parts().stream()
          .filter(part -> part.is(Kind.Assign) && part.part(0).is(Kind.Name))
          .forEach(part -> of(part.part(0)).initial = part.part(1));
    }
  }

  private Scope block(List<Node> statements, Scope scope) {
    Scope inner = scope.inner();
    lexicalNames(statements).forEach(name -> declare(inner, name));
    for (Node statement : statements) {
      if (statement.is(Kind.FunctionDeclaration)) {
        Variable own = declare(inner, statement.text());
        own.assignments++;
        own.outside = outliving.contains(statement) ? function.variables().get(own.name) : null;
      }
    }
    return inner;
  }

  private void function(Node node, Scope scope) {
    Scope named = scope.inner();
    if (!node.text().isEmpty()) {
      meanings.put(
          node, node.is(Kind.Function) ? declare(named, node.text()) : find(node.text(), scope));
    }
    Scope own = named.inner();
    namesIn(node.part(0), name -> declare(own, name.text()).assignments++);
    if (!node.is(Kind.Arrow) && !own.variables().containsKey("arguments")) {
      declare(own, "arguments").isArguments = true;
    }
    visit(node.part(0), own);
    body(node.part(1), own);
    locals.put(node, List.copyOf(own.variables().values()));
  }

  private Variable find(String name, Scope start) {
    for (Scope scope = start; scope != null; scope = scope.parent()) {
      Variable known = scope.variables().get(name);
      if (known != null) {
        return known;
      }
    }
    Variable free = declare(top, name);
    free.free = true;
    return free;
  }
}
