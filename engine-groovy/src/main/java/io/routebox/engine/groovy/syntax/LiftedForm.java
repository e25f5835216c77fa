package io.routebox.engine.groovy.syntax;

import static java.util.Objects.requireNonNull;
import static org.codehaus.groovy.ast.tools.GeneralUtils.assignX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;

import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.lift.Code;
import io.routebox.engine.internal.lift.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassCodeExpressionTransformer;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.Variable;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.StaticMethodCallExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.ForStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.classgen.VariableScopeVisitor;
import org.codehaus.groovy.control.SourceUnit;
import org.jspecify.annotations.Nullable;

/** Rewrites a script by a {@link Plan}. What gets a new name loses its type. */
public final class LiftedForm extends ClassCodeExpressionTransformer {
  private static final String SUFFIX = "$lifted";

  private final SourceUnit source;
  private final Plan plan;

  private LiftedForm(SourceUnit source, Plan plan) {
    this.source = source;
    this.plan = plan;
  }

  /**
   * Whether a script could tell its lifted form from its plain one: by a name with the suffix, or
   * by asking if two values are the same object.
   */
  public static boolean couldTell(ModuleNode module) {
    return SyntaxTree.all(module)
        .anyMatch(
            node ->
                nameOf(node).contains(SUFFIX)
                    || (node instanceof BinaryExpression binary
                        && binary.getOperation().getText().matches("[=!]=="))
                    || (node instanceof MethodCallExpression call
                        && "is".equals(call.getMethodAsString())));
  }

  private static String nameOf(ASTNode node) {
    return node instanceof Variable variable
        ? variable.getName()
        : node instanceof MethodNode method
            ? method.getName()
            : node instanceof ConstantExpression ? node.getText() : "";
  }

  public static void write(ModuleNode module, Plan plan) {
    for (ClassNode script : module.getClasses()) {
      LiftedForm form = new LiftedForm(module.getContext(), plan);
      form.visitClass(script);
      List.copyOf(script.getMethods()).stream()
          .filter(plan::renames)
          .forEach(method -> form.rename(script, method));
      new VariableScopeVisitor(module.getContext()).visitClass(script);
    }
  }

  @Override
  protected SourceUnit getSourceUnit() {
    return source;
  }

  private static <T extends ASTNode> T at(ASTNode place, T node) {
    node.setSourcePosition(place);
    return node;
  }

  private void rename(ClassNode script, MethodNode method) {
    script.removeMethod(method);
    script.addMethod(
        at(
            method,
            new MethodNode(
                method.getName() + SUFFIX,
                method.getModifiers(),
                plan.defersResultOf(Names.identityOf(method)) && !method.isVoidMethod()
                    ? ClassHelper.OBJECT_TYPE
                    : method.getReturnType(),
                Stream.of(method.getParameters()).map(this::renamed).toArray(Parameter[]::new),
                method.getExceptions(),
                method.getCode())));
  }

  private Parameter renamed(Parameter parameter) {
    return plan.renames(parameter)
        ? at(parameter, new Parameter(ClassHelper.OBJECT_TYPE, parameter.getName() + SUFFIX))
        : parameter;
  }

  @Override
  public @Nullable Expression transform(@Nullable Expression node) {
    if (node == null) {
      return null;
    }
    Code code = plan.take(node);
    return code == null ? original(node) : write(code, node);
  }

  private Expression write(Code code, Expression place) {
    if (code instanceof Code.Request request) {
      List<Expression> operands = new ArrayList<>();
      request.operands().forEach(operand -> operands.add(write(operand, place)));
      return Lowering.call(
          new ListExpression(operands), Language.REQUEST, place, constX(request.site()));
    }
    if (code instanceof Code.Store store) {
      return at(
          place, assignX(original((Expression) store.variable()), write(store.value(), place)));
    }
    return original((Expression) ((Code.Original) code).node());
  }

  private Expression original(Expression node) {
    if (node instanceof ClosureExpression closure) {
      return closure(closure);
    }
    if (!plan.renames(node)) {
      return node.transformExpression(this);
    }
    if (node instanceof VariableExpression variable) {
      return at(node, new VariableExpression(variable.getName() + SUFFIX));
    }
    if (node instanceof StaticMethodCallExpression call) {
      return at(
          node,
          new StaticMethodCallExpression(
              call.getOwnerType(), call.getMethod() + SUFFIX, transform(call.getArguments())));
    }
    MethodCallExpression call = (MethodCallExpression) node.transformExpression(this);
    call.setMethod(constX(call.getMethodAsString() + SUFFIX));
    return call;
  }

  private Expression closure(ClosureExpression closure) {
    closure.getCode().visit(this);
    Parameter[] parameters = closure.getParameters();
    for (int i = 0; parameters != null && i < parameters.length; i++) {
      if (parameters[i].hasInitialExpression()) {
        parameters[i].setInitialExpression(transform(parameters[i].getInitialExpression()));
      }
      parameters[i] = renamed(parameters[i]);
    }
    return plan.renames(closure)
        ? at(
            closure,
            new ClosureExpression(
                new Parameter[] {new Parameter(ClassHelper.OBJECT_TYPE, "it" + SUFFIX)},
                closure.getCode()))
        : closure;
  }

  @Override
  public void visitBlockStatement(BlockStatement block) {
    super.visitBlockStatement(block);
    block
        .getStatements()
        .replaceAll(
            statement -> statement instanceof ForStatement loop ? renamed(loop) : statement);
  }

  private Statement renamed(ForStatement loop) {
    List<ASTNode> variables = SyntaxTree.variablesOf(loop);
    if (variables.stream().noneMatch(plan::renames)) {
      return loop;
    }
    Statement other =
        new ForStatement(
            renamed((Parameter) requireNonNull(variables.get(0))),
            loop.getCollectionExpression(),
            loop.getLoopBlock());
    other.copyStatementLabels(loop);
    return at(loop, other);
  }
}
