package io.routebox.engine.groovy.syntax;

import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.plusX;

import io.routebox.engine.View;
import io.routebox.engine.groovy.library.Language;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.Variable;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.GStringExpression;
import org.codehaus.groovy.ast.expr.MethodCall;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.TernaryExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.syntax.Types;

/**
 * A GString is a String here, but Groovy adds 37 to its hash code, and so puts an id in another
 * bucket. This adds the same wherever the receiver of {@code hashCode()} is sure to be a GString,
 * and finds the places where it may be one.
 */
public final class GStringHashes {
  private static final int OFFSET = 37;
  private static final int MAX_DEPTH = 16;

  /** Stands for a value that comes from anywhere. */
  private static final Expression UNKNOWN = EmptyExpression.INSTANCE;

  /** What each variable is given, and each function returns. */
  private final Map<Object, List<Expression>> sources = new HashMap<>();

  private final Map<String, List<Parameter[]>> functions = new HashMap<>();
  private final Map<Object, Boolean> sure = new HashMap<>();

  private GStringHashes(List<ASTNode> nodes) {
    nodes.forEach(this::noteFunction);
    nodes.forEach(this::noteSources);
  }

  /**
   * Corrects the calls that it can, and returns the place codes of those that it is not sure of.
   */
  public static List<Integer> correct(ModuleNode module) {
    List<ASTNode> nodes = SyntaxTree.all(module).toList();
    if (nodes.stream().noneMatch(GStringExpression.class::isInstance)) {
      return List.of();
    }
    GStringHashes flow = new GStringHashes(nodes);
    List<Integer> doubts = new ArrayList<>();
    List<MethodCallExpression> calls = new ArrayList<>();
    for (ASTNode node : nodes) {
      if (node instanceof MethodCallExpression call
          && String.valueOf(call.getMethodAsString()).matches("hash(Code)?")) {
        Expression hashed = hashedBy(call);
        if (call.getMethodAsString().equals("hashCode")
            && !call.isSpreadSafe()
            && flow.isSure(hashed, 0)) {
          calls.add(call);
        } else if (!call.isImplicitThis() && flow.mayHold(hashed, new HashSet<>(), 0)) {
          doubts.add(call.getLineNumber());
        }
      }
    }
    calls.forEach(GStringHashes::addOffset);
    return doubts;
  }

  public static String warning(int line) {
    return "line "
        + line
        + " may hash a GString, to which Groovy gives another hash code than Routebox does; call toString() on it first, or hash it where it is written";
  }

  /** The receiver, or the arguments of a static method such as {@code Objects.hashCode}. */
  private static Expression hashedBy(MethodCallExpression call) {
    return !(call.getObjectExpression() instanceof ClassExpression)
        ? call.getObjectExpression()
        : call.getArguments() instanceof ArgumentListExpression list
                && list.getExpressions().size() == 1
            ? list.getExpression(0)
            : call.getArguments();
  }

  /** An Integer is its own hash code, so the call stays where it is. */
  private static void addOffset(MethodCallExpression call) {
    Expression sum = plusX(Lowering.call(hashedBy(call), "hashCode", call), constX(OFFSET));
    sum.setSourcePosition(call);
    call.setObjectExpression(sum);
    call.setArguments(new ArgumentListExpression());
  }

  private static Object keyOf(Variable variable) {
    Variable declared =
        variable instanceof VariableExpression use ? use.getAccessedVariable() : variable;
    return declared instanceof ASTNode ? declared : variable.getName();
  }

  private void add(Object key, Expression value) {
    sources.computeIfAbsent(key, unused -> new ArrayList<>()).add(value);
  }

  private void noteFunction(ASTNode node) {
    if (node instanceof MethodNode method) {
      noteFunction(
          method.getName(),
          method.getParameters(),
          keepsType(Names.of(method.getReturnType())) ? method.getCode() : UNKNOWN);
    } else if (node instanceof BinaryExpression binary
        && binary.getLeftExpression() instanceof VariableExpression variable
        && binary.getRightExpression() instanceof ClosureExpression closure
        && closure.getParameters() != null) {
      noteFunction(variable.getName(), closure.getParameters(), closure.getCode());
    }
  }

  private void noteFunction(String name, Parameter[] parameters, ASTNode code) {
    functions.computeIfAbsent(name, unused -> new ArrayList<>()).add(parameters);
    add(name + "()", UNKNOWN);
    SyntaxTree.all(code)
        .forEach(
            node -> {
              if (node instanceof ReturnStatement exit) {
                add(name + "()", exit.getExpression());
              } else if (node instanceof BlockStatement block
                  && !block.isEmpty()
                  && block.getStatements().get(block.getStatements().size() - 1)
                      instanceof ExpressionStatement line) {
                add(name + "()", line.getExpression());
              }
            });
  }

  private void noteSources(ASTNode node) {
    if (node instanceof Parameter parameter) {
      add(parameter, UNKNOWN);
    } else if (node instanceof BinaryExpression binary && SyntaxTree.isAssignment(binary)) {
      boolean plain =
          binary.getOperation().getType() == Types.ASSIGN
              && binary.getLeftExpression() instanceof VariableExpression;
      for (ASTNode target : SyntaxTree.all(binary.getLeftExpression()).toList()) {
        if (target instanceof VariableExpression variable) {
          add(keyOf(variable), binary.getRightExpression());
          if (!plain || (keyOf(variable) instanceof String name && View.BINDINGS.contains(name))) {
            add(keyOf(variable), UNKNOWN);
          }
        }
      }
    } else if (node instanceof MethodCall call
        && call.getArguments() instanceof TupleExpression arguments) {
      if (Language.FIELD.equals(call.getMethodAsString())) {
        add(arguments.getExpression(0).getText(), UNKNOWN);
        add(arguments.getExpression(0).getText(), arguments);
      }
      for (Parameter[] parameters : functions.getOrDefault(calleeOf(call), List.of())) {
        for (int i = 0; i < Math.min(parameters.length, arguments.getExpressions().size()); i++) {
          add(parameters[i], arguments.getExpression(i));
        }
      }
    }
  }

  private static String calleeOf(MethodCall call) {
    return "call".equals(call.getMethodAsString())
            && call.getReceiver() instanceof VariableExpression closure
        ? closure.getName()
        : String.valueOf(call.getMethodAsString());
  }

  private static boolean keepsType(String type) {
    return !type.equals("String");
  }

  private List<Expression> sourcesOf(VariableExpression variable) {
    return keyOf(variable) instanceof Variable declared
            && !keepsType(Names.of(declared.getOriginType()))
        ? List.of()
        : sources.getOrDefault(keyOf(variable), List.of());
  }

  private boolean isSure(Expression node, int depth) {
    if (depth > MAX_DEPTH) {
      return false;
    }
    if (node instanceof VariableExpression variable) {
      if (sure.putIfAbsent(keyOf(variable), false) == null) {
        List<Expression> all = sourcesOf(variable);
        sure.put(
            keyOf(variable),
            !all.isEmpty() && all.stream().allMatch(source -> isSure(source, depth + 1)));
      }
      return sure.getOrDefault(keyOf(variable), false);
    }
    if (node instanceof TernaryExpression choice) {
      return isSure(choice.getTrueExpression(), depth + 1)
          && isSure(choice.getFalseExpression(), depth + 1);
    }
    // A GString stays one when text is added to it, and becomes a String with anything else.
    return node instanceof GStringExpression
        || (node instanceof BinaryExpression sum
            && sum.getOperation().getType() == Types.PLUS
            && isSure(sum.getLeftExpression(), depth + 1)
            && ((sum.getRightExpression() instanceof ConstantExpression text
                    && text.getValue() instanceof String)
                || isSure(sum.getRightExpression(), depth + 1)));
  }

  /** Whether a value may be a GString, or a collection with one. */
  private boolean mayHold(ASTNode node, Set<Object> seen, int depth) {
    if (node instanceof GStringExpression || depth > 8 * MAX_DEPTH) {
      return true;
    }
    List<? extends ASTNode> from = SyntaxTree.children(node);
    if (node instanceof VariableExpression variable) {
      from = seen.add(keyOf(variable)) ? sourcesOf(variable) : List.of();
    } else if (node instanceof MethodCall call) {
      String callee = calleeOf(call) + "()";
      from =
          !functions.containsKey(calleeOf(call))
              ? (callee.matches("(get|getAt|first|last|find|plus)\\(\\)")
                  ? List.of(call.getReceiver())
                  : List.of())
              : seen.add(callee) ? sources.getOrDefault(callee, List.of()) : List.of();
    } else if (node instanceof CastExpression cast && !keepsType(Names.of(cast.getType()))) {
      return false;
    } else if (node instanceof BinaryExpression binary
        && !(node instanceof DeclarationExpression)
        && !SyntaxTree.isAssignment(binary)) {
      from = List.of(binary.getLeftExpression());
    }
    return from.stream().anyMatch(part -> part != null && mayHold(part, seen, depth + 1));
  }
}
