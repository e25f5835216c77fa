package io.routebox.engine.internal.lift;

import io.routebox.engine.internal.derived.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A piece of a script in any language, with as much of its meaning as finding derived reads takes.
 */
public final class Piece {
  enum Kind {
    LITERAL,
    VARIABLE,
    /** A statement that gives a variable a value which goes nowhere else. */
    DECLARATION,
    /** Any other way of giving a variable a value. */
    ASSIGNMENT,
    PARAMETER,
    /** Statements that start at the first, and run in order. */
    BLOCK,
    OPERATION,
    /** An expression of which only the truth is used. */
    TEST,
    /** Syntax that the translation does not know in full. A script that has any gets no terms. */
    UNKNOWN,
    OTHER
  }

  final Kind kind;
  final Object origin;
  final int offset;
  final String name;
  final Object value;
  final List<Piece> parts;

  private Piece(
      Kind kind, Object origin, int offset, String name, Object value, List<Piece> parts) {
    this.kind = kind;
    this.origin = origin;
    this.offset = offset;
    this.name = name;
    this.value = value;
    this.parts = parts;
  }

  /** A constant, as a term has it. One that declines is left to the script. */
  public static Piece literal(Object origin, Object value) {
    return value == Values.Special.DECLINED
        ? other(origin, List.of())
        : new Piece(Kind.LITERAL, origin, 0, "", value, List.of());
  }

  /**
   * The use of a variable, which runs no code. Uses of one variable have equal {@code identity}.
   */
  public static Piece variable(Object origin, int offset, String name, Object identity) {
    return new Piece(Kind.VARIABLE, origin, offset, name, identity, List.of());
  }

  /** A name that is read without running code, and whose value no declaration shows. */
  public static Piece constant(Object origin, String name) {
    return new Piece(Kind.VARIABLE, origin, 0, name, Variables.UNKNOWN, List.of());
  }

  /** Says that a parameter goes by an identity which another variable may have too. */
  public static Piece parameter(Object origin, Object identity) {
    return new Piece(Kind.PARAMETER, origin, 0, "", identity, List.of());
  }

  public static Piece declaration(Object origin, Object identity, Piece value) {
    return new Piece(Kind.DECLARATION, origin, 0, "", identity, List.of(value));
  }

  /** Says that a variable is changed, or may fail to be read. */
  public static Piece assignment(Object origin, Object identity) {
    return new Piece(Kind.ASSIGNMENT, origin, 0, "", identity, List.of());
  }

  public static Piece block(Object origin, List<Piece> statements) {
    return new Piece(Kind.BLOCK, origin, 0, "", "", statements);
  }

  /**
   * An operator or a call, by its name in the table of meanings. The engine must be able to put
   * marks around its origin and each operand's.
   *
   * @param operands with the receiver first
   */
  public static Piece operation(Object origin, int offset, String name, List<Piece> operands) {
    return new Piece(Kind.OPERATION, origin, offset, name, false, operands);
  }

  /** As {@link #operation}, for a call that is left out when its receiver is null. */
  public static Piece safeOperation(Object origin, int offset, String name, List<Piece> operands) {
    return new Piece(Kind.OPERATION, origin, offset, name, true, operands);
  }

  public static Piece test(Piece condition) {
    return new Piece(Kind.TEST, condition.origin, condition.offset, "", "", List.of(condition));
  }

  /** The subject of a switch, which is only compared with the cases. */
  public static Piece subject(Piece subject, List<Piece> cases) {
    List<Piece> parts = new ArrayList<>(List.of(subject));
    parts.addAll(cases);
    return new Piece(Kind.OPERATION, subject.origin, subject.offset, "switch", false, parts);
  }

  public static Piece other(Object origin, List<Piece> parts) {
    return new Piece(Kind.OTHER, origin, 0, "", "", parts);
  }

  public static Piece unknown(Object origin) {
    return new Piece(Kind.UNKNOWN, origin, 0, "", "", List.of());
  }

  boolean hasUnknown() {
    return kind == Kind.UNKNOWN || parts.stream().anyMatch(Piece::hasUnknown);
  }

  boolean isSafe() {
    return kind == Kind.OPERATION && value.equals(true);
  }

  /** The name of the member that an operation uses. */
  String member() {
    return name.endsWith(".") || name.endsWith("..<")
        ? name
        : name.substring(Math.max(name.lastIndexOf('.'), name.startsWith(":") ? 0 : -1) + 1);
  }

  /** How a report shows this. */
  String text() {
    return text(6);
  }

  private String text(int depth) {
    if (depth == 0) {
      return "...";
    }

    List<String> operands =
        kind == Kind.OPERATION || kind == Kind.TEST
            ? parts.stream().limit(8).map(part -> part.text(depth - 1)).toList()
            : List.of();
    String rest =
        String.join(", ", operands.subList(Math.min(1, operands.size()), operands.size()));
    if (kind != Kind.OPERATION) {
      return switch (kind) {
        case LITERAL -> textOf(value);
        case VARIABLE -> name;
        case TEST -> operands.get(0);
        default -> "...";
      };
    }
    if (name.matches("[.:]\\w.*")) {
      return operandText(0, operands)
          + (isSafe() ? "?." : ".")
          + member()
          + (name.startsWith(":") || (rest.isEmpty() && name.endsWith("?"))
              ? ""
              : "(" + rest + ")");
    }
    return switch (name) {
      case "[]", ".[]" -> operandText(0, operands) + "[" + rest + "]";
      case "list" ->
          "[" + String.join(", ", operands) + (parts.size() > operands.size() ? ", ...]" : "]");
      case "template" ->
          IntStream.range(0, operands.size())
              .mapToObj(i -> i % 2 == 0 ? parts.get(i).value : "${" + operands.get(i) + "}")
              .map(String::valueOf)
              .collect(Collectors.joining("", "\"", "\""));
      case "switch" -> "the case of " + operands.get(0);
      case "?" ->
          operandText(0, operands)
              + " ? "
              + operandText(1, operands)
              + " : "
              + operandText(2, operands);
      default ->
          isInfix()
              ? operandText(0, operands)
                  + " "
                  + name.replaceFirst("^\\.(?!\\.)", "")
                  + " "
                  + operandText(1, operands)
              : name.replaceFirst("^\\.", "") + "(" + String.join(", ", operands) + ")";
    };
  }

  private boolean isInfix() {
    return kind == Kind.OPERATION
        && parts.size() == 2
        && name.matches("\\W+|!?in|instanceof")
        && !name.endsWith("[]");
  }

  private String operandText(int index, List<String> operands) {
    Piece part =
        parts.get(index).kind == Kind.TEST ? parts.get(index).parts.get(0) : parts.get(index);
    boolean bindsTighter = name.matches("\\.?([<>]=?|[=!]==?)") && part.name.matches("\\.?[-+*/%]");
    return part.isInfix() && !bindsTighter ? "(" + operands.get(index) + ")" : operands.get(index);
  }

  private static String textOf(Object value) {
    if (value instanceof Values.Big big) {
      return Long.toString(big.value());
    }
    return value instanceof String text
        ? "'" + text + "'"
        : value.toString().toLowerCase(Locale.ROOT);
  }
}
