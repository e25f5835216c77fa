package io.routebox.engine.groovy.syntax;

import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.block;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callThisX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.returnS;
import static org.codehaus.groovy.ast.tools.GeneralUtils.varX;

import io.routebox.engine.View;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.AssertStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ForStatement;
import org.codehaus.groovy.ast.stmt.IfStatement;
import org.codehaus.groovy.ast.stmt.LoopingStatement;
import org.codehaus.groovy.ast.stmt.Statement;

/**
 * Readies a parsed script for the compiler: calls a lone {@code route}, adds braces, and erases
 * type arguments.
 */
public final class Normalization {
  private static final String ROUTE = "route";
  private final Positions positions;
  private final Set<ASTNode> encoded = Collections.newSetFromMap(new IdentityHashMap<>());

  public Normalization(Positions positions) {
    this.positions = positions;
  }

  public void normalize(ModuleNode module) {

    callLoneRoute(module);
    SyntaxTree.all(module).forEach(Normalization::addBraces);
    SyntaxTree.all(module)
        .forEach(
            node -> {
              encodePlace(node);
              ClassNode type = SyntaxTree.typeNamedBy(node);
              // The views that stand for Invoker<T> and its kin take no type arguments.
              for (; type != null && !type.isResolved(); type = type.getComponentType()) {
                encodePlace(type);
                type.setGenericsTypes(null);
                type.setUsingGenerics(false);
              }
            });
  }

  /** A class file keeps lines and no columns, so each node's line becomes a code for both. */
  private void encodePlace(ASTNode node) {
    if (node.getLineNumber() > 0 && encoded.add(node)) {
      node.setLineNumber(
          positions.codeOf(positions.offsetOf(node.getLineNumber(), node.getColumnNumber())));
      node.setLastLineNumber(node.getLineNumber());
    }
  }

  /** Later stages replace a statement in its block, so each needs one. */
  private static void addBraces(ASTNode node) {
    if (node instanceof IfStatement branch) {
      branch.setIfBlock(inBraces(branch.getIfBlock()));
      branch.setElseBlock(inBraces(branch.getElseBlock()));
    } else if (node instanceof LoopingStatement loop) {
      loop.setLoopBlock(inBraces(loop.getLoopBlock()));
    }
  }

  private static Statement inBraces(Statement body) {
    return body instanceof AssertStatement || body instanceof ForStatement ? block(body) : body;
  }

  private static void callLoneRoute(ModuleNode module) {
    List<ASTNode> others = new ArrayList<>();
    Parameter[] parameters = null;
    for (MethodNode method : module.getMethods()) {
      if (method.getName().equals(ROUTE)) {
        parameters = method.getParameters();
      } else {
        others.add(method);
      }
    }
    for (Statement statement : module.getStatementBlock().getStatements()) {
      if (statement instanceof ExpressionStatement line
          && line.getExpression() instanceof BinaryExpression binary
          && isRoute(binary.getLeftExpression())
          && binary.getRightExpression() instanceof ClosureExpression closure) {
        parameters =
            closure.getParameters() == null
                ? Parameter.EMPTY_ARRAY
                : closure.isParameterSpecified()
                    ? closure.getParameters()
                    : new Parameter[] {new Parameter(closure.getType(), "it")};
      } else {
        others.add(statement);
      }
    }
    if (parameters != null
        && others.stream().flatMap(SyntaxTree::all).noneMatch(Normalization::isRoute)) {
      List<Expression> bound =
          View.bind(Stream.of(parameters).map(Parameter::getName).toList()).stream()
              .<Expression>map(name -> varX(name))
              .toList();
      module.getStatementBlock().addStatement(returnS(callThisX(ROUTE, args(bound))));
    }
  }

  private static boolean isRoute(ASTNode node) {
    Expression name =
        node instanceof org.codehaus.groovy.ast.expr.MethodCallExpression call
            ? call.getMethod()
            : node instanceof org.codehaus.groovy.ast.expr.MethodPointerExpression pointer
                ? pointer.getMethodName()
                : null;
    return name instanceof ConstantExpression constant
        ? ROUTE.equals(constant.getValue())
        : node instanceof VariableExpression variable && variable.getName().equals(ROUTE);
  }
}
