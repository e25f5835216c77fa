package io.routebox.examples.tiny;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Findings;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.View;
import io.routebox.engine.ViewMember;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tree-walking interpreter for one run. It learns of the call only through {@link Run}. */
final class Interpreter {
  /** A script's function. */
  interface Lambda {
    @Nullable Object call(@Nullable Object argument);
  }

  /** The parameters of the enclosing functions. */
  private record Scope(String name, @Nullable Object value, @Nullable Scope outer) {}

  private final Run run;
  private final String source;
  private final Map<String, @Nullable Object> globals = new HashMap<>();

  Interpreter(Run run, String source) {
    this.run = run;
    this.source = source;
    globals.put("invokers", run.candidates().remaining());
    globals.put("invocation", View.INVOCATION);
    globals.put("context", View.CONTEXT);
    globals.put("url", run.candidates().consumer());
  }

  @Nullable Object run(Node script) {
    return evaluate(script, null);
  }

  private @Nullable Object evaluate(Node node, @Nullable Scope scope) {
    try {
      run.budget().charge(1);
      return switch (node.kind()) {
        case NUMBER -> Long.valueOf(node.text());
        case STRING -> node.text();
        case VARIABLE -> variable(node.text(), scope);
        case LIST -> childrenOf(node, scope);
        case CALL -> call(node, scope);
        case METHOD -> method(node.text(), childrenOf(node, scope));
        case LAMBDA -> (Lambda) argument -> apply(node, new Scope(node.text(), argument, scope));
        case ASSIGNMENT -> {
          globals.put(node.text(), childrenOf(node, scope).get(0));
          yield globals.get(node.text());
        }
        case SCRIPT -> {
          List<@Nullable Object> values = childrenOf(node, scope);
          yield values.isEmpty() ? null : values.get(values.size() - 1);
        }
      };
    } catch (RuleException e) {
      // The innermost node gives the error its place.
      throw e.error().line() > 0 ? e : e.at(source, node.offset());
    }
  }

  private List<@Nullable Object> childrenOf(Node node, @Nullable Scope scope) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Node child : node.children()) {
      values.add(evaluate(child, scope));
    }
    return values;
  }

  private @Nullable Object variable(String name, @Nullable Scope scope) {
    for (Scope next = scope; next != null; next = next.outer()) {
      if (next.name().equals(name)) {
        return next.value();
      }
    }
    if (!globals.containsKey(name)) {
      throw failure(name + " is not defined");
    }
    return globals.get(name);
  }

  private @Nullable Object apply(Node lambda, Scope scope) {
    run.budget().enter();
    try {
      return evaluate(lambda.children().get(0), scope);
    } finally {
      run.budget().leave();
    }
  }

  private @Nullable Object call(Node node, @Nullable Scope scope) {
    String name = node.text();
    if (name.equals("if") && node.children().size() == 3) {
      boolean holds = Boolean.TRUE.equals(evaluate(node.children().get(0), scope));
      return evaluate(node.children().get(holds ? 1 : 2), scope);
    }
    Functions functions = new Functions(run, name, childrenOf(node, scope));
    // The review has refused what the policy denies, so a name in the catalog is allowed.
    return run.sandbox().catalog(TinyEngine.LANGUAGE).contains(name)
        ? functions.builtIn()
        : functions.own(variable(name, scope));
  }

  /** A member of a view, or a getter of an argument. No method of Java's can be reached. */
  private @Nullable Object method(String name, List<@Nullable Object> operands) {
    Object receiver = operands.get(0);
    List<@Nullable Object> arguments = operands.subList(1, operands.size());
    View view = View.of(receiver);
    ViewMember member = view == null ? null : view.members().get(name);
    if (receiver != null && member != null && arguments.stream().allMatch(Functions::isScalar)) {
      run.require(member.entry());
      return member.call(run, receiver, arguments);
    }
    if (receiver instanceof ArgumentView argument && Findings.isGetter(name)) {
      return argument.getter(name);
    }
    throw failure("this value has no method " + name + " for these arguments");
  }

  static RuleException failure(String message) {
    return new RuleException(RuleError.Kind.FAILED, message);
  }
}
