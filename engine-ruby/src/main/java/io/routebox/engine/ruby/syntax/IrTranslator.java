package io.routebox.engine.ruby.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.IrNode;
import io.routebox.engine.internal.lift.IrNode.Loop;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.ruby.library.TermValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jruby.ast.AndNode;
import org.jruby.ast.ArgsNode;
import org.jruby.ast.ArgumentNode;
import org.jruby.ast.ArrayNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.BackRefNode;
import org.jruby.ast.BeginNode;
import org.jruby.ast.BlockArgNode;
import org.jruby.ast.BlockNode;
import org.jruby.ast.CallNode;
import org.jruby.ast.CaseNode;
import org.jruby.ast.DAsgnNode;
import org.jruby.ast.DStrNode;
import org.jruby.ast.DVarNode;
import org.jruby.ast.DotNode;
import org.jruby.ast.EnsureNode;
import org.jruby.ast.EvStrNode;
import org.jruby.ast.FCallNode;
import org.jruby.ast.FalseNode;
import org.jruby.ast.FixnumNode;
import org.jruby.ast.FloatNode;
import org.jruby.ast.HashNode;
import org.jruby.ast.IfNode;
import org.jruby.ast.InstVarNode;
import org.jruby.ast.IterNode;
import org.jruby.ast.LambdaNode;
import org.jruby.ast.LocalAsgnNode;
import org.jruby.ast.LocalVarNode;
import org.jruby.ast.Match2CaptureNode;
import org.jruby.ast.Match2Node;
import org.jruby.ast.Match3Node;
import org.jruby.ast.MethodDefNode;
import org.jruby.ast.MultipleAsgnNode;
import org.jruby.ast.NilNode;
import org.jruby.ast.Node;
import org.jruby.ast.NthRefNode;
import org.jruby.ast.OpAsgnAndNode;
import org.jruby.ast.OpAsgnOrNode;
import org.jruby.ast.OptArgNode;
import org.jruby.ast.OrNode;
import org.jruby.ast.RegexpNode;
import org.jruby.ast.ReturnNode;
import org.jruby.ast.RootNode;
import org.jruby.ast.SelfNode;
import org.jruby.ast.StrNode;
import org.jruby.ast.SymbolNode;
import org.jruby.ast.TrueNode;
import org.jruby.ast.UntilNode;
import org.jruby.ast.VCallNode;
import org.jruby.ast.WhenNode;
import org.jruby.ast.WhenOneArgNode;
import org.jruby.ast.WhileNode;
import org.jruby.ast.ZArrayNode;
import org.jruby.ast.types.INameNode;
import org.jruby.util.ByteList;
import org.jspecify.annotations.Nullable;

/**
 * Translates a script for {@link Plan}. A variable's identity is its name, and a method's is its
 * name with {@code ()}. So variables of one name count as one.
 */
public final class IrTranslator {
  /** The classes of Java's whose values are those of a class of Ruby's. */
  private static final Map<String, Object> CLASSES =
      Map.of(
          "String",
          "String",
          "Integer",
          "Long",
          "Numeric",
          "Long Double",
          "Hash",
          "Map",
          "Array",
          "List");

  private static final Map<String, Loop> LOOPS =
      Map.of(
          "each", Loop.EACH, "any?", Loop.TEST, "all?", Loop.TEST, "none?", Loop.TEST, "count",
          Loop.TEST, "find", Loop.FIND, "detect", Loop.FIND, "inject", Loop.FOLD, "reduce",
          Loop.FOLD);

  private final NameCheck names;
  private final Positions positions;
  private final Runnable checkBudget;

  /** A request leaves {@code $~} as it is. */
  private final boolean readsLastMatch;

  /** The parser shares one body among the values of a {@code when}. */
  private final Set<Node> bodies = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The method or the lambda that a {@code return} ends. */
  private Object function = new Object();

  public IrTranslator(NameCheck names, Positions positions, Runnable checkBudget) {
    this.names = names;
    this.positions = positions;
    this.checkBudget = checkBudget;
    this.readsLastMatch =
        names.nodes().stream()
            .anyMatch(
                node ->
                    node instanceof NthRefNode
                        || node instanceof BackRefNode
                        || node instanceof Match2CaptureNode
                        || nameOf(node).matches("\\$~|last_match"));
  }

  /**
   * Whether a script could tell its lifted form from its plain one. A request freezes the strings
   * that pass it, and {@code ensure} could swallow the error of changing one.
   */
  public static boolean couldTell(NameCheck names) {
    return names.nodes().stream()
        .anyMatch(
            node ->
                node instanceof EnsureNode
                    || nameOf(node).matches("frozen\\?|equal\\?|\\+@|compare_by_identity"));
  }

  /**
   * Whether a written script still has a name that a plan deleted. No literal has an underscore.
   */
  public static boolean namesDeleted(String written, Plan plan) {
    return Pattern.compile("\\b([vm])_([\\p{L}\\p{N}_]+)([?!]?)")
        .matcher(written)
        .results()
        .anyMatch(
            name ->
                plan.deleted()
                    .contains(
                        name.group(1).equals("v")
                            ? name.group(2)
                            : name.group(2) + name.group(3) + "()"));
  }

  public IrNode of(RootNode root) {
    Node last =
        root.getBodyNode() instanceof BlockNode block ? block.getLast() : root.getBodyNode();
    // The writer may call it.
    return last instanceof MethodDefNode || last instanceof AssignableNode
        ? IrNode.other(
            new Object(), List.of(IrNode.pin("route"), IrNode.pin("route()"), other(root)))
        : other(root);
  }

  private static String nameOf(Node node) {
    return node instanceof INameNode named && named.getName() != null
        ? NameCheck.text(named.getName())
        : "";
  }

  private List<IrNode> all(List<Node> nodes) {
    return nodes.stream().filter(Objects::nonNull).map(this::ir).toList();
  }

  private IrNode other(Node node) {
    return IrNode.other(node, all(node.childNodes()));
  }

  private int offsetOf(Node node, String word) {
    return positions.offsetOf(node.getLine() + 1, word);
  }

  private static IrNode constant(Object value) {
    return IrNode.literal(new Object(), value);
  }

  private IrNode ir(@Nullable Node node) {
    checkBudget.run();
    if (node == null) {
      return constant(Values.Special.NULL);
    }
    String path = names.pathOf(node);
    if (node instanceof LocalVarNode
        || node instanceof DVarNode
        || node instanceof InstVarNode
        || (path != null && names.isOwnConstant(path))) {
      return IrNode.variable(
          node,
          offsetOf(node, nameOf(node)),
          nameOf(node),
          path == null ? nameOf(node) : "::" + path);
    }
    if (path != null) {
      return IrNode.literal(
          node, path.endsWith("RpcContext") ? View.CONTEXT : Values.Special.DECLINED);
    }
    if (node instanceof LocalAsgnNode || node instanceof DAsgnNode) {
      return IrNode.assignment(node, nameOf(node), "", ir(((AssignableNode) node).getValueNode()));
    }
    if (node instanceof OptArgNode optional) {
      return IrNode.discard(ir(optional.getValue()));
    }
    if (node instanceof ArgumentNode || node instanceof BlockArgNode) {
      return parameter(node);
    }
    if (node instanceof MethodDefNode method) {
      return function(method, nameOf(method) + "()", method.getArgsNode(), method.getBodyNode());
    }
    if (lambdaIn(node) != null) {
      IterNode lambda = requireNonNull(lambdaIn(node));
      return IrNode.other(node, List.of(within(node, () -> other(lambda))));
    }
    IrNode literal = literal(node);
    return literal != null ? literal : flow(node);
  }

  private static IrNode parameter(Node node) {
    return node instanceof OptArgNode
        ? IrNode.pin(nameOf(node))
        : IrNode.parameter(node, nameOf(node), "");
  }

  private @Nullable IterNode lambdaIn(@Nullable Node node) {
    return node instanceof LambdaNode
            || (node instanceof FCallNode call
                && nameOf(call).equals("lambda")
                && !names.isOwnMethod("lambda"))
        ? CallWriter.functionIn(node)
        : null;
  }

  private IrNode within(Object identity, Supplier<IrNode> body) {
    Object outer = function;
    function = identity;
    IrNode ir = body.get();
    function = outer;
    return ir;
  }

  /** The parameters, if each takes just the argument in its place. */
  private static @Nullable List<Node> parametersOf(ArgsNode list) {
    List<Node> all = List.of(list.getArgs());
    return list.hasRestArg()
            || list.hasKwargs()
            || list.getPostCount() > 0
            || list.getBlock() != null
            || !all.stream().allMatch(ArgumentNode.class::isInstance)
            || all.stream().map(IrTranslator::nameOf).distinct().count() < all.size()
        ? null
        : all;
  }

  private IrNode function(Node origin, String identity, ArgsNode list, @Nullable Node code) {
    List<Node> parameters = parametersOf(list);
    IrNode body =
        within(
            identity,
            () -> IrNode.other(new Object(), List.of(ir(list), IrNode.result(identity, ir(code)))));
    return parameters == null
        ? IrNode.other(origin, List.of(IrNode.pin(identity), body))
        : IrNode.function(
            origin, identity, "", parameters.stream().map(IrTranslator::parameter).toList(), body);
  }

  private @Nullable IrNode literal(Node node) {
    if (node instanceof StrNode text) {
      return IrNode.literal(node, textOf(text.getValue()));
    }
    if (node instanceof SymbolNode) {
      String name = nameOf(node);
      // As in method(:name).
      return names.isOwnMethod(name)
          ? IrNode.other(node, List.of(IrNode.pin(name + "()")))
          : IrNode.literal(node, new Values.Symbol(name));
    }
    if (node instanceof RegexpNode regex) {
      return IrNode.literal(
          node,
          readsLastMatch
              ? Values.Special.DECLINED
              : TermValues.regex(textOf(regex.getValue()), regex.getOptions()));
    }
    Object value =
        node instanceof FixnumNode whole
            ? (Object) whole.getValue()
            : node instanceof FloatNode real
                ? (Object) real.getValue()
                : node instanceof TrueNode || node instanceof FalseNode
                    ? (Object) (node instanceof TrueNode)
                    : node instanceof NilNode ? Values.Special.NULL : null;
    return value == null ? null : IrNode.literal(node, value);
  }

  private static Object textOf(ByteList bytes) {
    String text = new String(bytes.bytes(), UTF_8);
    return text.indexOf('\uFFFD') < 0 ? Dialect.RUBY.of(text) : Values.Special.DECLINED;
  }

  private IrNode operation(Node node, String name, List<IrNode> operands) {
    return IrNode.operation(node, offsetOf(node, ""), name, operands);
  }

  private IrNode flow(Node node) {
    if (node instanceof BlockNode block) {
      return IrNode.block(
          node,
          IntStream.range(0, block.size())
              .mapToObj(i -> i + 1 < block.size() ? statement(block.get(i)) : ir(block.get(i)))
              .toList());
    }
    if (node instanceof BeginNode begin) {
      return IrNode.block(node, List.of(ir(begin.getBodyNode())));
    }
    if (node instanceof AndNode
        || node instanceof OpAsgnAndNode
        || node instanceof OrNode
        || node instanceof OpAsgnOrNode) {
      return operation(
          node,
          node instanceof AndNode || node instanceof OpAsgnAndNode ? "&&" : "||",
          all(node.childNodes()));
    }
    if (node instanceof IfNode choice) {
      return operation(
          node,
          "?",
          List.of(
              IrNode.test(ir(choice.getCondition())),
              ir(choice.getThenBody()),
              ir(choice.getElseBody())));
    }
    if (node instanceof WhileNode || node instanceof UntilNode) {
      return IrNode.other(
          node,
          List.of(
              IrNode.test(ir(node.childNodes().get(0))),
              IrNode.discard(
                  ir(
                      node instanceof WhileNode loop
                          ? loop.getBodyNode()
                          : ((UntilNode) node).getBodyNode()))));
    }
    if (node instanceof ReturnNode jump) {
      return IrNode.other(node, List.of(IrNode.result(function, ir(jump.getValueNode()))));
    }
    return node instanceof CaseNode choice ? choice(choice) : expression(node);
  }

  /** A statement whose value goes nowhere. */
  private IrNode statement(Node node) {
    if (node instanceof MultipleAsgnNode several
        && several.getValueNode() instanceof CallNode
        && several.getRest() == null
        && several.getPostCount() == 0
        && several.getPre().childNodes().stream()
            .allMatch(name -> name instanceof LocalAsgnNode || name instanceof DAsgnNode)) {
      return IrNode.unpack(
          node,
          ir(several.getValueNode()),
          several.getPre().childNodes().stream()
              .map(
                  name ->
                      IrNode.variable(
                          name, offsetOf(name, nameOf(name)), nameOf(name), nameOf(name)))
              .toList());
    }
    IterNode lambda =
        node instanceof LocalAsgnNode || node instanceof DAsgnNode
            ? lambdaIn(((AssignableNode) node).getValueNode())
            : null;
    return lambda == null
        ? ir(node)
        : function(node, nameOf(node), lambda.getArgsNode(), lambda.getBodyNode());
  }

  private IrNode choice(CaseNode choice) {
    List<IrNode> cases = new ArrayList<>();
    List<IrNode> parts = new ArrayList<>();
    for (Node child : choice.getCases().children()) {
      WhenNode branch = (WhenNode) child;
      Node test = branch.getExpressionNodes();
      cases.addAll(
          !(branch instanceof WhenOneArgNode) && test instanceof ArrayNode several
              ? all(several.childNodes())
              : List.of(ir(test)));
      if (bodies.add(branch.getBodyNode())) {
        parts.add(ir(branch.getBodyNode()));
      }
    }
    parts.addAll(
        choice.getCaseNode() == null
            ? cases.stream().map(IrNode::test).toList()
            : List.of(IrNode.subject(ir(choice.getCaseNode()), cases)));
    parts.add(ir(choice.getElseNode()));
    return IrNode.statements(choice, parts);
  }

  private IrNode expression(Node node) {
    if (node instanceof DotNode range) {
      return operation(node, range.isExclusive() ? "..." : "..", all(node.childNodes()));
    }
    if (node instanceof ArrayNode) {
      return operation(node, "list", all(node.childNodes()));
    }
    if (node instanceof DStrNode text) {
      return template(text);
    }
    if (node instanceof Match2Node match && !readsLastMatch) {
      return operation(node, ".=~", all(List.of(match.getReceiverNode(), match.getValueNode())));
    }
    if (node instanceof Match3Node match && !readsLastMatch) {
      return operation(node, ".=~", all(List.of(match.getValueNode(), match.getReceiverNode())));
    }
    if (node instanceof VCallNode) {
      return function(node, List.of());
    }
    if (node instanceof FCallNode call) {
      return names.isDeclaration(call)
          ? IrNode.other(node, List.of())
          : function(node, call.getIterNode() == null ? argumentsOf(call.getArgsNode()) : null);
    }
    if (node instanceof CallNode call) {
      return call.getReceiverNode() instanceof SelfNode
          ? function(node, call.getIterNode() == null ? argumentsOf(call.getArgsNode()) : null)
          : call.getIterNode() == null ? call(call) : loop(call);
    }
    return other(node);
  }

  private static @Nullable List<Node> argumentsOf(@Nullable Node list) {
    if (list == null || list instanceof ZArrayNode) {
      return List.of();
    }
    return list instanceof ArrayNode plain
            && Stream.of(plain.children()).noneMatch(HashNode.class::isInstance)
        ? List.of(plain.children())
        : null;
  }

  /** The operands are texts and expressions by turns, with a text at each end. */
  private IrNode template(DStrNode text) {
    List<Node> turns = new ArrayList<>();
    for (Node child : text.children()) {
      boolean isCode = child instanceof EvStrNode code && code.getBody() != null;
      if (!isCode && (!(child instanceof StrNode) || turns.size() % 2 == 1)) {
        return other(text);
      }
      if (isCode && turns.size() % 2 == 0) {
        turns.add(text);
      }
      turns.add(isCode ? ((EvStrNode) child).getBody() : child);
    }
    if (turns.size() % 2 == 0) {
      turns.add(text);
    }
    return operation(
        text,
        "template",
        turns.stream().map(node -> node.equals(text) ? constant("") : ir(node)).toList());
  }

  /**
   * A call without a receiver. {@code arguments} is null unless they are plain, and there is no
   * block.
   */
  private IrNode function(Node call, @Nullable List<Node> arguments) {
    String name = nameOf(call);
    if (names.isOwnMethod(name)) {
      return arguments == null
          ? IrNode.other(call, List.of(IrNode.pin(name + "()"), other(call)))
          : IrNode.call(
              call, IrNode.variable(call, offsetOf(call, name), name, name + "()"), all(arguments));
    }
    if (call instanceof FCallNode parse
        && name.equals("Integer")
        && parse.getArgsNode() instanceof ArrayNode list
        && list.size() == 2
        && isNoException(list.get(1))) {
      return operation(call, "Integer?", List.of(ir(list.get(0))));
    }
    if (arguments != null && arguments.isEmpty() && name.matches("invocation|context")) {
      return IrNode.literal(call, name.equals("context") ? View.CONTEXT : View.INVOCATION);
    }
    return arguments == null ? other(call) : operation(call, name, all(arguments));
  }

  private static boolean isNoException(Node node) {
    return node instanceof HashNode options
        && options.getPairs().size() == 1
        && options.getPairs().get(0).getKey() instanceof SymbolNode key
        && nameOf(key).equals("exception")
        && options.getPairs().get(0).getValue() instanceof FalseNode;
  }

  private IrNode call(CallNode call) {
    String name = nameOf(call);
    List<Node> arguments = argumentsOf(call.getArgsNode());
    Node receiver = call.getReceiverNode();
    // These change the time that they are called on, or the last match.
    boolean changes =
        (name.matches("utc|localtime") && !nameOf(receiver).equals("now"))
            || (readsLastMatch && name.matches("[=!]~|match|g?sub"));
    if (arguments == null || changes) {
      return other(call);
    }
    if (name.equals("call")
        && !call.isLazy()
        && (receiver instanceof LocalVarNode || receiver instanceof DVarNode)) {
      return IrNode.call(call, ir(receiver), all(arguments));
    }
    String type = names.pathOf(receiver);
    boolean isStatic = type != null && !names.isOwnConstant(type) && !type.endsWith("RpcContext");
    List<IrNode> operands =
        new ArrayList<>(
            isStatic
                ? List.of()
                : List.of(name.equals("!") ? IrNode.test(ir(receiver)) : ir(receiver)));
    for (Node argument : arguments) {
      String kind = String.valueOf(names.pathOf(argument));
      if (!name.matches("is_a\\?|kind_of\\?")) {
        operands.add(ir(argument));
      } else if (CLASSES.containsKey(kind) && !names.isOwnConstant(kind)) {
        operands.add(IrNode.literal(argument, CLASSES.get(kind)));
      } else {
        return IrNode.other(
            call, Stream.concat(operands.stream(), all(arguments).stream()).toList());
      }
    }
    boolean byPattern =
        name.equals("[]")
            && !readsLastMatch
            && !arguments.isEmpty()
            && arguments.get(0) instanceof RegexpNode;
    String full = byPattern ? "slice" : (isStatic ? type : "") + "." + name;
    return call.isLazy()
        ? IrNode.safeOperation(call, offsetOf(call, name), full, operands)
        : IrNode.operation(call, offsetOf(call, name), full, operands);
  }

  /**
   * A call with a block. The items of {@code each_char} and {@code each_byte} have that block as
   * their node.
   */
  private IrNode loop(CallNode call) {
    String name = nameOf(call);
    Node receiver = call.getReceiverNode();
    Loop loop = isOverText(call) ? Loop.EACH : LOOPS.get(name);
    int count = loop == Loop.FOLD ? 2 : 1;
    List<Node> start = argumentsOf(call.getArgsNode());
    List<Node> parameters =
        call.getIterNode() instanceof IterNode block
                && block.getArgsNode().getOptionalArgsCount() == 0
            ? parametersOf(block.getArgsNode())
            : null;
    if (loop == null
        || call.isLazy()
        || start == null
        || start.size() != count - 1
        || parameters == null
        || parameters.size() != count) {
      return other(call);
    }
    IterNode block = (IterNode) call.getIterNode();
    IrNode items =
        isOverText(call)
            ? operation(block, "each ." + name, List.of(ir(receiver)))
            : receiver instanceof CallNode text
                    && isOverText(text)
                    && text.getIterNode() == null
                    && !text.isLazy()
                ? operation(text, "each ." + nameOf(text), List.of(ir(text.getReceiverNode())))
                : ir(receiver);
    IrNode code = ir(block.getBodyNode());
    IrNode body =
        loop == Loop.FOLD
            ? IrNode.result(block, code)
            : loop == Loop.EACH ? IrNode.discard(code) : IrNode.test(code);
    return IrNode.loop(
        call,
        offsetOf(call, name),
        loop,
        items,
        IrNode.function(
            new Object(),
            block,
            "",
            parameters.stream().map(IrTranslator::parameter).toList(),
            body),
        all(start));
  }

  private static boolean isOverText(CallNode call) {
    return nameOf(call).matches("each_(char|byte)") && call.getArgsNode() == null;
  }
}
