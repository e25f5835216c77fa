package io.routebox.engine.groovy.syntax;

import static java.util.Objects.requireNonNullElse;
import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.ifS;
import static org.codehaus.groovy.ast.tools.GeneralUtils.notX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.stmt;

import io.routebox.engine.groovy.library.Language;
import java.util.ArrayList;
import java.util.List;
import org.codehaus.groovy.ast.ClassCodeExpressionTransformer;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.GStringExpression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.stmt.AssertStatement;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.control.SourceUnit;
import org.jspecify.annotations.Nullable;

/**
 * Turns GStrings, assertions and wide numbers into calls that the gate answers. A real GString is
 * turned into text later, by whoever holds it, and a real assertion prints every value; neither
 * could be metered.
 */
public final class Lowering extends ClassCodeExpressionTransformer {

  private final SourceUnit source;

  private Lowering(SourceUnit source) {
    this.source = source;
  }

  public static void lower(ModuleNode module) {
    module.getClasses().forEach(new Lowering(module.getContext())::visitClass);
  }

  @Override
  protected SourceUnit getSourceUnit() {
    return source;
  }

  @Override
  public @Nullable Expression transform(@Nullable Expression expression) {

    if (expression instanceof ClosureExpression closure) {
      for (Parameter parameter :
          requireNonNullElse(closure.getParameters(), Parameter.EMPTY_ARRAY)) {
        if (parameter.hasInitialExpression()) {
          parameter.setInitialExpression(transform(parameter.getInitialExpression()));
        }
      }
      closure.getCode().visit(this);
      return closure;
    }
    // Groovy keeps these in static fields, which a script's class may not have.
    if (expression instanceof org.codehaus.groovy.ast.expr.ConstantExpression constant
        && constant.getValue() instanceof Number number
        && !(number instanceof Integer || number instanceof Double)) {
      return call(
          new ListExpression(
              new ArrayList<>(
                  List.of(constX(number.getClass().getSimpleName()), constX(number.toString())))),
          Language.NUMBER,
          constant);
    }
    if (!(expression instanceof GStringExpression text)) {
      return super.transform(expression);
    }
    ListExpression parts = new ListExpression();
    for (int i = 0; i < text.getStrings().size(); i++) {
      parts.addExpression(text.getStrings().get(i));
      if (i < text.getValues().size()) {
        parts.addExpression(transform(text.getValue(i)));
      }
    }
    return call(parts, Language.INTERPOLATE, text);
  }

  @Override
  public void visitBlockStatement(BlockStatement block) {
    List<Statement> statements = block.getStatements();
    for (int i = 0; i < statements.size(); i++) {
      if (statements.get(i) instanceof AssertStatement assertion) {
        statements.set(
            i,
            ifS(
                notX(assertion.getBooleanExpression()),
                stmt(
                    call(
                        new ListExpression(
                            new ArrayList<>(List.of(assertion.getMessageExpression()))),
                        Language.ASSERTION_FAILED,
                        assertion))));
      }
    }
    super.visitBlockStatement(block);
  }

  static Expression call(
      Expression receiver,
      String name,
      org.codehaus.groovy.ast.ASTNode place,
      Expression... arguments) {
    MethodCallExpression call = callX(receiver, name, args(arguments));
    call.setImplicitThis(false);
    call.setSourcePosition(place);
    return call;
  }
}
