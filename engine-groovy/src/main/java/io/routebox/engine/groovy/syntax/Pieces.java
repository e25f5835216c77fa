package io.routebox.engine.groovy.syntax;

import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.Piece;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.DynamicVariable;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.Variable;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.AttributeExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.BooleanExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.ElvisOperatorExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.GStringExpression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MapEntryExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.MethodPointerExpression;
import org.codehaus.groovy.ast.expr.NotExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.RangeExpression;
import org.codehaus.groovy.ast.expr.SpreadExpression;
import org.codehaus.groovy.ast.expr.TernaryExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.UnaryMinusExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.CaseStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.SwitchStatement;
import org.codehaus.groovy.syntax.Types;
import org.jspecify.annotations.Nullable;

/** Translates a script, whose names are resolved, for the finder of derived reads. */
public final class Pieces {
  /**
   * What lets code reach a script's undeclared variables in other ways than by name, or hide them.
   */
  private static final Set<String> INDIRECT = Set.of("with", "tap", Language.FIELD);

  private static final Pattern OPERATORS =
      Pattern.compile(
          "[-+*/%&|^<>\\[]|\\?\\[|\\*\\*|<<|>>>?|[<>=!]=|<=>|&&|\\|\\||==?~|!?in|!?instanceof");

  private final ModuleNode module;
  private final Positions positions;
  private final boolean plainNames;

  public Pieces(ModuleNode module, Positions positions) {
    this.module = module;
    this.positions = positions;
    this.plainNames = SyntaxTree.all(module).noneMatch(Pieces::isIndirect);
  }

  private static boolean isIndirect(ASTNode node) {
    return node instanceof MethodPointerExpression
        || (node instanceof MethodNode method
            && method.getName().matches("(get|is)(Invocation|Context|RpcContext|Routing)"))
        || (node instanceof MethodCallExpression call
            && (call.getMethodAsString() == null || INDIRECT.contains(call.getMethodAsString())))
        || (node instanceof PropertyExpression property
            && property.getObjectExpression() instanceof VariableExpression owner
            && owner.isThisExpression());
  }

  public Piece script() {
    List<Piece> parts = new ArrayList<>(all(module.getMethods()));
    parts.add(piece(module.getStatementBlock()));
    return Piece.other(module, parts);
  }

  private List<Piece> all(List<? extends ASTNode> nodes) {
    return nodes.stream().map(this::piece).toList();
  }

  private Piece other(ASTNode node) {
    return Piece.other(node, all(SyntaxTree.children(node)));
  }

  private int offsetOf(ASTNode node) {
    return positions.offsetOfCode(node.getLineNumber());
  }

  private Piece operation(Expression node, String name, List<? extends ASTNode> operands) {
    return operands.stream()
            .anyMatch(
                operand ->
                    operand instanceof SpreadExpression || operand instanceof MapEntryExpression)
        ? Piece.other(node, all(operands))
        : Piece.operation(node, offsetOf(node), name, all(operands));
  }

  private Piece piece(ASTNode node) {
    if (node instanceof Expression expression) {
      return expression(expression);
    }
    if (node instanceof BlockStatement block) {
      List<Statement> statements = block.getStatements();
      // The last statement gives a block its value.
      return Piece.block(
          block,
          IntStream.range(0, statements.size())
              .mapToObj(
                  i ->
                      i + 1 < statements.size()
                              && !(statements.get(i + 1)
                                  instanceof org.codehaus.groovy.ast.stmt.BreakStatement)
                          ? statement(block, statements.get(i))
                          : piece(statements.get(i)))
              .toList());
    }
    if (node instanceof SwitchStatement choice) {
      List<Piece> parts =
          new ArrayList<>(
              List.of(
                  Piece.subject(
                      piece(choice.getExpression()),
                      choice.getCaseStatements().stream().map(this::choiceOf).toList())));
      choice.getCaseStatements().forEach(branch -> parts.add(piece(branch.getCode())));
      parts.add(piece(choice.getDefaultStatement()));
      return Piece.other(choice, parts);
    }
    if (node instanceof Parameter parameter) {
      // The compiler copies a default to other places.
      return parameter.hasInitialExpression()
          ? untouchable(parameter)
          : Piece.parameter(parameter, parameter.getName());
    }
    return other(node);
  }

  private Piece untouchable(ASTNode node) {
    return Piece.other(
        node,
        SyntaxTree.all(node)
            .filter(Variable.class::isInstance)
            .map(name -> Piece.assignment(name, ((Variable) name).getName()))
            .toList());
  }

  private Piece choiceOf(CaseStatement branch) {
    return piece(branch.getExpression());
  }

  @SuppressWarnings("ReferenceEquality")
  private Piece statement(BlockStatement block, Statement statement) {
    if (statement instanceof ExpressionStatement line
        && line.getExpression() instanceof BinaryExpression binary
        && binary.getOperation().getType() == Types.ASSIGN
        && binary.getLeftExpression() instanceof VariableExpression variable
        && !(binary.getRightExpression() instanceof EmptyExpression)
        && (binary instanceof DeclarationExpression
            || (plainNames
                && isUndeclared(variable)
                && block == module.getStatementBlock()
                && module.getMethods().stream()
                    .noneMatch(
                        method ->
                            method
                                .getName()
                                .matches(
                                    "(?i)(get|is|set)" + Pattern.quote(variable.getName())))))) {
      Expression value = binary.getRightExpression();
      String type =
          binary instanceof DeclarationExpression ? nameOf(variable.getOriginType()) : "Object";
      if (type.equals("Object[]") && !(value instanceof ListExpression)) {
        // This cast reads the items of a list, so it has to come before the mark that ends its
        // site.
        Expression cast = new CastExpression(variable.getOriginType(), value);
        cast.setSourcePosition(value);
        binary.setRightExpression(cast);
        return Piece.declaration(statement, identityOf(variable), piece(cast));
      }
      // The cast that follows has no node, so marks for it go around the value.
      Piece typed =
          type.equals("Object")
              ? piece(value)
              : Piece.operation(value, offsetOf(value), "(" + type + ")", List.of(piece(value)));
      return Piece.declaration(statement, identityOf(variable), typed);
    }
    return piece(statement);
  }

  private static String nameOf(ClassNode type) {
    return type.isArray()
        ? nameOf(type.getComponentType()) + "[]"
        : type.getName()
            .replaceFirst(
                "^(java|org\\.apache\\.dubbo|io\\.routebox\\.engine)(\\.[a-z]+)*\\.(?=[A-Z])", "");
  }

  private static boolean isUndeclared(VariableExpression variable) {
    return variable.getAccessedVariable() == null
        || variable.getAccessedVariable() instanceof DynamicVariable;
  }

  /** Variables of one name count as one. That only finds fewer that are declared once. */
  private static Object identityOf(VariableExpression variable) {
    return variable.getName();
  }

  private Piece variable(VariableExpression variable) {
    String name = variable.getName();
    if (variable.isThisExpression() || variable.isSuperExpression()) {
      return Piece.other(variable, List.of());
    }
    Piece use = Piece.variable(variable, offsetOf(variable), name, identityOf(variable));
    if (!isUndeclared(variable)
        || (plainNames
            && (View.BINDINGS.contains(name)
                || name.equals("RpcContext")
                || isAssignedAtTop(name)))) {
      return use;
    }
    return Piece.other(variable, List.of(Piece.assignment(variable, name)));
  }

  private boolean isAssignedAtTop(String name) {
    return module.getStatementBlock().getStatements().stream()
        .anyMatch(
            statement ->
                statement instanceof ExpressionStatement line
                    && line.getExpression() instanceof BinaryExpression binary
                    && !(binary instanceof DeclarationExpression)
                    && binary.getOperation().getType() == Types.ASSIGN
                    && binary.getLeftExpression() instanceof VariableExpression variable
                    && variable.getName().equals(name));
  }

  private Piece expression(Expression node) {
    if (node instanceof ClosureExpression closure) {
      return Piece.other(closure, List.of(Piece.parameter(closure, "it"), other(closure)));
    }
    if (node instanceof ConstantExpression constant) {
      return Piece.literal(node, Values.ofJava(Dialect.GROOVY, constant.getValue()));
    }
    if (node instanceof VariableExpression variable) {
      return variable(variable);
    }
    if (node instanceof ClassExpression) {
      return Piece.literal(
          node,
          node.getType().getName().equals(View.class.getName())
              ? View.CONTEXT
              : Values.Special.DECLINED);
    }
    if (node instanceof NotExpression not) {
      return Piece.operation(
          node, offsetOf(node), "!", List.of(Piece.test(piece(not.getExpression()))));
    }
    if (node instanceof BooleanExpression test) {
      return Piece.test(piece(test.getExpression()));
    }
    if (node instanceof ElvisOperatorExpression elvis) {
      return operation(node, "?:", List.of(elvis.getTrueExpression(), elvis.getFalseExpression()));
    }
    if (node instanceof TernaryExpression choice) {
      return operation(
          node,
          "?",
          List.of(
              choice.getBooleanExpression(),
              choice.getTrueExpression(),
              choice.getFalseExpression()));
    }
    if (node instanceof BinaryExpression binary) {
      return binary(binary);
    }
    if (node instanceof PostfixExpression || node instanceof PrefixExpression) {
      return Piece.other(node, List.of(target((Expression) SyntaxTree.children(node).get(0))));
    }
    if (node instanceof UnaryMinusExpression minus) {
      return operation(node, "-", List.of(minus.getExpression()));
    }
    if (node instanceof CastExpression cast) {
      return operation(
          node,
          cast.isCoerce() ? "as " + nameOf(cast.getType()) : "(" + nameOf(cast.getType()) + ")",
          List.of(cast.getExpression()));
    }
    if (node instanceof RangeExpression range && !range.isExclusiveLeft()) {
      return operation(
          node, range.isExclusiveRight() ? "..<" : "..", List.of(range.getFrom(), range.getTo()));
    }
    if (node instanceof ListExpression list && !list.isWrapped()) {
      return operation(node, "list", list.getExpressions());
    }
    if (node instanceof GStringExpression text
        && text.getStrings().size() == text.getValues().size() + 1) {
      return operation(
          node,
          "template",
          IntStream.range(0, 2 * text.getValues().size() + 1)
              .mapToObj(i -> i % 2 == 0 ? text.getStrings().get(i / 2) : text.getValue(i / 2))
              .toList());
    }
    return member(node);
  }

  private Piece binary(BinaryExpression node) {
    String operator = node.getOperation().getText();
    Expression left = node.getLeftExpression();
    Expression right = node.getRightExpression();
    if (operator.matches("(|[-+*/&|^?]|\\*\\*|<<|>>>?|%)=")) {
      return Piece.other(node, List.of(target(left), piece(right)));
    }
    if (!OPERATORS.matcher(operator).matches() || right instanceof DeclarationExpression) {
      return Piece.unknown(node);
    }
    if (operator.equals("&&") || operator.equals("||")) {
      return Piece.operation(
          node,
          offsetOf(node),
          operator,
          List.of(Piece.test(piece(left)), Piece.test(piece(right))));
    }
    if (operator.equals("instanceof")) {
      String type = nameOf(right.getType());
      return type.matches("String|Integer|Long|Number")
          ? Piece.operation(
              node,
              offsetOf(node),
              operator,
              List.of(
                  piece(left), Piece.literal(right, type.replace("Number", "Integer Long Double"))))
          : other(node);
    }
    if (node.getOperation().getType() != Types.LEFT_SQUARE_BRACKET) {
      return operation(node, operator, List.of(left, right));
    }
    return right instanceof ListExpression || right instanceof SpreadExpression
        ? other(node)
        : node.isSafe()
            ? Piece.safeOperation(node, offsetOf(node), "[]", all(List.of(left, right)))
            : operation(node, "[]", List.of(left, right));
  }

  /** What is assigned to. No mark can go around it, but only around what it is found by. */
  private Piece target(Expression node) {
    if (node instanceof VariableExpression variable) {
      return Piece.other(node, List.of(Piece.assignment(node, identityOf(variable))));
    }
    return node instanceof TupleExpression names
        ? Piece.other(node, names.getExpressions().stream().map(this::target).toList())
        : other(node);
  }

  private Piece member(Expression node) {
    if (node instanceof ConstructorCallExpression call
        && call.getArguments() instanceof ArgumentListExpression arguments) {
      return operation(node, "new " + nameOf(call.getType()), arguments.getExpressions());
    }
    if (node instanceof PropertyExpression property
        && !(node instanceof AttributeExpression)
        && !property.isSpreadSafe()
        && property.getPropertyAsString() != null) {
      return link(
          node,
          ":" + property.getPropertyAsString(),
          property.getObjectExpression(),
          List.of(),
          property.isSafe());
    }
    if (node instanceof MethodCallExpression call
        && !call.isSpreadSafe()
        && !call.isImplicitThis()
        && call.getMethodAsString() != null
        && call.getArguments() instanceof ArgumentListExpression arguments
        && arguments.getExpressions().stream().noneMatch(SpreadExpression.class::isInstance)) {
      return link(
          node,
          "." + call.getMethodAsString(),
          call.getObjectExpression(),
          arguments.getExpressions(),
          call.isSafe());
    }
    return other(node);
  }

  private Piece link(
      Expression node, String name, Expression receiver, List<Expression> arguments, boolean safe) {
    if (receiver instanceof VariableExpression variable && variable.isThisExpression()) {
      return other(node);
    }
    if (receiver instanceof ClassExpression
        && !receiver.getType().getName().equals(View.class.getName())) {
      return operation(node, nameOf(receiver.getType()) + name, arguments);
    }
    if (receiver instanceof VariableExpression variable
        && variable.getName().equals("routing")
        && plainNames
        && isNeverGiven("routing")) {
      return operation(node, "routing" + name, arguments);
    }
    List<Expression> operands = new ArrayList<>(List.of(receiver));
    operands.addAll(arguments);
    return safe
        ? Piece.safeOperation(node, offsetOf(node), name, all(operands))
        : operation(node, name, operands);
  }

  private @Nullable Set<String> given;

  /** Whether the script has no variable of its own by a name. */
  private boolean isNeverGiven(String name) {
    if (given == null) {
      given =
          SyntaxTree.all(module)
              .flatMap(
                  node ->
                      node instanceof BinaryExpression binary
                              && Types.isAssignment(binary.getOperation().getType())
                          ? SyntaxTree.all(binary.getLeftExpression())
                          : node instanceof Parameter ? Stream.of(node) : Stream.of())
              .filter(Variable.class::isInstance)
              .map(node -> ((Variable) node).getName())
              .collect(Collectors.toSet());
    }
    return !given.contains(name);
  }
}
