package io.routebox.engine.groovy.syntax;

import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callThisX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.classX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.stmt;

import io.routebox.engine.groovy.library.Language;
import java.util.List;
import org.codehaus.groovy.ast.ImportNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.Statement;

/**
 * Turns each {@code @Field} at the top of a script into a call, before the rest, that declares a
 * variable of the run. Groovy's own transform never runs.
 */
public final class FieldDeclarations {
  private static final String FIELD = "groovy.transform.Field";

  private FieldDeclarations() {}

  public static void lower(ModuleNode module) {
    boolean imported =
        module.getImports().stream().anyMatch(FieldDeclarations::isItsImport)
            || module.getStarImports().stream()
                .anyMatch(all -> "groovy.transform.".equals(all.getPackageName()));
    List<Statement> statements = module.getStatementBlock().getStatements();
    for (int i = 0, fields = 0; i < statements.size(); i++) {
      if (statements.get(i) instanceof ExpressionStatement line
          && line.getExpression() instanceof DeclarationExpression field
          && !field.isMultipleAssignmentDeclaration()
          && field.getAnnotations().size() == 1) {
        String annotation = field.getAnnotations().get(0).getClassNode().getName();
        if (annotation.equals(FIELD) || (imported && annotation.equals("Field"))) {
          statements.remove(i);
          statements.add(fields++, declaration(field));
        }
      }
    }
  }

  /** Its class resolves to {@code Object}, since no annotation is left to need it. */
  static boolean isItsName(String className) {
    return className.equals(FIELD);
  }

  private static boolean isItsImport(ImportNode node) {
    return FIELD.equals(node.getClassName());
  }

  private static Statement declaration(DeclarationExpression field) {
    VariableExpression variable = field.getVariableExpression();
    Expression call =
        field.getRightExpression() instanceof EmptyExpression
            ? callThisX(
                Language.FIELD, args(constX(variable.getName()), classX(variable.getOriginType())))
            : callThisX(
                Language.FIELD,
                args(
                    constX(variable.getName()),
                    classX(variable.getOriginType()),
                    field.getRightExpression()));
    call.setSourcePosition(field);
    return stmt(call);
  }
}
