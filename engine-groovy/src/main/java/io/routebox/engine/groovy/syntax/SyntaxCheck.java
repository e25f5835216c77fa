package io.routebox.engine.groovy.syntax;

import io.routebox.engine.Findings;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.AnnotatedNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.stmt.TryCatchStatement;

/** The first layer, part one: the allowlist of syntax, checked before any transform can run. */
public final class SyntaxCheck {
  private final Findings findings;

  public SyntaxCheck(Findings findings) {
    this.findings = findings;
  }

  /** Throws if the script has any syntax that is not allowed. */
  public void check(ModuleNode module) {
    for (ClassNode type : module.getClasses()) {
      if (!type.isScript()) {
        note("ClassNode", type);
      } else {
        type.getFields().forEach(field -> note("FieldNode", field));
      }
    }
    SyntaxTree.children(module).forEach(this::visit);
    findings.finish();
  }

  private void visit(ASTNode node) {
    note(nameOf(node.getClass()), node);
    if (node instanceof AnnotatedNode annotated) {
      annotated.getAnnotations().forEach(annotation -> note("AnnotationNode", annotation));
    }
    ClassNode type = SyntaxTree.typeNamedBy(node);
    if (type != null && !type.isResolved() && !type.getTypeAnnotations().isEmpty()) {
      note("AnnotationNode", node);
    }
    if (node instanceof TryCatchStatement attempt && !attempt.getResourceStatements().isEmpty()) {
      note("TryWithResources", node);
    }
    if (node instanceof ConstructorCallExpression call
        && (call.isUsingAnonymousInnerClass() || call.isSpecialCall())) {
      note("ClassNode", node);
    }
    for (ASTNode child : SyntaxTree.children(node)) {
      visit(child);
    }
  }

  /** Groovy has a few nameless subclasses of its own node types. */
  private static String nameOf(Class<?> type) {
    return type.isAnonymousClass() ? nameOf(type.getSuperclass()) : type.getSimpleName();
  }

  private void note(String syntax, ASTNode node) {
    findings.syntax(syntax, Math.max(1, node.getLineNumber()), node.getColumnNumber());
  }
}
