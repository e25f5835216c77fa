package io.routebox.engine.groovy.syntax;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.IrNode;
import io.routebox.engine.internal.lift.IrNode.Loop;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.AttributeExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.BitwiseNegationExpression;
import org.codehaus.groovy.ast.expr.BooleanExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ClosureListExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.ElvisOperatorExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.GStringExpression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MapEntryExpression;
import org.codehaus.groovy.ast.expr.MethodCall;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.NotExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.RangeExpression;
import org.codehaus.groovy.ast.expr.SpreadExpression;
import org.codehaus.groovy.ast.expr.StaticMethodCallExpression;
import org.codehaus.groovy.ast.expr.TernaryExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.UnaryMinusExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.BreakStatement;
import org.codehaus.groovy.ast.stmt.CaseStatement;
import org.codehaus.groovy.ast.stmt.EmptyStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ForStatement;
import org.codehaus.groovy.ast.stmt.LoopingStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.SwitchStatement;
import org.codehaus.groovy.syntax.Types;

/**
 * Translates a script, whose names are resolved, for {@link io.routebox.engine.internal.lift.Plan}.
 */
public final class IrTranslator {
  private static final Pattern OPERATORS =
      Pattern.compile("[-+*/%&|^<>]|\\*\\*|<<|>>>?|[<>=!]=|<=>|==?~|!?in");
  private static final Pattern UPDATES = Pattern.compile("([-+*/%&|^]|<<|>>>?)=");
  private static final Map<String, Loop> LOOPS =
      Map.of(
          "each", Loop.EACH, "any", Loop.TEST, "every", Loop.TEST, "find", Loop.FIND, "inject",
          Loop.FOLD);

  private final ModuleNode module;
  private final Positions positions;
  private final Names names;

  /** The function whose body is being translated, and how many closures are around that body. */
  private Object function = new Object();

  private int closures;

  public IrTranslator(ModuleNode module, Positions positions) {
    this.module = module;
    this.positions = positions;
    this.names = new Names(module);
  }

  public IrNode script() {
    List<IrNode> parts = new ArrayList<>(module.getMethods().stream().map(this::method).toList());
    parts.add(statement(module.getStatementBlock(), true));
    return IrNode.other(module, parts);
  }

  private IrNode method(MethodNode method) {
    String identity = Names.identityOf(method);
    IrNode body = bodyOf(identity, method.getCode(), !method.isVoidMethod());
    return names.canRename(method.getName()) && endInDefaults(method.getParameters())
        ? IrNode.function(
            method,
            identity,
            Names.castTo(method.getReturnType(), ""),
            parameters(method.getParameters()),
            IrNode.other(
                new Object(),
                Stream.concat(Stream.of(method.getParameters()).map(this::other), Stream.of(body))
                    .toList()))
        : unknownFunction(method, method.getParameters(), IrNode.pin(identity), body);
  }

  private IrNode bodyOf(Object identity, Statement code, boolean returns) {
    Object outer = function;
    function = identity;
    IrNode body = statement(code, returns);
    function = outer;
    return body;
  }

  /** Groovy fills the parameters without a default first, wherever they stand. */
  private static boolean endInDefaults(Parameter[] parameters) {
    return Stream.of(parameters)
        .dropWhile(parameter -> !parameter.hasInitialExpression())
        .allMatch(Parameter::hasInitialExpression);
  }

  private static boolean arePlain(Parameter[] parameters) {
    return Stream.of(parameters).noneMatch(Parameter::hasInitialExpression);
  }

  private List<IrNode> parameters(Parameter[] parameters) {
    return Stream.of(parameters)
        .map(
            parameter ->
                parameter.hasInitialExpression()
                    ? IrNode.pin(parameter.getName())
                    : IrNode.parameter(
                        parameter,
                        parameter.getName(),
                        Names.castTo(parameter.getOriginType(), "parameter ")))
        .toList();
  }

  private IrNode unknownFunction(ASTNode node, Parameter[] parameters, IrNode... rest) {
    return IrNode.other(
        node, Stream.concat(Stream.of(parameters).map(this::ir), Stream.of(rest)).toList());
  }

  private static Parameter[] parametersOf(ClosureExpression closure) {
    return requireNonNullElse(closure.getParameters(), Parameter.EMPTY_ARRAY);
  }

  /** The number of arguments that a closure takes, or -1 if its parameters cannot be renamed. */
  private int arityOf(ClosureExpression closure) {
    // An inner "it" hides the outer one, which a declared parameter may not.
    return SyntaxTree.hasImplicitIt(closure)
        ? (closures == 0 ? 1 : -1)
        : arePlain(parametersOf(closure)) ? parametersOf(closure).length : -1;
  }

  private IrNode closure(
      Object origin, Object identity, ClosureExpression closure, boolean returns) {
    List<IrNode> parameters =
        SyntaxTree.hasImplicitIt(closure)
            ? List.of(
                IrNode.parameter(closure, closure.getVariableScope().getDeclaredVariable("it"), ""))
            : parameters(parametersOf(closure));
    return IrNode.function(origin, identity, "", parameters, bodyOf(identity, closure, returns));
  }

  private IrNode bodyOf(Object identity, ClosureExpression closure, boolean returns) {
    closures++;
    IrNode body = bodyOf(identity, closure.getCode(), returns);
    closures--;
    return body;
  }

  /** {@code last} is whether the function may return the statement's value. In doubt, it may. */
  private IrNode statement(Statement node, boolean last) {
    if (node instanceof ExpressionStatement line) {
      return IrNode.other(
          node,
          List.of(
              last
                  ? IrNode.result(function, ir(line.getExpression()))
                  : discarded(line.getExpression())));
    }
    if (node instanceof ReturnStatement exit) {
      return IrNode.other(node, List.of(IrNode.result(function, ir(exit.getExpression()))));
    }
    List<IrNode> parts = new ArrayList<>();
    List<ASTNode> children = SyntaxTree.children(node);
    if (node instanceof SwitchStatement choice) {
      parts.add(
          IrNode.subject(
              ir(choice.getExpression()),
              all(choice.getCaseStatements().stream().map(CaseStatement::getExpression).toList())));
      children =
          Stream.<ASTNode>concat(
                  choice.getCaseStatements().stream().map(CaseStatement::getCode),
                  Stream.of(choice.getDefaultStatement()))
              .toList();
    } else if (node instanceof ForStatement loop
        && SyntaxTree.variablesOf(loop).size() == 1
        && !(loop.getCollectionExpression() instanceof ClosureListExpression)) {
      Parameter item = (Parameter) children.get(0);
      IrNode parameter =
          IrNode.parameter(item, item.getName(), Names.castTo(item.getOriginType(), ""));
      IrNode body =
          IrNode.function(
              new Object(), node, "", List.of(parameter), statement(loop.getLoopBlock(), false));
      return IrNode.discard(
          IrNode.loop(
              node,
              offsetOf(node),
              Loop.EACH,
              itemsOf(loop.getCollectionExpression()),
              body,
              List.of()));
    }
    for (int i = 0; i < children.size(); i++) {
      boolean followed =
          node instanceof BlockStatement
              && i + 1 < children.size()
              && !(children.get(i + 1) instanceof BreakStatement
                  || children.get(i + 1) instanceof EmptyStatement);
      parts.add(
          children.get(i) instanceof Statement inner
              ? statement(inner, last && !followed && !(node instanceof LoopingStatement))
              : ir(children.get(i)));
    }
    return IrNode.other(node, parts);
  }

  private IrNode itemsOf(Expression list) {
    return operation(list, "of", List.of(list));
  }

  private IrNode discarded(Expression node) {
    if (node instanceof BinaryExpression binary
        && binary.getOperation().getType() == Types.ASSIGN
        && binary.getLeftExpression() instanceof VariableExpression variable
        && binary.getRightExpression() instanceof ClosureExpression closure
        && names.canRename(variable)
        && arityOf(closure) >= 0) {
      return closure(variable, variable.getName(), closure, true);
    }
    // Only the list of arguments is known to give null for an index beyond its end.
    if (node instanceof DeclarationExpression all
        && all.isMultipleAssignmentDeclaration()
        && all.getRightExpression().getText().matches("invocation\\.(arguments|getArguments\\(\\))")
        && all.getTupleExpression().getExpressions().stream()
            .allMatch(name -> Names.castOf((VariableExpression) name).isEmpty())) {
      return IrNode.unpack(
          node, itemsOf(all.getRightExpression()), all(all.getTupleExpression().getExpressions()));
    }
    return IrNode.discard(ir(node));
  }

  private List<IrNode> all(List<? extends ASTNode> nodes) {
    return nodes.stream().map(this::ir).toList();
  }

  private IrNode other(ASTNode node) {
    return IrNode.other(node, all(SyntaxTree.children(node)));
  }

  private int offsetOf(ASTNode node) {
    return positions.offsetOfCode(node.getLineNumber());
  }

  private static boolean isPlain(ASTNode operand) {
    return !(operand instanceof SpreadExpression || operand instanceof MapEntryExpression);
  }

  private IrNode operation(Expression node, String name, List<? extends ASTNode> operands) {
    return operands.stream().allMatch(IrTranslator::isPlain)
        ? IrNode.operation(node, offsetOf(node), name, all(operands))
        : IrNode.other(node, all(operands));
  }

  private IrNode ir(ASTNode node) {
    if (node instanceof Parameter parameter) {
      return IrNode.other(node, List.of(IrNode.pin(parameter.getName()), other(node)));
    }
    if (node instanceof ClosureExpression closure) {
      return unknownFunction(
          node, parametersOf(closure), IrNode.pin(closure), bodyOf(closure, closure, true));
    }
    if (node instanceof ConstantExpression constant) {
      return IrNode.literal(node, Values.ofJava(Dialect.GROOVY, constant.getValue()));
    }
    if (node instanceof VariableExpression variable) {
      return names.canRename(variable)
          ? variable(variable)
          : IrNode.block(node, List.of(pin(variable), variable(variable)));
    }
    if (node instanceof ClassExpression type) {
      return IrNode.literal(node, isContext(type) ? View.CONTEXT : Values.Special.DECLINED);
    }
    if (node instanceof NotExpression not) {
      return IrNode.operation(
          node, offsetOf(node), "!", List.of(IrNode.test(ir(not.getExpression()))));
    }
    if (node instanceof BooleanExpression test) {
      return IrNode.test(ir(test.getExpression()));
    }
    if (node instanceof ElvisOperatorExpression elvis) {
      return operation(elvis, "||", List.of(elvis.getTrueExpression(), elvis.getFalseExpression()));
    }
    if (node instanceof TernaryExpression choice) {
      return operation(
          choice,
          "?",
          List.of(
              choice.getBooleanExpression(),
              choice.getTrueExpression(),
              choice.getFalseExpression()));
    }
    if (node instanceof BinaryExpression binary) {
      return SyntaxTree.isAssignment(binary) ? assignment(binary) : binary(binary);
    }
    if (node instanceof PostfixExpression || node instanceof PrefixExpression) {
      return IrNode.other(node, List.of(target((Expression) SyntaxTree.children(node).get(0))));
    }
    return node instanceof Expression expression ? value(expression) : other(node);
  }

  private static boolean isContext(ClassExpression type) {
    return type.getType().getName().equals(View.class.getName());
  }

  /** Each closure has an {@code it} of its own. */
  private static Object identityOf(VariableExpression variable) {
    return variable.getAccessedVariable() instanceof Parameter it
            && it.getName().equals("it")
            && it.getLineNumber() < 0
        ? it
        : variable.getName();
  }

  private IrNode variable(VariableExpression variable) {
    return IrNode.variable(variable, offsetOf(variable), variable.getName(), identityOf(variable));
  }

  private static IrNode pin(VariableExpression variable) {
    return IrNode.pin(identityOf(variable));
  }

  private IrNode value(Expression node) {
    if (node instanceof UnaryMinusExpression || node instanceof BitwiseNegationExpression) {
      return operation(
          node, node instanceof UnaryMinusExpression ? "-" : "~", SyntaxTree.children(node));
    }
    if (node instanceof CastExpression cast) {
      String type = Names.of(cast.getType());
      return operation(
          node, cast.isCoerce() ? "as " + type : "(" + type + ")", List.of(cast.getExpression()));
    }
    if (node instanceof RangeExpression range && !range.isExclusiveLeft()) {
      return operation(
          node, range.isExclusiveRight() ? "..<" : "..", List.of(range.getFrom(), range.getTo()));
    }
    if (node instanceof ListExpression list
        && !list.isWrapped()
        && !(node instanceof ClosureListExpression)) {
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
    if (node instanceof PropertyExpression property
        && !(node instanceof AttributeExpression)
        && !property.isSpreadSafe()
        && property.getPropertyAsString() != null) {
      return member(
          node,
          ":" + property.getPropertyAsString(),
          property.getObjectExpression(),
          List.of(),
          property.isSafe());
    }
    return node instanceof MethodCall call ? call(node, call) : other(node);
  }

  private IrNode assignment(BinaryExpression node) {
    String operator = node.getOperation().getText();
    Expression right = node.getRightExpression();
    if (node.getLeftExpression() instanceof VariableExpression variable
        && names.canRename(variable)
        && identityOf(variable) instanceof String name) {
      String cast = Names.castOf(variable);
      if (UPDATES.matcher(operator).matches()) {
        return IrNode.update(
            node,
            operator.substring(0, operator.length() - 1),
            cast,
            variable(variable),
            ir(right));
      }
      // Without a value, it is the declared type that says what a variable starts with.
      if (operator.equals("=")
          && !(right instanceof EmptyExpression
              && ClassHelper.isPrimitiveType(variable.getOriginType()))) {
        return IrNode.block(
            node,
            List.of(
                IrNode.assignment(
                    variable, name, right instanceof EmptyExpression ? "" : cast, ir(right))));
      }
    }
    return IrNode.other(node, List.of(target(node.getLeftExpression()), ir(right)));
  }

  /**
   * Translates the target of an assignment that lifting does not follow. Only its subexpressions,
   * such as an index, can be replaced.
   */
  private IrNode target(Expression node) {
    if (node instanceof VariableExpression variable) {
      return pin(variable);
    }
    return node instanceof TupleExpression all
        ? IrNode.other(node, all.getExpressions().stream().map(this::target).toList())
        : other(node);
  }

  private IrNode binary(BinaryExpression node) {
    String operator = node.getOperation().getText();
    Expression left = node.getLeftExpression();
    Expression right = node.getRightExpression();
    if (operator.matches("&&|\\|\\||==>")) {
      return IrNode.other(node, List.of(IrNode.test(ir(left)), IrNode.test(ir(right))));
    }
    if (operator.matches("!?instanceof")
        && right instanceof ClassExpression
        && Names.of(right.getType()).matches("String|Integer|Long|Number|Map|List")) {
      IrNode type =
          IrNode.literal(right, Names.of(right.getType()).replace("Number", "Integer Long Double"));
      return IrNode.operation(node, offsetOf(node), operator, List.of(ir(left), type));
    }
    if (right instanceof DeclarationExpression pattern) {
      return IrNode.other(node, List.of(ir(left), target(pattern.getLeftExpression())));
    }
    if (node.getOperation().getType() == Types.LEFT_SQUARE_BRACKET
        && !(right instanceof ListExpression)
        && isPlain(right)) {
      return node.isSafe()
          ? IrNode.safeOperation(node, offsetOf(node), "[]", all(List.of(left, right)))
          : operation(node, "[]", List.of(left, right));
    }
    return OPERATORS.matcher(operator).matches()
        ? operation(node, operator, List.of(left, right))
        : other(node);
  }

  private IrNode call(Expression node, MethodCall call) {
    String name = call.getMethodAsString();
    if (name == null
        || !(call.getArguments() instanceof ArgumentListExpression list)
        || !list.getExpressions().stream().allMatch(IrTranslator::isPlain)) {
      return IrNode.other(
          node, List.of(IrNode.pin(names.calledBy(String.valueOf(name))), other(node)));
    }
    List<Expression> arguments = list.getExpressions();
    if (node instanceof ConstructorCallExpression) {
      return operation(node, "new " + Names.of(node.getType()), arguments);
    }
    if (name.equals(Language.FIELD)) {
      return IrNode.other(node, List.of(IrNode.pin(arguments.get(0).getText()), other(node)));
    }
    if (node instanceof StaticMethodCallExpression imported
        && !imported.getOwnerType().isScript()) {
      return operation(node, Names.of(imported.getOwnerType()) + "." + name, arguments);
    }
    if (!(node instanceof MethodCallExpression method)
        || Names.isThis(method.getObjectExpression())) {
      IrNode own =
          IrNode.call(
              node,
              IrNode.variable(node, offsetOf(node), name, names.calledBy(name)),
              all(arguments));
      return names.canRename(name)
          ? own
          : IrNode.block(node, List.of(IrNode.pin(names.calledBy(name)), own));
    }
    Expression receiver = method.getObjectExpression();
    if (method.isSpreadSafe()) {
      return other(node);
    }
    if (name.equals("call")
        && receiver instanceof VariableExpression callee
        && names.canRename(callee)) {
      return IrNode.call(node, variable(callee), all(arguments));
    }
    Loop loop = method.isSafe() ? null : LOOPS.get(name);
    int count = loop == Loop.FOLD ? 2 : 1;
    if (loop != null
        && arguments.size() == count
        && arguments.get(count - 1) instanceof ClosureExpression body
        && arityOf(body) == count) {
      return IrNode.loop(
          node,
          offsetOf(node),
          loop,
          itemsOf(receiver),
          closure(new Object(), body, body, loop != Loop.EACH),
          all(arguments.subList(0, count - 1)));
    }
    return member(node, "." + name, receiver, arguments, method.isSafe());
  }

  private IrNode member(
      Expression node, String name, Expression receiver, List<Expression> arguments, boolean safe) {
    if (receiver instanceof ClassExpression type && !isContext(type)) {
      return operation(node, Names.of(receiver.getType()) + name, arguments);
    }
    if (names.isBinding(receiver, "routing")) {
      return operation(node, "routing" + name, arguments);
    }
    List<Expression> operands = Stream.concat(Stream.of(receiver), arguments.stream()).toList();
    return safe
        ? IrNode.safeOperation(node, offsetOf(node), name, all(operands))
        : operation(node, name, operands);
  }
}
