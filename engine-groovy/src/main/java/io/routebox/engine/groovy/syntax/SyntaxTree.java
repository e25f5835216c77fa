package io.routebox.engine.groovy.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.ImportNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.ArrayExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.AssertStatement;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.CaseStatement;
import org.codehaus.groovy.ast.stmt.CatchStatement;
import org.codehaus.groovy.ast.stmt.DoWhileStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ForStatement;
import org.codehaus.groovy.ast.stmt.IfStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.ast.stmt.SwitchStatement;
import org.codehaus.groovy.ast.stmt.ThrowStatement;
import org.codehaus.groovy.ast.stmt.TryCatchStatement;
import org.codehaus.groovy.ast.stmt.WhileStatement;
import org.jspecify.annotations.Nullable;

/** Walks every node of a script. Groovy's own visitors pass over parameters and their defaults. */
final class SyntaxTree {
  private static final boolean HAS_INDEX_VARIABLES =
      Stream.of(ForStatement.class.getMethods())
          .anyMatch(method -> method.getName().equals("getIndexVariable"));

  private static final Pattern READING =
      Pattern.compile(
          "[-+*/%&|^<>]|\\??\\[|\\*\\*|<<|>>>?|[<>=!]=|[=!]==|<=>|&&|\\|\\||==>|==?~|!?in|!?instanceof");

  private SyntaxTree() {}

  /** Visits a node and then, if the visitor returns true, what is inside it. */
  static void walk(ASTNode node, Predicate<ASTNode> visitor) {
    if (visitor.test(node)) {
      for (ASTNode child : children(node)) {
        walk(child, visitor);
      }
    }
  }

  static Stream<ASTNode> all(ASTNode root) {
    List<ASTNode> nodes = new ArrayList<>();
    walk(root, nodes::add);
    return nodes.stream();
  }

  static List<ASTNode> children(ASTNode node) {
    if (node instanceof ModuleNode module) {
      return of(
          module.getPackage(),
          module.getImports(),
          module.getStarImports(),
          module.getStaticImports().values(),
          module.getStaticStarImports().values(),
          module.getMethods(),
          module.getStatementBlock());
    }
    if (node instanceof MethodNode method) {
      return of(method.getParameters(), method.getCode());
    }
    if (node instanceof ClosureExpression closure) {
      return of(closure.getParameters(), closure.getCode());
    }
    if (node instanceof Parameter parameter) {
      return of(parameter.getInitialExpression());
    }
    if (node instanceof Expression expression) {
      return operands(expression);
    }
    if (node instanceof BlockStatement block) {
      return of(block.getStatements());
    }
    if (node instanceof ExpressionStatement statement) {
      return of(statement.getExpression());
    }
    if (node instanceof ReturnStatement statement) {
      return of(statement.getExpression());
    }
    if (node instanceof ThrowStatement statement) {
      return of(statement.getExpression());
    }
    if (node instanceof AssertStatement statement) {
      return of(statement.getBooleanExpression(), statement.getMessageExpression());
    }
    if (node instanceof IfStatement branch) {
      return of(branch.getBooleanExpression(), branch.getIfBlock(), branch.getElseBlock());
    }
    if (node instanceof WhileStatement loop) {
      return of(loop.getBooleanExpression(), loop.getLoopBlock());
    }
    if (node instanceof DoWhileStatement loop) {
      return of(loop.getLoopBlock(), loop.getBooleanExpression());
    }
    if (node instanceof ForStatement loop) {
      return of(variablesOf(loop), loop.getCollectionExpression(), loop.getLoopBlock());
    }
    if (node instanceof SwitchStatement choice) {
      return of(choice.getExpression(), choice.getCaseStatements(), choice.getDefaultStatement());
    }
    if (node instanceof CaseStatement choice) {
      return of(choice.getExpression(), choice.getCode());
    }
    if (node instanceof TryCatchStatement attempt) {
      return of(
          attempt.getResourceStatements(),
          attempt.getTryStatement(),
          attempt.getCatchStatements(),
          attempt.getFinallyStatement());
    }
    return node instanceof CatchStatement handler
        ? of(handler.getVariable(), handler.getCode())
        : List.of();
  }

  /** Groovy 4, which Spring Boot 3 brings, has no index variable, and a dummy in a C-style loop. */
  @SuppressWarnings({"deprecation", "ReferenceEquality"})
  static List<ASTNode> variablesOf(ForStatement loop) {
    return HAS_INDEX_VARIABLES
        ? of(loop.getIndexVariable(), loop.getValueVariable())
        : of(loop.getVariable() == ForStatement.FOR_LOOP_DUMMY ? null : loop.getVariable());
  }

  private static List<ASTNode> operands(Expression expression) {
    List<ASTNode> operands = new ArrayList<>();
    // A transformer that changes nothing is shown each operand. The copy that results is dropped.
    expression.transformExpression(
        operand -> {
          if (operand != null) {
            operands.add(operand);
          }
          return operand;
        });
    return operands;
  }

  private static List<ASTNode> of(@Nullable Object... parts) {
    List<ASTNode> nodes = new ArrayList<>();
    for (Object part : parts) {
      Collection<?> items =
          part instanceof Collection<?> many
              ? many
              : part instanceof Object[] many ? Arrays.asList(many) : Collections.singleton(part);
      items.stream().filter(Objects::nonNull).forEach(item -> nodes.add((ASTNode) item));
    }
    return nodes;
  }

  /** The type that a node names, if it names one. */
  static @Nullable ClassNode typeNamedBy(ASTNode node) {
    if (node instanceof MethodNode method) {
      return method.getReturnType();
    }
    if (node instanceof Parameter parameter) {
      return parameter.getOriginType();
    }
    if (node instanceof ImportNode imported) {
      return imported.getType();
    }
    if (node instanceof VariableExpression variable) {
      return variable.getOriginType();
    }
    boolean names =
        node instanceof CastExpression
            || node instanceof ClassExpression
            || node instanceof ConstructorCallExpression
            || node instanceof ArrayExpression;
    return names && !(node instanceof DeclarationExpression) ? ((Expression) node).getType() : null;
  }

  static boolean hasImplicitIt(ClosureExpression closure) {
    return closure.getParameters() != null && !closure.isParameterSpecified();
  }

  /**
   * Whether an operator may assign: all may but those that are known not to. Groovy's own test
   * misses {@code %=}.
   */
  static boolean isAssignment(BinaryExpression binary) {
    return !READING.matcher(binary.getOperation().getText()).matches();
  }
}
