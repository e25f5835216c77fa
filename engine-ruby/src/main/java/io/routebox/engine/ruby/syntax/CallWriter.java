package io.routebox.engine.ruby.syntax;

import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.lift.Code;
import io.routebox.engine.ruby.library.Language;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jruby.ast.ArgsCatNode;
import org.jruby.ast.ArgsPushNode;
import org.jruby.ast.ArrayNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.AttrAssignNode;
import org.jruby.ast.BlockPassNode;
import org.jruby.ast.CallNode;
import org.jruby.ast.FCallNode;
import org.jruby.ast.HashNode;
import org.jruby.ast.IterNode;
import org.jruby.ast.LambdaNode;
import org.jruby.ast.ListNode;
import org.jruby.ast.Node;
import org.jruby.ast.OpElementAsgnNode;
import org.jruby.ast.SelfNode;
import org.jruby.ast.SplatNode;
import org.jruby.ast.SymbolNode;
import org.jruby.ast.VCallNode;
import org.jruby.ast.YieldNode;
import org.jruby.ast.ZArrayNode;
import org.jspecify.annotations.Nullable;

/** Writes calls and blocks. A symbol that names a method is checked as a call of it. */
final class CallWriter {
  private final ScriptWriter script;
  private final NameCheck names;

  CallWriter(ScriptWriter script, NameCheck names) {
    this.script = script;
    this.names = names;
  }

  /** The function that {@code ->}, {@code lambda} or {@code proc} makes, if the node is that. */
  static @Nullable IterNode functionIn(@Nullable Node node) {
    return node instanceof LambdaNode lambda
        ? lambda
        : node instanceof FCallNode call
                && NameCheck.text(call.getName()).matches("lambda|proc")
                && call.getIterNode() instanceof IterNode block
            ? block
            : null;
  }

  boolean callsRoute(AssignableNode assignment) {
    return assignment.getValueNode() instanceof org.jruby.ast.types.INameNode call
        && NameCheck.text(call.getName()).matches("route|call");
  }

  @Nullable String write(Node node) {
    if (node instanceof VCallNode call) {
      return function(call, NameCheck.text(call.getName()), null, null);
    }
    if (node instanceof FCallNode call) {
      return names.isDeclaration(call)
          ? "nil"
          : function(call, NameCheck.text(call.getName()), call.getArgsNode(), call.getIterNode());
    }
    if (node instanceof CallNode call) {
      return method(call);
    }
    if (node instanceof YieldNode call) {
      return "yield(" + arguments(call.getArgsNode()) + ")";
    }
    if (node instanceof LambdaNode lambda) {
      return "lambda {"
          + script
              .variables()
              .function(
                  lambda.getArgsNode(),
                  lambda.getScope(),
                  true,
                  () -> script.repeated(lambda.getBodyNode()))
          + "}";
    }
    if (node instanceof OpElementAsgnNode update) {
      names.method(node, "[]=", false);
      if (!update.isOr() && !update.isAnd()) {
        names.method(node, update.getOperatorName(), false);
      }
      return script.expression(update.getReceiverNode())
          + "["
          + arguments(update.getArgsNode())
          + "] "
          + update.getOperatorName()
          + "= "
          + script.expression(update.getValueNode());
    }
    if (node instanceof AttrAssignNode assignment) {
      List<String> arguments = argumentList(assignment.getArgsNode());
      return element(assignment, arguments.subList(0, Math.max(0, arguments.size() - 1)))
          + " = "
          + (arguments.isEmpty() ? "nil" : arguments.get(arguments.size() - 1));
    }
    return null;
  }

  /** The left side of an assignment through a method. Only {@code []=} is one. */
  String element(AttrAssignNode assignment, List<String> indexes) {
    String name = NameCheck.text(assignment.getName());
    if (name.equals("[]=")) {
      names.method(assignment, name, false);
    } else {
      names.deny(assignment, name);
    }
    return script.expression(assignment.getReceiverNode()) + "[" + String.join(", ", indexes) + "]";
  }

  private String function(Node node, String name, @Nullable Node arguments, @Nullable Node block) {
    boolean known = names.function(node, name);
    String call = script.written(node, name) + tail(arguments, block);
    return known ? call : "nil";
  }

  private String method(CallNode call) {
    String name = NameCheck.text(call.getName());
    if (call.getReceiverNode() instanceof SelfNode) {
      return function(call, name, call.getArgsNode(), call.getIterNode());
    }
    // The lifted form goes through a list in place of the letters or the bytes of a text.
    Code items = call.getIterNode() == null ? null : script.plan().take(call.getIterNode());
    if (items != null) {
      return script.write(items) + ".each" + tail(null, call.getIterNode());
    }
    String receiver = script.link(call.getReceiverNode());
    String type = names.pathOf(call.getReceiverNode());
    if (type != null
        && Language.isJavas(type)
        && !type.contains("::")
        && !type.endsWith("RpcContext")) {
      names.javaStatic(call, JavaKinds.canonical(type), name);
      return property(receiver, name, false, tail(call.getArgsNode(), call.getIterNode()));
    }
    if (name.equals("respond_to?")
        && !(call.getArgsNode() instanceof ArrayNode list
            && list.size() == 1
            && list.get(0) instanceof SymbolNode)) {
      names.deny(call, "a computed method name for respond_to?");
    }
    boolean bare =
        call.getIterNode() == null
            && (call.getArgsNode() == null
                || (call.getArgsNode() instanceof ListNode list && list.isEmpty()));
    boolean known = names.method(call, name, bare);
    if (name.equals("inject") || name.equals("reduce")) {
      checkOperator(call);
    }
    String tail = tail(call.getArgsNode(), call.getIterNode());
    if (names.isOnlyOnViews(name)
        && call.getIterNode() == null
        && call.getArgsNode() instanceof ArrayNode list
        && list.size() == 1) {
      tail = script.values().asSymbol(list.get(0)).map(symbol -> "(" + symbol + ")").orElse(tail);
    }
    return known
        ? receiver + (call.isLazy() ? "&." : ".") + name + tail
        : property(receiver, name, call.isLazy(), tail);
  }

  /**
   * A call that never reaches a method of Ruby's. {@code tail} is its arguments in brackets, and
   * its block.
   */
  private static String property(String receiver, String name, boolean orNil, String tail) {
    return "__property("
        + receiver
        + ", "
        + ValueWriter.quoted(name)
        + ", "
        + orNil
        + (tail.startsWith("()") ? "" : ", ")
        + tail.substring(1);
  }

  /** Unless it has a block and at most a start value, {@code inject} calls a method by name. */
  private void checkOperator(CallNode call) {
    List<Node> arguments =
        call.getArgsNode() == null
            ? List.of()
            : call.getArgsNode() instanceof ArrayNode list ? List.of(list.children()) : null;
    boolean hasBlock =
        call.getIterNode() instanceof IterNode
            || (call.getIterNode() instanceof BlockPassNode pass
                && pass.getBodyNode() instanceof SymbolNode);
    if (arguments != null && (arguments.isEmpty() || (hasBlock && arguments.size() == 1))) {
      return;
    }
    if (arguments != null
        && arguments.get(arguments.size() - 1) instanceof SymbolNode operator
        && !NameCheck.text(operator.getName()).matches("inject|reduce|respond_to\\?")) {
      if (!names.method(call, NameCheck.text(operator.getName()), false)) {
        names.deny(call, NameCheck.text(operator.getName()) + " as an operator");
      }
    } else {
      names.deny(call, "a computed method name for " + NameCheck.text(call.getName()));
    }
  }

  private String tail(@Nullable Node arguments, @Nullable Node block) {
    List<String> list = argumentList(arguments);
    String literal = "";
    if (block != null) {
      names.syntax(block);
    }
    if (block instanceof IterNode own) {
      literal =
          " {"
              + script
                  .variables()
                  .function(
                      own.getArgsNode(),
                      own.getScope(),
                      true,
                      () -> script.repeated(own.getBodyNode()))
              + "}";
    } else if (block instanceof BlockPassNode pass) {
      String own = ownMethodIn(pass.getBodyNode());
      if (own != null) {
        literal = " { |*all| " + names.written(names.identifier(pass, own)) + "(*all) }";
      } else if (!(pass.getBodyNode() instanceof SymbolNode symbol)) {
        list.add("&__block(" + script.expression(pass.getBodyNode()) + ")");
      } else if (names.method(pass, NameCheck.text(symbol.getName()), true)) {
        if (NameCheck.text(symbol.getName()).matches("inject|reduce|respond_to\\?")) {
          names.deny(pass, "a computed method name for inject");
        }
        list.add("&:" + ValueWriter.quoted(NameCheck.text(symbol.getName())));
      } else {
        literal =
            " { |one| " + property("one", NameCheck.text(symbol.getName()), false, "()") + " }";
      }
    }
    return "(" + String.join(", ", list) + ")" + literal;
  }

  /** The name in {@code method(:name)}, if the script defines that method. */
  private @Nullable String ownMethodIn(@Nullable Node node) {
    return node instanceof FCallNode call
            && NameCheck.text(call.getName()).equals("method")
            && call.getArgsNode() instanceof ArrayNode list
            && list.size() == 1
            && list.get(0) instanceof SymbolNode symbol
            && names.isOwnMethod(NameCheck.text(symbol.getName()))
        ? NameCheck.text(symbol.getName())
        : null;
  }

  String arguments(@Nullable Node node) {
    return String.join(", ", argumentList(node));
  }

  List<String> argumentList(@Nullable Node node) {
    List<String> list = new ArrayList<>();
    if (node instanceof ArgsCatNode both) {
      list.addAll(argumentList(both.getFirstNode()));
      list.add("*__splat(" + script.expression(both.getSecondNode()) + ")");
    } else if (node instanceof ArgsPushNode both) {
      list.addAll(argumentList(both.getFirstNode()));
      list.add(argument(both.getSecondNode()));
    } else if (node instanceof SplatNode splat) {
      list.add("*__splat(" + script.expression(splat.getValue()) + ")");
    } else if (node instanceof ArrayNode || node instanceof ZArrayNode) {
      Stream.of(((ListNode) node).children()).map(this::argument).forEach(list::add);
    } else if (node != null) {
      list.add(argument(node));
    }
    return list;
  }

  private String argument(Node node) {
    if (node instanceof HashNode hash && !hash.isLiteral()) {
      names.syntax(hash);
      return "**{" + script.values().pairs(hash) + "}";
    }
    return script.expression(node);
  }
}
