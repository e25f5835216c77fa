package io.routebox.engine.groovy.syntax;

import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Language;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.DynamicVariable;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.Variable;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.MethodPointerExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.runtime.StringGroovyMethods;

/**
 * Decides which of a script's names can be renamed safely for lifting. A variable's identity is its
 * name, and a method's is its name with {@code ()}. So variables of one name count as one.
 */
final class Names {
  private final Set<String> methods = new HashSet<>();
  private final Set<String> given = new HashSet<>();
  private final boolean indirect;

  Names(ModuleNode module) {
    module.getMethods().forEach(method -> methods.add(method.getName()));
    List<ASTNode> nodes = new ArrayList<>();
    SyntaxTree.walk(module, nodes::add);
    nodes.stream()
        .flatMap(
            node ->
                node instanceof BinaryExpression binary && SyntaxTree.isAssignment(binary)
                    ? SyntaxTree.all(binary.getLeftExpression())
                    : node instanceof Parameter ? Stream.of(node) : Stream.of())
        .filter(Variable.class::isInstance)
        .forEach(node -> given.add(((Variable) node).getName()));
    nodes.removeIf(node -> !isThis(node) && !isIndirect(node));
    // Each call without a receiver has an implicit "this", which does not let the script escape.
    indirect =
        nodes.size()
            > SyntaxTree.all(module)
                .filter(
                    node ->
                        node instanceof MethodCallExpression call
                            && call.isImplicitThis()
                            && isThis(call.getObjectExpression()))
                .count();
  }

  static boolean isThis(ASTNode node) {
    return node instanceof VariableExpression variable
        && (variable.isThisExpression() || variable.isSuperExpression());
  }

  /** Whether code may reach the script's undeclared names without spelling them, or hide them. */
  private static boolean isIndirect(ASTNode node) {
    return node instanceof MethodPointerExpression
        || (node instanceof MethodCallExpression call
            && (call.getMethodAsString() == null || call.getMethodAsString().matches("with|tap")));
  }

  private static boolean isUndeclared(VariableExpression variable) {
    return variable.getAccessedVariable() == null
        || variable.getAccessedVariable() instanceof DynamicVariable;
  }

  /** Whether a mention would mean the same under a new name. */
  boolean canRename(VariableExpression variable) {
    String name = variable.getName();
    return !isUndeclared(variable)
        || !(indirect
            || View.BINDINGS.contains(name)
            || name.equals("RpcContext")
            || (Language.isForeignName(name) && Character.isLowerCase(name.charAt(0)))
            || methods.contains("set" + StringGroovyMethods.capitalize(name)));
  }

  /** Whether what a call without a receiver names would mean the same under a new name. */
  boolean canRename(String callee) {
    return !indirect && callee.matches("(?!set|run$|main$)[\\p{L}_]\\w*");
  }

  /** A call without a receiver is of a method, or else of a closure in an undeclared variable. */
  String calledBy(String name) {
    return methods.contains(name) ? name + "()" : name;
  }

  static String identityOf(MethodNode method) {
    return method.getName() + "()";
  }

  /** Whether a node is sure to name one of the script's bindings, such as {@code invokers}. */
  boolean isBinding(ASTNode node, String name) {
    return node instanceof VariableExpression variable
        && variable.getName().equals(name)
        && !indirect
        && !given.contains(name);
  }

  /** A type as the table of meanings spells it. */
  static String of(ClassNode type) {
    return type.isArray()
        ? of(type.getComponentType()) + "[]"
        : type.getName()
            .replaceFirst(
                "^(java|org\\.apache\\.dubbo|io\\.routebox\\.engine)(\\.[a-z0-9]+)*\\.(?=[A-Z])",
                "");
  }

  /** What a declared type does to a value. {@code kind} tells a parameter from a variable. */
  static String castTo(ClassNode type, String kind) {
    return of(type).matches("Object|void") ? "" : "(" + kind + of(type) + ")";
  }

  static String castOf(VariableExpression variable) {
    return isUndeclared(variable) ? "" : castTo(variable.getAccessedVariable().getOriginType(), "");
  }
}
