package io.routebox.engine.groovy.syntax;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.run.Bounds;
import java.util.IdentityHashMap;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ElvisOperatorExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.BreakStatement;
import org.codehaus.groovy.ast.stmt.CaseStatement;
import org.codehaus.groovy.ast.stmt.CatchStatement;
import org.codehaus.groovy.ast.stmt.ContinueStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.SwitchStatement;
import org.codehaus.groovy.ast.stmt.ThrowStatement;
import org.codehaus.groovy.ast.stmt.TryCatchStatement;
import org.codehaus.groovy.syntax.Types;

/**
 * Bounds from the tree what Groovy's later stages, which nothing can stop, will make of a script.
 * They visit a shared node once for each way to it, and copy some.
 */
final class ExpansionCheck {
  private static final long MAX_NODES = 60_000;

  /** Generating a class takes time in the square of its methods. */
  private static final int MAX_FUNCTIONS = 1000;

  /** A chain such as {@code a || b || c} or {@code else if} may be this many times as deep. */
  private static final int CHAIN_FACTOR = 8;

  private record Size(long nodes, long functions, long exits) {
    Size plus(Size other, long times) {
      return new Size(
          nodes + times * other.nodes,
          functions + times * other.functions,
          exits + times * other.exits);
    }
  }

  private final IdentityHashMap<ASTNode, Size> sizes = new IdentityHashMap<>();
  private final long maxDepth;

  ExpansionCheck(Sandbox sandbox) {
    maxDepth = sandbox.limit(Limit.NESTING_DEPTH);
  }

  void check(ModuleNode module) {
    sizeOf(module, 0);
  }

  private Size sizeOf(ASTNode node, int depth) {
    Size known = sizes.get(node);
    if (known != null) {
      return known;
    }
    if (depth > CHAIN_FACTOR * maxDepth) {
      throw Limit.NESTING_DEPTH.exceeded(maxDepth).at(node.getLineNumber(), node.getColumnNumber());
    }
    Size size =
        new Size(
            1,
            node instanceof MethodNode || node instanceof ClosureExpression ? 1 : 0,
            node instanceof ReturnStatement
                    || node instanceof BreakStatement
                    || node instanceof ContinueStatement
                    || node instanceof CatchStatement
                ? 1
                : 0);
    for (ASTNode child : SyntaxTree.children(node)) {
      size = size.plus(sizeOf(child, depth + 1), 1);
    }
    size = withCopies(node, size);
    if (size.functions() > MAX_FUNCTIONS || size.nodes() > MAX_NODES) {
      throw Bounds.passed(
              size.functions() > MAX_FUNCTIONS
                  ? "more than " + MAX_FUNCTIONS + " methods and closures"
                  : "more code than Groovy compiles in time; nest less, or split it")
          .at(Math.max(1, node.getLineNumber()), node.getColumnNumber());
    }
    sizes.put(node, size);
    return size;
  }

  private static boolean fallsThrough(Statement code) {
    return (code instanceof BlockStatement block && !block.isEmpty())
        ? fallsThrough(block.getStatements().get(block.getStatements().size() - 1))
        : !(code instanceof ReturnStatement
            || code instanceof BreakStatement
            || code instanceof ThrowStatement);
  }

  private Size withCopies(ASTNode node, Size size) {
    // The check of final variables goes through a case's code once for each case that falls through
    // to it, and through a try block twice.
    if (node instanceof SwitchStatement choice) {
      Size visits = size;
      long fallen = 0;
      for (CaseStatement branch : choice.getCaseStatements()) {
        visits = visits.plus(new Size(sizeOf(branch.getCode(), 0).nodes(), 0, 0), fallen);
        fallen = fallsThrough(branch.getCode()) ? fallen + 1 : 0;
      }
      return visits.plus(new Size(sizeOf(choice.getDefaultStatement(), 0).nodes(), 0, 0), fallen);
    }
    if (node instanceof TryCatchStatement attempt && attempt.getFinallyStatement().isEmpty()) {
      return size.plus(new Size(size.nodes(), 0, 0), 1);
    }
    // A finally block goes to each way out, and the last statements of a function become such ways.
    if (node instanceof TryCatchStatement attempt && !attempt.getFinallyStatement().isEmpty()) {
      return size.plus(new Size(size.nodes(), 0, 0), 1)
          .plus(
              sizeOf(attempt.getFinallyStatement(), 0),
              3
                  + size.exits()
                  + SyntaxTree.all(attempt.getTryStatement())
                          .filter(ExpressionStatement.class::isInstance)
                          .count()
                      / 2);
    }
    // The left side of ?: is both the test and a result.
    if (node instanceof ElvisOperatorExpression elvis) {
      return size.plus(sizeOf(elvis.getTrueExpression(), 0), 1);
    }
    // What is updated is both read and written.
    if (node instanceof BinaryExpression binary
        && (binary.getOperation().getType() != Types.ASSIGN
            || (binary.getLeftExpression() instanceof BinaryExpression item && item.isSafe()))
        && SyntaxTree.isAssignment(binary)) {
      return size.plus(sizeOf(binary.getLeftExpression(), 0), 2);
    }
    if (node instanceof PostfixExpression || node instanceof PrefixExpression) {
      return size.plus(size, 1);
    }
    Parameter[] parameters =
        node instanceof MethodNode method
            ? method.getParameters()
            : node instanceof ClosureExpression closure ? closure.getParameters() : null;
    // Each default makes another method, which has all the parameters and defaults.
    long defaults =
        parameters == null
            ? 0
            : Stream.of(parameters).filter(Parameter::hasInitialExpression).count();
    Size copies = size.plus(new Size(0, 1, 0), defaults);
    for (Parameter parameter : defaults == 0 ? Parameter.EMPTY_ARRAY : requireNonNull(parameters)) {
      copies = copies.plus(sizeOf(parameter, 0), defaults);
    }
    return copies;
  }
}
