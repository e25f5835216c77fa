package io.routebox.engine.groovy.syntax;

import io.routebox.document.Text;
import io.routebox.engine.Findings;
import io.routebox.engine.Sandbox;
import io.routebox.engine.View;
import io.routebox.engine.groovy.library.AllowedTypes;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.source.Positions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.DynamicVariable;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.MethodPointerExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.StaticMethodCallExpression;
import org.codehaus.groovy.ast.expr.TernaryExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.syntax.Types;

/**
 * The first layer, part two: the types and member names in a script, once its names are resolved.
 */
public final class MemberCheck {
  private static final String LANGUAGE = Language.NAME;

  private final Sandbox sandbox;
  private final Findings findings;
  private final AllowedTypes types;
  private final Positions positions;
  private final Set<String> ownNames = new HashSet<>(View.BINDINGS);
  private final Set<String> fields = new HashSet<>();

  /**
   * How many calls of {@code with} are around the node at hand. Inside one, a bare name may be its
   * subject's.
   */
  private int subjects;

  public MemberCheck(Sandbox sandbox, Findings findings, AllowedTypes types, Positions positions) {
    this.sandbox = sandbox;
    this.findings = findings;
    this.types = types;
    this.positions = positions;
  }

  public void check(ModuleNode module) {
    ownNames.addAll(List.of("call", "routing"));
    for (MethodNode method : module.getMethods()) {
      ownNames.add(method.getName());
      ownNames.add(
          org.codehaus.groovy.runtime.StringGroovyMethods.uncapitalize(
              method.getName().replaceFirst("^(get|is)(?=\\p{Lu})", "")));
    }
    SyntaxTree.all(module)
        .forEach(
            node -> {
              if (node instanceof BinaryExpression binary && SyntaxTree.isAssignment(binary)) {
                SyntaxTree.all(binary.getLeftExpression())
                    .limit(binary.getLeftExpression() instanceof PropertyExpression ? 0 : 100)
                    .forEach(
                        target ->
                            ownNames.add(
                                target instanceof VariableExpression variable
                                    ? variable.getName()
                                    : ""));
              } else if (node instanceof org.codehaus.groovy.ast.expr.MapEntryExpression entry
                  && entry.getKeyExpression() instanceof ConstantExpression key
                  && entry.getValueExpression()
                      instanceof org.codehaus.groovy.ast.expr.ClosureExpression) {
                ownNames.add(key.getText());
              } else if (node instanceof MethodCallExpression call
                  && Language.FIELD.equals(call.getMethodAsString())) {
                fields.add(SyntaxTree.children(call.getArguments()).get(0).getText());
              }
            });
    ownNames.addAll(fields);
    List<Statement> statements = module.getStatementBlock().getStatements();
    if (!statements.isEmpty()
        && statements.get(statements.size() - 1) instanceof ExpressionStatement last) {
      noteEmptyResult(last.getExpression());
    }
    SyntaxTree.walk(module, this::visit);
  }

  /**
   * Warns of a field that is incremented or filled in, since its author may expect it to last
   * between runs.
   */
  private void noteLastingState(ASTNode node) {
    ASTNode changed =
        node instanceof PostfixExpression
                || node instanceof PrefixExpression
                || (node instanceof BinaryExpression binary
                    && (SyntaxTree.isAssignment(binary)
                        || binary.getOperation().getType() == Types.LEFT_SHIFT))
                || (node instanceof MethodCallExpression call
                    && String.valueOf(call.getMethodAsString())
                        .matches("add.*|put.*|compute.*|merge|(getAnd|increment|decrement).*"))
            ? (node instanceof MethodCallExpression call
                ? call.getObjectExpression()
                : SyntaxTree.children(node).get(0))
            : node;
    changed =
        !changed.equals(node) && changed instanceof BinaryExpression item
            ? item.getLeftExpression()
            : changed;
    if (!changed.equals(node)
        && changed instanceof VariableExpression variable
        && variable.getAccessedVariable() instanceof DynamicVariable
        && fields.remove(variable.getName())) {
      findings.outlastsRun(variable.getName(), line(variable));
    }
  }

  private boolean visit(ASTNode node) {
    noteLastingState(node);
    ClassNode type = SyntaxTree.typeNamedBy(node);
    if (type != null) {
      type(type, node);
    }
    if (node instanceof MethodCallExpression call) {
      member(
          call.getObjectExpression(),
          call.getMethod(),
          true,
          call.getMethod().getLineNumber() > 0 ? call.getMethod() : call);
      SyntaxTree.walk(call.getMethod(), this::visit);
      boolean hasSubject = String.valueOf(call.getMethodAsString()).matches("with|tap");
      subjects += hasSubject ? 1 : 0;
      SyntaxTree.walk(call.getArguments(), this::visit);
      subjects -= hasSubject ? 1 : 0;
      return false;
    }
    if (node instanceof MethodPointerExpression pointer) {
      member(pointer.getExpression(), pointer.getMethodName(), true, node);
      SyntaxTree.walk(pointer.getMethodName(), this::visit);
      return false;
    }
    if (node instanceof PropertyExpression property && isUnknownClass(property)) {
      use(property.getText(), node);
      return false;
    }
    if (node instanceof PropertyExpression property) {
      member(property.getObjectExpression(), property.getProperty(), false, node);
      SyntaxTree.walk(property.getProperty(), this::visit);
      return false;
    }
    if (node instanceof StaticMethodCallExpression call && !call.getOwnerType().isScript()) {
      staticMember(call.getOwnerType(), call.getMethod(), node);
    }
    if (node instanceof ConstructorCallExpression call && types.allows(call.getType().getName())) {
      use(JavaKinds.nameOf(call.getType().getName()) + ".new", node);
      if (call.getType().getName().matches("java\\.util\\.(Random|Date)")
          && SyntaxTree.children(call.getArguments()).isEmpty()) {
        findings.use(
            Sandbox.VIEWS,
            call.getType().getName().endsWith("Date") ? "Script.clock" : "Script.random",
            line(node),
            column(node));
      }
    }
    if (node instanceof VariableExpression variable) {
      variable(variable);
    }
    if (node instanceof ReturnStatement statement) {
      noteEmptyResult(statement.getExpression());
    }
    if (node instanceof BinaryExpression binary
        && (binary.getOperation().getType() == Types.FIND_REGEX
            || binary.getOperation().getType() == Types.MATCH_REGEX)) {
      findings.use(Sandbox.VIEWS, "Script.regex", line(node), column(node));
    }
    return true;
  }

  /**
   * A class that the compiler does not find reads as the properties of its package's first name.
   */
  private static boolean isUnknownClass(PropertyExpression path) {
    Expression root = path;
    while (root instanceof PropertyExpression outer && outer.getPropertyAsString() != null) {
      root = outer.getObjectExpression();
    }
    return root instanceof VariableExpression first
        && first.getAccessedVariable() instanceof DynamicVariable
        && first.getName().matches("org|com")
        && path.getPropertyAsString().matches("\\p{Lu}.*");
  }

  private void type(ClassNode type, ASTNode node) {
    ClassNode element = type.isArray() ? type.getComponentType() : type;
    if (!types.allows(element.getName())) {
      use(element.getName(), node);
    }
  }

  private void variable(VariableExpression variable) {
    String name = variable.getName();
    boolean unbound =
        variable.getAccessedVariable() == null
            || variable.getAccessedVariable() instanceof DynamicVariable
            || variable.getAccessedVariable() instanceof org.codehaus.groovy.ast.PropertyNode
            || variable.getAccessedVariable() instanceof org.codehaus.groovy.ast.FieldNode;
    if (!unbound || name.equals("RpcContext")) {
      return;
    }
    if (Language.isForeignName(name)
        && !(ownNames.contains(name) && Character.isUpperCase(name.charAt(0)))) {
      use(name, variable);
    } else if (subjects > 0) {
      findings.member(name, false, line(variable), column(variable));
    } else if (!ownNames.contains(name)) {
      findings.warn(
          "'"
              + Text.shorten(name, 40)
              + "' on line "
              + line(variable)
              + " is never defined"
              + Text.didYouMean(name, View.BINDINGS));
    }
  }

  private void member(Expression receiver, Expression written, boolean called, ASTNode node) {
    boolean onScript =
        receiver instanceof VariableExpression variable && variable.isThisExpression();
    if (!onScript) {
      SyntaxTree.walk(receiver, this::visit);
    }
    if (!(written instanceof ConstantExpression)) {
      findings.onlyRunCanTell(
          "which member the computed name on line " + line(node) + " stands for");
      return;
    }
    String name = written.getText();
    if (onScript && name.equals(Language.FIELD)) {
      use("Script.field", node);
    } else if (receiver instanceof VariableExpression variable
        && variable.getName().equals("routing")
        && variable.getAccessedVariable() instanceof DynamicVariable
        && sandbox.catalog(LANGUAGE).contains("routing." + name)) {
      use("routing." + name, node);
    } else if (onScript
        && !(subjects > 0 && called && findings.member(name, false, line(node), column(node)))) {
      if (called ? !ownNames.contains(name) : Language.isForeignName(name)) {
        use("Script." + name, node);
      }
    } else if (receiver instanceof ClassExpression type
        && !AllowedTypes.isView(type.getType().getName())
        && !(node instanceof MethodPointerExpression)) {
      staticMember(type.getType(), name, node);
    } else {
      boolean foreign =
          called
              ? !ownNames.contains(name) && !Findings.isGetter(name)
              : name.equals("metaClass") || name.equals("class") || name.equals("classLoader");
      boolean known =
          findings.member(name, called && !ownNames.contains(name), line(node), column(node));
      // A listed accessor, such as a record's, may have any name.
      if (!known && foreign && !(called && sandbox.accessorNames().contains(name))) {
        findings.unknownMember(name, line(node), column(node));
      }
      if (called && name.matches("shuffled?")) {
        findings.mayUse("Script.random", line(node));
      }
    }
  }

  private void staticMember(ClassNode type, String name, ASTNode node) {
    if (types.allows(type.getName())) {
      use(JavaKinds.nameOf(type.getName()) + "." + name, node);
      if (name.equals("shuffle")) {
        findings.mayUse("Script.random", line(node));
      }
    } else {
      type(type, node);
    }
  }

  private void use(String entry, ASTNode node) {
    findings.use(LANGUAGE, entry, line(node), column(node));
  }

  private void noteEmptyResult(Expression value) {
    if (value instanceof ListExpression list && list.getExpressions().isEmpty()) {
      findings.yieldsNobody();
    }
    if (value instanceof ConstructorCallExpression call
        && SyntaxTree.children(call.getArguments()).isEmpty()) {
      findings.yieldsNobody();
    }
    if (value instanceof TernaryExpression choice) {
      noteEmptyResult(choice.getTrueExpression());
      noteEmptyResult(choice.getFalseExpression());
    }
  }

  private int line(ASTNode node) {
    return positions.line(positions.offsetOfCode(node.getLineNumber()));
  }

  private int column(ASTNode node) {
    return positions.column(positions.offsetOfCode(node.getLineNumber()));
  }
}
