package io.routebox.engine.ruby.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.lift.Piece;
import io.routebox.engine.internal.source.Positions;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jruby.ast.AndNode;
import org.jruby.ast.ArgsNode;
import org.jruby.ast.ArrayNode;
import org.jruby.ast.AssignableNode;
import org.jruby.ast.BlockNode;
import org.jruby.ast.CallNode;
import org.jruby.ast.CaseNode;
import org.jruby.ast.DAsgnNode;
import org.jruby.ast.DStrNode;
import org.jruby.ast.DVarNode;
import org.jruby.ast.DotNode;
import org.jruby.ast.EvStrNode;
import org.jruby.ast.FCallNode;
import org.jruby.ast.FalseNode;
import org.jruby.ast.FixnumNode;
import org.jruby.ast.FloatNode;
import org.jruby.ast.ForNode;
import org.jruby.ast.HashNode;
import org.jruby.ast.IfNode;
import org.jruby.ast.IterNode;
import org.jruby.ast.LocalAsgnNode;
import org.jruby.ast.LocalVarNode;
import org.jruby.ast.Match2CaptureNode;
import org.jruby.ast.MethodDefNode;
import org.jruby.ast.NilNode;
import org.jruby.ast.Node;
import org.jruby.ast.OrNode;
import org.jruby.ast.RegexpNode;
import org.jruby.ast.RootNode;
import org.jruby.ast.SelfNode;
import org.jruby.ast.StrNode;
import org.jruby.ast.SymbolNode;
import org.jruby.ast.TrueNode;
import org.jruby.ast.VCallNode;
import org.jruby.ast.WhenNode;
import org.jruby.ast.WhenOneArgNode;
import org.jruby.ast.ZArrayNode;
import org.jruby.ast.types.INameNode;
import org.jruby.parser.StaticScope;
import org.jspecify.annotations.Nullable;

/** Translates a script for the finder of derived reads. */
public final class Pieces {
  /** The methods that take a symbol for the key that it spells. */
  private static final Pattern KEYED =
      Pattern.compile(
          "\\[]|key\\?|has_key\\?|get_?(object_?)?attachment", Pattern.CASE_INSENSITIVE);

  /** The classes of Java's whose values are those of a class of Ruby's. */
  private static final Map<String, Object> CLASSES =
      Map.of("String", "String", "Integer", "Long", "Numeric", "Long Double");

  private final NameCheck names;
  private final Positions positions;
  private final Runnable pulse;

  /** The parser shares one body among the values of a {@code when}. */
  private final Set<Node> bodies = Collections.newSetFromMap(new IdentityHashMap<>());

  private record Identity(Object scope, String name) {}

  /** The scopes around the node at hand, innermost first. */
  private final Deque<StaticScope> scopes = new ArrayDeque<>();

  public Pieces(NameCheck names, Positions positions, Runnable pulse) {
    this.names = names;
    this.positions = positions;
    this.pulse = pulse;
  }

  public Piece of(RootNode root) {
    return within(root.getStaticScope(), root);
  }

  private Piece within(StaticScope scope, Node node) {
    scopes.push(scope);
    Piece piece = other(node);
    scopes.pop();
    return piece;
  }

  private List<Piece> all(List<Node> nodes) {
    return nodes.stream().filter(Objects::nonNull).map(this::piece).toList();
  }

  private Piece other(Node node) {
    return Piece.other(node, all(node.childNodes()));
  }

  private Identity identityOf(Node node) {
    return identityOf(NameCheck.text(((INameNode) node).getName()));
  }

  private Identity identityOf(String name) {
    String id = new String(name.getBytes(UTF_8), StandardCharsets.ISO_8859_1);
    return new Identity(
        scopes.stream().filter(scope -> scope.exists(id) >= 0).findFirst().orElse(scopes.getLast()),
        name);
  }

  private int offsetOf(Node node, String word) {
    return positions.offsetOf(node.getLine() + 1, word);
  }

  private Piece piece(Node node) {
    pulse.run();
    if (node instanceof LocalVarNode || node instanceof DVarNode) {
      return Piece.variable(
          node, offsetOf(node, identityOf(node).name()), identityOf(node).name(), identityOf(node));
    }
    String path = names.pathOf(node);
    if (path != null) {
      // A constant is no steady variable, but reading it runs no code.
      return names.isOwnConstant(path)
          ? Piece.constant(node, path)
          : Piece.literal(
              node, path.endsWith("RpcContext") ? View.CONTEXT : Values.Special.DECLINED);
    }
    if (node instanceof BlockNode block) {
      List<Node> statements = List.of(block.children());
      // The last statement gives a block its value.
      return Piece.block(
          node,
          IntStream.range(0, statements.size())
              .mapToObj(
                  i ->
                      i + 1 < statements.size()
                          ? statement(statements.get(i))
                          : piece(statements.get(i)))
              .toList());
    }
    if (node instanceof MethodDefNode method) {
      return within(method.getScope(), method);
    }
    if (node instanceof IterNode block && !(node instanceof ForNode) && block.getScope() != null) {
      return within(block.getScope(), block);
    }
    if (node instanceof ArgsNode || node instanceof Match2CaptureNode) {
      return untouchable(node);
    }
    if (node instanceof LocalAsgnNode || node instanceof DAsgnNode) {
      return Piece.other(node, List.of(Piece.assignment(node, identityOf(node)), other(node)));
    }
    Piece literal = literal(node);
    return literal != null ? literal : expression(node);
  }

  /** Code in which variables get values in ways of its own. Plain parameters are no assignment. */
  private Piece untouchable(Node node) {
    List<Piece> parts = new ArrayList<>();
    Deque<Node> open = new ArrayDeque<>(List.of(node));
    for (Node next = open.poll(); next != null; next = open.poll()) {
      if (next instanceof LocalAsgnNode
          || next instanceof DAsgnNode
          || next instanceof LocalVarNode
          || next instanceof DVarNode) {
        parts.add(Piece.assignment(next, identityOf(next)));
      } else if (next instanceof IterNode block && !(next instanceof ForNode)) {
        // Its variables are in a scope of their own.
        parts.add(piece(block));
        continue;
      } else if (next instanceof RegexpNode regex) {
        Pattern.compile("\\w+")
            .matcher(regex.getValue().toString())
            .results()
            .forEach(word -> parts.add(Piece.assignment(regex, identityOf(word.group()))));
      }
      next.childNodes().stream().filter(Objects::nonNull).forEach(open::add);
    }
    return Piece.other(node, parts);
  }

  private Piece statement(Node node) {
    return (node instanceof LocalAsgnNode || node instanceof DAsgnNode)
            && ((AssignableNode) node).getValueNode() != null
        ? Piece.declaration(node, identityOf(node), piece(((AssignableNode) node).getValueNode()))
        : piece(node);
  }

  private static @Nullable Piece literal(Node node) {
    if (node instanceof StrNode text) {
      String value = new String(text.getValue().bytes(), UTF_8);
      return Piece.literal(
          node, value.indexOf('\uFFFD') < 0 ? Dialect.RUBY.of(value) : Values.Special.DECLINED);
    }
    Object value =
        node instanceof FixnumNode whole
            ? (Object) whole.getValue()
            : node instanceof FloatNode real
                ? (Object) real.getValue()
                : node instanceof TrueNode || node instanceof FalseNode
                    ? (Object) (node instanceof TrueNode)
                    : node instanceof NilNode ? Values.Special.NULL : null;
    return value == null ? null : Piece.literal(node, value);
  }

  private Piece operation(Node node, String name, List<Piece> operands) {
    return Piece.operation(node, offsetOf(node, ""), name, operands);
  }

  private Piece expression(Node node) {
    if (node instanceof AndNode || node instanceof OrNode) {
      return operation(node, node instanceof AndNode ? "&&" : "||", all(node.childNodes()));
    }
    if (node instanceof IfNode choice) {
      List<Piece> parts = new ArrayList<>(List.of(Piece.test(piece(choice.getCondition()))));
      Stream.of(choice.getThenBody(), choice.getElseBody())
          .forEach(
              branch ->
                  parts.add(
                      branch == null
                          ? Piece.literal(new Object(), Values.Special.NULL)
                          : piece(branch)));
      return operation(node, "?", parts);
    }
    if (node instanceof CaseNode choice && choice.getCaseNode() != null) {
      return choice(choice);
    }
    if (node instanceof CaseNode choice) {
      // Its children leave out the else.
      return Piece.other(node, all(Arrays.asList(choice.getCases(), choice.getElseNode())));
    }
    if (node instanceof WhenNode branch) {
      return Piece.other(
          node,
          all(
              Arrays.asList(
                  branch.getExpressionNodes(),
                  bodies.add(branch.getBodyNode()) ? branch.getBodyNode() : null)));
    }
    if (node instanceof DotNode range
        && range.getBeginNode() != null
        && range.getEndNode() != null) {
      return operation(node, range.isExclusive() ? "..." : "..", all(node.childNodes()));
    }
    if (node instanceof ArrayNode) {
      return operation(node, "list", all(node.childNodes()));
    }
    if (node instanceof DStrNode text) {
      return template(text);
    }
    if (node instanceof VCallNode call && !names.isOwnMethod(NameCheck.text(call.getName()))) {
      String name = NameCheck.text(call.getName());
      return name.equals("invocation") || name.equals("context")
          ? Piece.literal(node, name.equals("context") ? View.CONTEXT : View.INVOCATION)
          : operation(node, name, List.of());
    }
    if (node instanceof FCallNode call
        && call.getIterNode() == null
        && argumentsOf(call.getArgsNode()) != null
        && !names.isOwnMethod(NameCheck.text(call.getName()))) {
      return operation(
          node,
          NameCheck.text(call.getName()),
          all(requireNonNull(argumentsOf(call.getArgsNode()))));
    }
    return node instanceof CallNode call
            && call.getIterNode() == null
            && !(call.getReceiverNode() instanceof SelfNode)
        ? call(call)
        : other(node);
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

  private Piece choice(CaseNode choice) {
    List<Piece> cases = new ArrayList<>();
    List<Piece> parts = new ArrayList<>();
    for (Node child : choice.getCases().children()) {
      WhenNode branch = (WhenNode) child;
      Node test = branch.getExpressionNodes();
      cases.addAll(
          !(branch instanceof WhenOneArgNode) && test instanceof ArrayNode several
              ? all(several.childNodes())
              : List.of(piece(test)));
      if (branch.getBodyNode() != null && bodies.add(branch.getBodyNode())) {
        parts.add(piece(branch.getBodyNode()));
      }
    }
    parts.add(0, Piece.subject(piece(choice.getCaseNode()), cases));
    parts.addAll(all(Collections.singletonList(choice.getElseNode())));
    return Piece.other(choice, parts);
  }

  /** The operands are texts and expressions by turns, with a text at each end. */
  private Piece template(DStrNode text) {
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
        turns.stream()
            .map(node -> node.equals(text) ? Piece.literal(new Object(), "") : piece(node))
            .toList());
  }

  private Piece call(CallNode call) {
    String name = NameCheck.text(call.getName());
    List<Node> arguments = argumentsOf(call.getArgsNode());
    Node receiver = call.getReceiverNode();
    // These change the time that they are called on.
    boolean changes =
        name.matches("utc|localtime")
            && !(receiver instanceof CallNode source
                && NameCheck.text(source.getName()).equals("now"));
    if (arguments == null
        || changes
        || (name.matches("is_a\\?|kind_of\\?")
            && arguments.stream().anyMatch(kind -> !(kind instanceof org.jruby.ast.ConstNode)))) {
      return other(call);
    }
    String type = names.pathOf(receiver);
    boolean isStatic = type != null && !names.isOwnConstant(type) && !type.endsWith("RpcContext");
    List<Piece> operands =
        new ArrayList<>(
            isStatic
                ? List.of()
                : List.of(name.equals("!") ? Piece.test(piece(receiver)) : piece(receiver)));
    for (Node argument : arguments) {
      if (name.matches("is_a\\?|kind_of\\?")
          && !names.isOwnConstant(String.valueOf(names.pathOf(argument)))) {
        operands.add(
            Piece.literal(
                argument,
                CLASSES.getOrDefault(
                    String.valueOf(names.pathOf(argument)), Values.Special.DECLINED)));
        continue;
      }
      operands.add(
          argument instanceof SymbolNode symbol
                  && arguments.size() == 1
                  && KEYED.matcher(name).matches()
              ? Piece.literal(argument, Dialect.RUBY.of(NameCheck.text(symbol.getName())))
              : piece(argument));
    }
    String full = (isStatic ? type : "") + "." + name;
    return call.isLazy()
        ? Piece.safeOperation(call, offsetOf(call, name), full, operands)
        : Piece.operation(call, offsetOf(call, name), full, operands);
  }
}
