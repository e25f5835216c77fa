package io.routebox.engine.ruby.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.View;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jruby.ast.ArgsNode;
import org.jruby.ast.ArgumentNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.AttrAssignNode;
import org.jruby.ast.ConstDeclNode;
import org.jruby.ast.DAsgnNode;
import org.jruby.ast.DVarNode;
import org.jruby.ast.GlobalAsgnNode;
import org.jruby.ast.GlobalVarNode;
import org.jruby.ast.InstAsgnNode;
import org.jruby.ast.InstVarNode;
import org.jruby.ast.KeywordArgNode;
import org.jruby.ast.ListNode;
import org.jruby.ast.LocalAsgnNode;
import org.jruby.ast.LocalVarNode;
import org.jruby.ast.MultipleAsgnNode;
import org.jruby.ast.Node;
import org.jruby.ast.OpAsgnAndNode;
import org.jruby.ast.OpAsgnOrNode;
import org.jruby.ast.OptArgNode;
import org.jruby.ast.RequiredKeywordArgumentValueNode;
import org.jruby.ast.StarNode;
import org.jruby.ast.UnnamedRestArgNode;
import org.jruby.ast.types.INameNode;
import org.jruby.parser.StaticScope;
import org.jspecify.annotations.Nullable;

/**
 * Writes variables, assignments and parameters. Every variable gets a prefix, so that its name can
 * never be read as a method's.
 */
final class VariableWriter {
  private final ScriptWriter script;
  private final NameCheck names;
  private Set<String> parameters = new HashSet<>();

  VariableWriter(ScriptWriter script, NameCheck names) {
    this.script = script;
    this.names = names;
  }

  static List<String> positionalNames(ArgsNode list) {
    return Stream.of(list.getArgs())
        .limit(list.getKeywordsIndex())
        .map(node -> node instanceof INameNode named ? NameCheck.text(named.getName()) : "")
        .toList();
  }

  @Nullable String write(Node node) {
    if (node instanceof LocalVarNode || node instanceof DVarNode) {
      return script.plan().renames(node) ? local(node) : "v_" + nameOf(node);
    }
    if (node instanceof InstVarNode) {
      return instance(node);
    }
    if (node instanceof GlobalVarNode global) {
      return names.global(node, NameCheck.text(global.getName()), false);
    }
    if (node instanceof OpAsgnOrNode update) {
      if (update.getFirstNode() instanceof GlobalVarNode
          || update.getFirstNode() instanceof InstVarNode) {
        names
            .findings()
            .outlastsRun(
                NameCheck.text(((INameNode) update.getFirstNode()).getName()), node.getLine() + 1);
      }
      return script.expression(update.getFirstNode())
          + " || "
          + script.expression(update.getSecondNode());
    }
    if (node instanceof OpAsgnAndNode update) {
      return script.expression(update.getFirstNode())
          + " && "
          + script.expression(update.getSecondNode());
    }
    return node instanceof AssignableNode assignment
        ? targets(node) + " = " + script.link(assignment.getValueNode())
        : null;
  }

  private String nameOf(Node node) {
    return names.identifier(node, NameCheck.text(((INameNode) node).getName()));
  }

  private String local(Node node) {
    return local(nameOf(node));
  }

  /**
   * A variable where it gets a value. Any value will do for a deferred one, so only its uses have
   * to be in the plan.
   */
  String local(String name) {
    return (script.plan().deleted().contains(name) ? "w_" : "v_") + name;
  }

  private String instance(Node node) {
    return "@i_"
        + names.identifier(node, NameCheck.text(((INameNode) node).getName()).substring(1));
  }

  /** The left side of an assignment. */
  String targets(Node node) {
    if (!(node instanceof MultipleAsgnNode several)) {
      return target(node, false);
    }
    return targets(several, false)
        + (several.getPreCount() == 1 && several.getRest() == null ? "," : "");
  }

  private String targets(MultipleAsgnNode several, boolean asParameters) {
    List<String> all = new ArrayList<>();
    childrenOf(several.getPre()).forEach(node -> all.add(target(node, asParameters)));
    if (several.getRest() != null) {
      all.add(
          "*"
              + (several.getRest() instanceof StarNode
                  ? ""
                  : target(several.getRest(), asParameters)));
    }
    childrenOf(several.getPost()).forEach(node -> all.add(target(node, asParameters)));
    return String.join(", ", all);
  }

  private static List<Node> childrenOf(@Nullable ListNode list) {
    return list == null ? List.of() : List.of(list.children());
  }

  private String target(Node node, boolean asParameter) {
    names.syntax(node);
    if (node instanceof MultipleAsgnNode several) {
      return "(" + (asParameter ? targets(several, true) : targets(node)) + ")";
    }
    if (node instanceof LocalAsgnNode
        || node instanceof DAsgnNode
        || node instanceof ArgumentNode) {
      // Only names that start with an underscore can be repeated.
      return asParameter && !parameters.add(local(node)) ? "_" : local(node);
    }
    if (node instanceof InstAsgnNode) {
      return instance(node);
    }
    if (node instanceof GlobalAsgnNode global) {
      return names.global(node, NameCheck.text(global.getName()), true);
    }
    if (node instanceof ConstDeclNode constant && constant.getConstNode() == null) {
      return names.constant(node, NameCheck.text(constant.getName()));
    }
    if (node instanceof AttrAssignNode element) {
      return script.calls().element(element, script.calls().argumentList(element.getArgsNode()));
    }
    return names.deny(node, "syntax." + node.getClass().getSimpleName());
  }

  /** A scope's variables, apart from some. Names that no script can write are left out. */
  private List<String> variablesOf(StaticScope scope, Set<String> except) {
    return Stream.of(scope.getVariables())
        .map(id -> local(new String(id.getBytes(StandardCharsets.ISO_8859_1), UTF_8)))
        .filter(name -> name.matches("[\\p{L}\\p{N}_]+") && !except.contains(name))
        .distinct()
        .toList();
  }

  /** Declares a method's variables. One that has the name of a view starts as that view. */
  String declare(StaticScope scope, Set<String> except) {
    return variablesOf(scope, except).stream()
        .map(
            name ->
                name
                    + " = "
                    + (View.BINDINGS.contains(name.substring(2)) ? name.substring(2) + "()" : "nil")
                    + "\n")
        .collect(Collectors.joining());
  }

  /** The parameters and the body of a method or a block, which pay for each call. */
  String function(ArgsNode list, StaticScope scope, boolean block, Supplier<String> body) {
    Set<String> outer = parameters;
    parameters = new HashSet<>();
    List<String> all = new ArrayList<>();

    childrenOf(list.getPre()).forEach(node -> all.add(target(node, true)));
    for (Node node : childrenOf(list.getOptArgs())) {
      names.syntax(node);
      AssignableNode optional = (AssignableNode) ((OptArgNode) node).getValue();
      all.add(target(optional, true) + " = " + metered(script.expression(optional.getValueNode())));
    }
    if (list.hasRestArg()) {
      all.add(
          "*"
              + (list.getRestArgNode() instanceof UnnamedRestArgNode
                  ? ""
                  : target(list.getRestArgNode(), true)));
    }
    childrenOf(list.getPost()).forEach(node -> all.add(target(node, true)));
    String keywords = list.hasKwargs() ? keywords(list) : "";
    if (list.hasKwargs()) {
      all.add("**__given");
    }
    if (list.getBlock() != null) {
      names.syntax(list.getBlock());
      parameters.add(local(list.getBlock()));
      all.add("&" + local(list.getBlock()));
    }
    List<String> own = variablesOf(scope, parameters);
    String head =
        block
            ? " |"
                + String.join(", ", all)
                + (own.isEmpty() ? "" : "; " + String.join(", ", own))
                + "|\n"
            : "(" + String.join(", ", all) + ")\n" + declare(scope, parameters);
    parameters = outer;
    return head + metered("(" + keywords + body.get() + ")");
  }

  /**
   * A keyword's name is the script's choice, so it is written as a symbol, and never as a
   * parameter.
   */
  private String keywords(ArgsNode list) {
    List<String> required = new ArrayList<>();
    List<String> optional = new ArrayList<>();
    StringBuilder reads = new StringBuilder();
    for (Node node : childrenOf(list.getKeywords())) {
      names.syntax(node);
      AssignableNode keyword = ((KeywordArgNode) node).getAssignable();
      String symbol = ":" + ValueWriter.quoted(NameCheck.text(((INameNode) keyword).getName()));
      boolean isRequired = keyword.getValueNode() instanceof RequiredKeywordArgumentValueNode;
      (isRequired ? required : optional).add(symbol);
      reads.append(
          local(keyword)
              + " = __has(__given, "
              + symbol
              + ") ? __take(__given, "
              + symbol
              + ") : "
              + (isRequired ? "nil" : script.expression(keyword.getValueNode()))
              + "\n");
    }
    return "__keywords(__given, "
        + required
        + ", "
        + optional
        + ", "
        + list.hasKeyRest()
        + ")\n"
        + reads
        + (list.hasKeyRest() ? target(list.getKeyRest(), false) + " = __given\n" : "");
  }

  private static String metered(String body) {
    return "(__enter; begin " + body + "\nensure __leave end)";
  }
}
