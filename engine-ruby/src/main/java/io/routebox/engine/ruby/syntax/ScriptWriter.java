package io.routebox.engine.ruby.syntax;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.internal.lift.Code;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.ruby.library.Language;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jruby.ast.AndNode;
import org.jruby.ast.ArgsNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.BeginNode;
import org.jruby.ast.BlockNode;
import org.jruby.ast.BreakNode;
import org.jruby.ast.CaseNode;
import org.jruby.ast.DefsNode;
import org.jruby.ast.EnsureNode;
import org.jruby.ast.ForNode;
import org.jruby.ast.IfNode;
import org.jruby.ast.LocalAsgnNode;
import org.jruby.ast.MethodDefNode;
import org.jruby.ast.NextNode;
import org.jruby.ast.NilImplicitNode;
import org.jruby.ast.Node;
import org.jruby.ast.OrNode;
import org.jruby.ast.RescueBodyNode;
import org.jruby.ast.RescueNode;
import org.jruby.ast.RetryNode;
import org.jruby.ast.ReturnNode;
import org.jruby.ast.RootNode;
import org.jruby.ast.SelfNode;
import org.jruby.ast.SplatNode;
import org.jruby.ast.UntilNode;
import org.jruby.ast.WhenNode;
import org.jruby.ast.WhenOneArgNode;
import org.jruby.ast.WhileNode;
import org.jruby.ast.ZArrayNode;
import org.jspecify.annotations.Nullable;

/**
 * Ruby's first layer. The technique is source-to-source instrumentation: the script is written anew
 * from JRuby's syntax tree, as the methods of one class. In outline:
 *
 * <pre>
 * while n &lt; max do n = n + 1 end
 *
 * while (__at(1); __step; v_n &lt; v_max) do (__at(1); v_n = v_n + 1) end
 * </pre>
 *
 * <p>{@code __step} charges the budget, and {@code __at} notes the line for errors. Variables get a
 * prefix, so no script can name these hooks. Nothing of the source is copied: each node that is
 * allowed is written anew, and a node that no writer knows is refused.
 */
public final class ScriptWriter {
  /** A link in a chain of calls, operators or elsifs counts as this share of a level. */
  private static final int LINKS_PER_LEVEL = 5;

  /** JRuby copies an ensure clause to every way out of it. */
  private static final long MAX_ENSURE_COPIES = 500_000;

  private static final int MAX_GROWTH = 100;

  private final Sandbox sandbox;
  private final NameCheck names;
  private final Plan plan;
  private final Runnable checkBudget;
  private final ValueWriter values;
  private final CallWriter calls;
  private final VariableWriter variables;
  private long depth;
  private long nodes;
  private long jumps;
  private long ensured;
  private boolean inEnsure;
  private int loops;

  public ScriptWriter(Sandbox sandbox, NameCheck names, Plan plan, Runnable checkBudget) {
    this.plan = plan;
    this.sandbox = sandbox;
    this.names = names;
    this.checkBudget = checkBudget;
    values = new ValueWriter(this, names);
    calls = new CallWriter(this, names);
    variables = new VariableWriter(this, names);
  }

  Plan plan() {
    return plan;
  }

  /** The name under which a node that defines or calls a function is written. */
  String written(Node node, String function) {
    return plan.renames(node) ? "n_" + function : names.written(function);
  }

  CallWriter calls() {
    return calls;
  }

  VariableWriter variables() {
    return variables;
  }

  ValueWriter values() {
    return values;
  }

  public String write(RootNode root) {
    List<Node> statements = statementsOf(root.getBodyNode());
    StringBuilder methods = new StringBuilder();
    StringBuilder main = new StringBuilder(variables.declare(root.getStaticScope(), Set.of()));
    ArgsNode route = null;
    String callee = names.written("route");
    for (Node statement : statements) {
      if (statement instanceof MethodDefNode method
          && !(method instanceof DefsNode own && !(own.getReceiverNode() instanceof SelfNode))) {
        methods.append(method(method));
        main.append("nil\n");
        route = NameCheck.text(method.getName()).equals("route") ? method.getArgsNode() : route;
      } else {
        main.append(body(statement)).append('\n');
        if (statement instanceof LocalAsgnNode local
            && NameCheck.text(local.getName()).equals("route")
            && CallWriter.functionIn(local.getValueNode()) != null) {
          route = requireNonNull(CallWriter.functionIn(local.getValueNode())).getArgsNode();
          callee = "v_route.call";
        }
      }
    }
    Node last = statements.isEmpty() ? root : statements.get(statements.size() - 1);
    if (route != null
        && (last instanceof MethodDefNode
            || (last instanceof AssignableNode assigned && !calls.callsRoute(assigned)))) {
      main.append(callee)
          .append(
              View.bind(VariableWriter.positionalNames(route)).stream()
                  .map(name -> name + "()")
                  .collect(Collectors.joining(", ", "(", ")")));
    }
    noteEmptyResult(last);
    if (ensured * (2 + jumps) > MAX_ENSURE_COPIES) {
      throw new RuleException(RuleError.Kind.LIMIT, "the rule has too much code in ensure clauses");
    }
    return methods + "def " + Language.MAIN + "\n" + main + "\nend\n";
  }

  private String method(MethodDefNode method) {
    names.syntax(method);
    noteEmptyResult(method.getBodyNode());
    String name = names.identifier(method, NameCheck.text(method.getName()));
    return "def "
        + written(method, name)
        + variables.function(
            method.getArgsNode(), method.getScope(), false, () -> body(method.getBodyNode()))
        + "\nend\n";
  }

  private static List<Node> statementsOf(@Nullable Node body) {
    return body == null || body instanceof NilImplicitNode
        ? List.of()
        : body instanceof BlockNode block ? List.of(block.children()) : List.of(body);
  }

  private void noteEmptyResult(@Nullable Node body) {
    List<Node> statements = statementsOf(body);
    Node last = statements.isEmpty() ? null : statements.get(statements.size() - 1);
    if (last instanceof ZArrayNode) {
      names.findings().yieldsNobody();
    }
    if (last instanceof IfNode choice
        && (choice.getThenBody() instanceof ZArrayNode
            || choice.getElseBody() instanceof ZArrayNode)) {
      names.findings().yieldsNobody();
    }
  }

  /** Statements, each of which first says where it is, and so lets the budget stop the run. */
  String body(@Nullable Node body) {
    return statementsOf(body).stream()
        .map(
            statement ->
                "__at(" + (Math.max(0, statement.getLine()) + 1) + "); " + expression(statement))
        .collect(Collectors.joining("\n", "(", ")"));
  }

  /** The body of a loop or a block, where {@code break} and {@code next} have a meaning. */
  String repeated(@Nullable Node body) {
    loops++;
    String text = body(body);
    loops--;
    return text;
  }

  /** Text that can stand wherever a value can. */
  String expression(@Nullable Node node) {
    return nested(node, LINKS_PER_LEVEL);
  }

  /** As {@link #expression}, for a node that only continues a chain. */
  String link(@Nullable Node node) {
    return nested(node, 1);
  }

  private String nested(@Nullable Node node, int weight) {
    Code code = node == null ? null : plan.take(node);
    return code == null ? original(node, weight) : write(code);
  }

  String write(Code code) {
    return code instanceof Code.Request request
        ? request.operands().stream()
            .map(operand -> ", " + write(operand))
            .collect(Collectors.joining("", "__request(" + request.site(), ")"))
        : original((Node) ((Code.Original) code).node(), 1);
  }

  private String original(@Nullable Node node, int weight) {
    if (node == null || node instanceof NilImplicitNode) {
      return "nil";
    }
    checkBudget.run();
    depth += weight;
    if (depth > sandbox.limit(Limit.NESTING_DEPTH) * LINKS_PER_LEVEL
        || ++nodes > sandbox.limit(Limit.SOURCE_BYTES) * MAX_GROWTH) {
      throw names.at(Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH)), node, "");
    }
    names.syntax(node);
    String path = names.pathOf(node);
    String text = path != null ? names.constant(node, path) : flow(node);
    text = text != null ? text : values.write(node);
    text = text != null ? text : calls.write(node);
    text = text != null ? text : variables.write(node);
    depth -= weight;
    if (text != null) {
      return "(" + text + ")";
    }
    // A type outside the catalog has been noted above.
    boolean listed =
        sandbox.catalog(Language.NAME).contains("syntax." + node.getClass().getSimpleName());
    return !listed
        ? "nil"
        : names.deny(
            node,
            node instanceof MethodDefNode
                ? "a def that is not at the top of the script"
                : node.getClass().getSimpleName() + " in this place");
  }

  private @Nullable String flow(Node node) {
    if (node instanceof BlockNode) {
      return body(node);
    }
    if (node instanceof BeginNode begin) {
      return body(begin.getBodyNode());
    }
    if (node instanceof AndNode and) {
      return link(and.getFirstNode()) + " && " + link(and.getSecondNode());
    }
    if (node instanceof OrNode or) {
      return link(or.getFirstNode()) + " || " + link(or.getSecondNode());
    }
    if (node instanceof IfNode choice) {
      return "if "
          + expression(choice.getCondition())
          + " then "
          + body(choice.getThenBody())
          + " else "
          + (choice.getElseBody() instanceof IfNode
              ? link(choice.getElseBody())
              : body(choice.getElseBody()))
          + " end";
    }
    if (node instanceof CaseNode choice) {
      return choice(choice);
    }
    if (node instanceof WhileNode loop) {
      return loop("while", loop.getConditionNode(), loop.getBodyNode(), loop.evaluateAtStart());
    }
    if (node instanceof UntilNode loop) {
      return loop("until", loop.getConditionNode(), loop.getBodyNode(), loop.evaluateAtStart());
    }
    if (node instanceof ForNode loop) {
      return "for "
          + variables.targets(loop.getVarNode())
          + " in "
          + expression(loop.getIterNode())
          + " do __step; "
          + repeated(loop.getBodyNode())
          + " end";
    }
    if (node instanceof ReturnNode jump) {
      noteEmptyResult(jump.getValueNode());
      return jump("return", jump.getValueNode());
    }
    if ((node instanceof BreakNode || node instanceof NextNode) && loops == 0) {
      throw names.at(
          new RuleException(RuleError.Kind.SYNTAX, "break and next need a loop or a block"),
          node,
          "");
    }
    if (node instanceof BreakNode jump) {
      return jump("break", jump.getValueNode());
    }
    if (node instanceof NextNode jump) {
      return jump("next", jump.getValueNode());
    }
    if (node instanceof RetryNode) {
      return "retry if true";
    }
    if (node instanceof RescueNode rescue) {
      return rescue(rescue);
    }
    return node instanceof EnsureNode ensure ? ensure(ensure) : null;
  }

  private String jump(String word, @Nullable Node value) {
    jumps++;
    // Without the condition, the parser would refuse it where a value is expected.
    return word + " " + expression(value) + " if true";
  }

  private String loop(String word, Node condition, Node body, boolean testsFirst) {
    loops++;
    String test =
        word + " (__at(" + (condition.getLine() + 1) + "); __step; " + expression(condition) + ")";
    loops--;
    return testsFirst
        ? test + " do " + repeated(body) + " end"
        : "begin " + repeated(body) + " end " + test;
  }

  /**
   * JRuby copies a body for each value of its {@code when}. So the tests only yield a number, which
   * picks the body.
   */
  private String choice(CaseNode choice) {
    StringBuilder tests =
        new StringBuilder(
            "case " + (choice.getCaseNode() == null ? "" : expression(choice.getCaseNode())));
    StringBuilder bodies = new StringBuilder();
    List<WhenNode> branches =
        Stream.of(choice.getCases().children()).map(WhenNode.class::cast).toList();
    for (int i = 0, number = 0; i < branches.size(); i++) {
      WhenNode branch = branches.get(i);
      names.syntax(branch);
      Node test = branch.getExpressionNodes();
      tests
          .append("\nwhen ")
          .append(
              branch instanceof WhenOneArgNode && !(test instanceof SplatNode)
                  ? expression(test)
                  : calls.arguments(test))
          .append(" then ")
          .append(number);
      // The parser makes a branch of each value after one "when", and they share their body.
      if (i + 1 == branches.size()
          || !same(branches.get(i + 1).getBodyNode(), branch.getBodyNode())) {
        bodies
            .append("\nwhen ")
            .append(number++)
            .append(" then ")
            .append(body(branch.getBodyNode()));
      }
    }
    return "case ("
        + tests
        + "\nelse -1 end)"
        + bodies
        + "\nelse "
        + body(choice.getElseNode())
        + " end";
  }

  @SuppressWarnings("ReferenceEquality") // Equal literals on different lines are different bodies.
  private static boolean same(Node one, Node other) {
    return one == other;
  }

  private String rescue(RescueNode rescue) {
    StringBuilder out = new StringBuilder("begin " + body(rescue.getBodyNode()));
    for (RescueBodyNode clause = rescue.getRescueNode();
        clause != null;
        clause = clause.getOptRescueNode()) {
      names.syntax(clause);
      out.append("\nrescue ")
          .append(calls.arguments(clause.getExceptionNodes()))
          .append("\n__rescued; ")
          .append(body(clause.getBodyNode()));
    }
    return out
        + (rescue.getElseNode() == null ? "" : "\nelse " + body(rescue.getElseNode()))
        + "\nend";
  }

  private String ensure(EnsureNode ensure) {
    if (inEnsure) {
      return names.deny(ensure, "an ensure clause inside another");
    }
    String body = body(ensure.getBodyNode());
    inEnsure = true;
    String last = body(ensure.getEnsureNode());
    inEnsure = false;
    ensured += last.length();
    return "begin " + body + "\nensure " + last + "\nend";
  }
}
