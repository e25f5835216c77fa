package io.routebox.engine.internal.lift;

import io.routebox.engine.internal.derived.Values;
import java.util.List;
import java.util.stream.Stream;

/**
 * A node of the intermediate representation (IR) into which each engine translates its syntax for
 * lifting. What an engine does not know is {@link #other}, whose parts get plain values. What it
 * leaves out altogether is not rewritten.
 *
 * <p>An <i>origin</i> is the engine's own syntax node. An <i>identity</i> is equal for all mentions
 * of one variable or function. A <i>cast</i> is the name in the table of meanings of what a
 * declared type does to a value, or is empty.
 */
public final class IrNode {
  enum Kind {
    LITERAL,
    VARIABLE,
    ASSIGNMENT,
    UPDATE,
    PIN,
    PARAMETER,
    FUNCTION,
    RETURN,
    CALL,
    LOOP,
    OPERATION,
    TEST,
    SWITCH,
    BLOCK,
    STATEMENTS,
    DISCARD,
    OTHER
  }

  /** What a loop over items gives. */
  public enum Loop {
    /** The items themselves, so its value must not be used. */
    EACH,
    /** Nothing of the items. */
    TEST,
    /** One of the items. */
    FIND,
    /** The last value of the body, which the first parameter gets on the next turn. */
    FOLD
  }

  /** The identity of what a function returns. */
  record Result(Object function) {}

  private static final List<String> MATCHERS = List.of("=~", ".matcher");

  final Kind kind;
  final Object origin;
  final int offset;
  final String name;
  final String cast;

  /** A literal's value, an identity, a kind of loop, or whether an operation is skipped on null. */
  final Object value;

  final List<IrNode> parts;

  private IrNode(
      Kind kind,
      Object origin,
      int offset,
      String name,
      String cast,
      Object value,
      List<IrNode> parts) {
    this.kind = kind;
    this.origin = origin;
    this.offset = offset;
    this.name = name;
    this.cast = cast;
    this.value = value;
    this.parts = parts;
  }

  private static IrNode of(Kind kind, Object origin, List<IrNode> parts) {
    return new IrNode(kind, origin, 0, "", "", "", parts);
  }

  private static List<IrNode> both(IrNode first, List<IrNode> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  /** A constant, as a term has it. One that declines is left to the script. */
  public static IrNode literal(Object origin, Object value) {
    return value == Values.Special.DECLINED
        ? other(origin, List.of())
        : new IrNode(Kind.LITERAL, origin, 0, "", "", value, List.of());
  }

  /** The use of a variable, which runs no code. */
  public static IrNode variable(Object origin, int offset, String name, Object identity) {
    return new IrNode(Kind.VARIABLE, origin, offset, name, "", identity, List.of());
  }

  /** {@code origin} is the node that names the variable. */
  public static IrNode assignment(Object origin, Object identity, String cast, IrNode value) {
    return new IrNode(Kind.ASSIGNMENT, origin, 0, "", cast, identity, List.of(value));
  }

  /** An assignment such as {@code +=}, with the operator's own name. */
  public static IrNode update(
      Object origin, String operator, String cast, IrNode variable, IrNode operand) {
    IrNode sum = operation(new Object(), variable.offset, operator, List.of(variable, operand));
    return new IrNode(Kind.UPDATE, origin, 0, "", cast, variable.value, List.of(sum));
  }

  /**
   * Says that a variable or a function is used in a way that no other kind stands for, so it stays
   * as it is.
   */
  public static IrNode pin(Object identity) {
    return new IrNode(Kind.PIN, new Object(), 0, "", "", identity, List.of());
  }

  public static IrNode parameter(Object origin, Object identity, String cast) {
    return new IrNode(Kind.PARAMETER, origin, 0, "", cast, identity, List.of());
  }

  /**
   * A function whose parameters are each a {@link #parameter}, or at the end a {@link #pin} for one
   * that has a default. {@code origin} is the node that names it, and {@code cast} is its result's.
   */
  public static IrNode function(
      Object origin, Object identity, String cast, List<IrNode> parameters, IrNode body) {
    return new IrNode(Kind.FUNCTION, origin, 0, "", cast, identity, both(body, parameters));
  }

  /**
   * A value that a function gives to its caller, or the body of a {@link Loop#FOLD} to its loop.
   */
  public static IrNode result(Object function, IrNode value) {
    return new IrNode(Kind.RETURN, new Object(), 0, "", "", new Result(function), List.of(value));
  }

  /** A call of what may be one of the script's functions. {@code callee} is a {@link #variable}. */
  public static IrNode call(Object origin, IrNode callee, List<IrNode> arguments) {
    return new IrNode(
        Kind.CALL, origin, callee.offset, callee.name, "", callee.value, both(callee, arguments));
  }

  /**
   * A loop that does the same on any list with the same items.
   *
   * @param body a {@link #function} whose last parameter gets each item
   * @param start the first value of a fold
   */
  public static IrNode loop(
      Object origin, int offset, Loop loop, IrNode items, IrNode body, List<IrNode> start) {
    return new IrNode(Kind.LOOP, origin, offset, "loop", "", loop, both(items, both(body, start)));
  }

  /**
   * A statement that gives the first items of a list to some variables.
   *
   * @param variables each a {@link #variable} without a declared type
   */
  public static IrNode unpack(Object origin, IrNode items, List<IrNode> variables) {
    Object item = new Object();
    List<IrNode> assignments =
        variables.stream()
            .map(
                variable ->
                    discard(
                        assignment(
                            variable.origin,
                            variable.value,
                            "",
                            variable(new Object(), variable.offset, variable.name, item))))
            .toList();
    IrNode body =
        function(
            new Object(),
            new Object(),
            "",
            List.of(parameter(new Object(), item, "")),
            other(new Object(), assignments));
    return discard(loop(origin, items.offset, Loop.EACH, items, body, List.of()));
  }

  /**
   * An operator or a call, by its name in the table of meanings, with the receiver first. The
   * operators {@code ?}, {@code &&}, {@code ||} and {@code ??} stay in the script.
   */
  public static IrNode operation(Object origin, int offset, String name, List<IrNode> operands) {
    // A matcher has a state, so it is only a term where it is used at once.
    if (name.matches("\\.(find|matches)") && operands.size() == 1 && operands.get(0).isMatcher()) {
      return operation(origin, offset, operands.get(0).name + name, operands.get(0).parts);
    }
    return new IrNode(Kind.OPERATION, origin, offset, name, "", false, operands);
  }

  /** As {@link #operation}, for a call that is left out when its receiver is null. */
  public static IrNode safeOperation(
      Object origin, int offset, String name, List<IrNode> operands) {
    return new IrNode(Kind.OPERATION, origin, offset, name, "", true, operands);
  }

  /** An expression of which only the truth is used. */
  public static IrNode test(IrNode condition) {
    IrNode test =
        condition.isMatcher()
            ? operation(condition.origin, condition.offset, ".find", List.of(condition))
            : condition;
    return new IrNode(Kind.TEST, test.origin, test.offset, "", "", "", List.of(test));
  }

  /** The subject of a switch, which is only compared with the cases. */
  public static IrNode subject(IrNode subject, List<IrNode> cases) {
    return new IrNode(
        Kind.SWITCH, new Object(), subject.offset, "switch", "", "", both(subject, cases));
  }

  /** Statements, of which the last gives the value. */
  public static IrNode block(Object origin, List<IrNode> statements) {
    return of(Kind.BLOCK, origin, statements);
  }

  /** Statements, of which any may give the value. */
  public static IrNode statements(Object origin, List<IrNode> statements) {
    return of(Kind.STATEMENTS, origin, statements);
  }

  /** Code whose value goes nowhere. */
  public static IrNode discard(IrNode code) {
    return of(Kind.DISCARD, code.origin, List.of(code));
  }

  public static IrNode other(Object origin, List<IrNode> parts) {
    return of(Kind.OTHER, origin, parts);
  }

  private boolean isMatcher() {
    return kind == Kind.OPERATION && MATCHERS.contains(name) && !isSafe();
  }

  boolean isSafe() {
    return kind == Kind.OPERATION && value.equals(true);
  }

  /** Whether this is an operator that gives one of its operands. */
  boolean isChoice() {
    return kind == Kind.OPERATION && List.of("?", "&&", "||", "??").contains(name);
  }

  IrNode part(int index) {
    return parts.get(index);
  }

  List<IrNode> partsFrom(int index) {
    return parts.subList(index, parts.size());
  }

  /** The name of the member that an operation uses. */
  String member() {
    return memberOf(name);
  }

  static String memberOf(String name) {
    return name.endsWith(".") || name.endsWith("..<")
        ? name
        : name.substring(Math.max(name.lastIndexOf('.'), name.startsWith(":") ? 0 : -1) + 1);
  }
}
