package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static java.util.stream.Collectors.joining;

import io.routebox.document.Text;
import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Values;
import io.routebox.internal.decide.ConditionRule;
import io.routebox.rule.Rule;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes expressions as text, in one notation for all languages. Casts are left out. */
final class Wording {
  private static final int MAX_DEPTH = 9;
  private static final int MAX_LISTED = 12;

  private static final Map<Op, String> INFIX =
      Map.ofEntries(
          Map.entry(Op.ADD, "+"),
          Map.entry(Op.SUBTRACT, "-"),
          Map.entry(Op.MULTIPLY, "*"),
          Map.entry(Op.DIVIDE, "/"),
          Map.entry(Op.QUOTIENT, "/"),
          Map.entry(Op.REMAINDER, "%"),
          Map.entry(Op.MODULO, "mod"),
          Map.entry(Op.BIT_AND, "&"),
          Map.entry(Op.BIT_OR, "|"),
          Map.entry(Op.BIT_XOR, "^"),
          Map.entry(Op.SHIFT, ">>"),
          Map.entry(Op.SHIFT_LEFT, "<<"),
          Map.entry(Op.SHIFT_UNSIGNED, ">>>"),
          Map.entry(Op.AND, "&&"),
          Map.entry(Op.OR, "||"));

  private static final Map<Op, String> NAMES =
      Map.of(
          Op.SIZE,
          "length",
          Op.COUNT,
          "length",
          Op.POSITION,
          "indexOf",
          Op.LAST_POSITION,
          "lastIndexOf",
          Op.HASH,
          "hashCode",
          Op.VERSIONS,
          "compareVersions",
          Op.TYPE,
          "typeof",
          Op.FOUND_AT,
          "search",
          Op.CODE,
          "charCode",
          Op.DIGESTER,
          "digest");

  private static final Set<Op> CASTS =
      EnumSet.of(
          Op.TEXT,
          Op.STRING,
          Op.NUMBER,
          Op.WHOLE,
          Op.BIG,
          Op.LONG,
          Op.INT,
          Op.PARSE,
          Op.PARSE_INT,
          Op.PARSE_PLAIN,
          Op.ARRAY,
          Op.ITEMS,
          Op.BYTES,
          Op.TIME,
          Op.MILLIS,
          Op.PATTERN,
          Op.CODES,
          Op.TIME_OF_DAY,
          Op.EITHER,
          Op.HEX,
          Op.UNSIGNED,
          Op.DIGEST);

  private Wording() {}

  static String nameOf(Rule rule) {
    return rule.title()
        .or(
            () ->
                rule.origin()
                    .map(
                        origin ->
                            rule.isScript() && !rule.isYaml()
                                ? origin.source()
                                : origin.toString()))
        .orElse(rule.toString());
  }

  static String ofPlace(List<Object> place) {
    String text =
        place.equals(Sample.AT)
            ? "clock"
            : place.equals(Sample.SEED) ? "random" : place.get(0).toString();
    for (Object step : place.subList(1, place.size())) {
      text =
          step == Sample.Mark.JSON
              ? "json(" + text + ")"
              : step instanceof Integer || text.equals("attachments")
                  ? text + "[" + step + "]"
                  : text + "." + step;
    }
    return text;
  }

  /**
   * An expression without the casts around it, and without the tests that only guard a cast or a
   * look-up.
   */
  static Expr bare(Expr expr) {
    if (CASTS.contains(expr.op)) {
      return bare(expr.operands.get(0));
    }
    if (expr.op == Op.SAFE) {
      return bare(expr.operands.get(1));
    }
    if (expr.op == Op.IF && expr.operands.get(0).isConstant()) {
      return bare(expr.operands.get(expr.constant(0).equals(true) ? 1 : 2));
    }
    if (expr.op == Op.IF
        && expr.operands.get(0).op == Op.IS_NULL
        && expr.constant(1).equals(false)) {
      return bare(expr.operands.get(2));
    }
    return expr.op == Op.IF && expr.operands.get(2).detail == DECLINED
        ? bare(expr.operands.get(1))
        : expr;
  }

  static String of(Expr expr) {
    return text(expr, MAX_DEPTH);
  }

  /** A loop over a text makes another expression for each length, and all are written alike. */
  private static boolean isLoop(Expr expr) {
    return (expr.usesAny(Op.CODE, Op.NTH, Op.CHARACTER)
            && expr.usesAny(Op.ADD, Op.MULTIPLY, Op.BIT_XOR))
        && !((expr.op == Op.REMAINDER
                || expr.op == Op.MODULO
                || expr.op == Op.ABS
                || Ranges.isBoolean(expr))
            && expr.inputs.size() == 1);
  }

  private static String text(Expr given, int depth) {
    Expr expr = bare(given);
    if (expr.isConstant()) {
      return ofValue(expr.detail);
    }
    if (depth == 0 || isLoop(expr)) {
      return expr.sources.stream()
          .filter(
              place ->
                  expr.sources.stream()
                      .noneMatch(
                          other ->
                              other.size() < place.size()
                                  && Sample.isWithin(place, other)
                                  && other.size() > 1))
          .map(Wording::ofPlace)
          .collect(joining(", ", "f(", ")"));
    }
    if (expr.detail instanceof Expr.Whole whole && !Scene.isValue(whole.read())) {
      return (Read.PARAMETER_TYPES.equals(whole.read().parent())
                  || whole.read().kind() == Read.Kind.INSTANCE
              ? "type"
              : whole.read().kind() == Read.Kind.KEYS ? "keys" : "length")
          + "("
          + ofPlace(whole.place())
          + ")";
    }
    if (Ranges.isBoolean(expr)) {
      return ofTest(expr, true, depth);
    }
    IntFunction<String> operand = index -> text(expr.operands.get(index), depth - 1);
    IntFunction<String> inner =
        index ->
            INFIX.containsKey(bare(expr.operands.get(index)).op)
                    && !operand.apply(index).startsWith("f(")
                ? "(" + operand.apply(index) + ")"
                : operand.apply(index);
    return switch (expr.op) {
      case IF -> "(" + operand.apply(0) + " ? " + operand.apply(1) + " : " + operand.apply(2) + ")";
      case FRACTION -> "random()";
      case BELOW, RAND ->
          "random("
              + (expr.constant(2) == NONE ? "" : operand.apply(2) + ", ")
              + operand.apply(1)
              + ")";
      case FIELD ->
          expr.constant(2)
                  .toString()
                  .replace("11", "hour")
                  .replace("12", "minute")
                  .replace("13", "second")
                  .replace("7", "dayOfWeek")
              + "("
              + operand.apply(0)
              + zoneOf(expr)
              + ")";
      case KEY_FOR -> operand.apply(1);
      case CHECKSUM -> "crc32";
      case UPDATE ->
          (expr.operands.get(0).op == Op.DIGESTER
                  ? expr.operands.get(0).constant(0).toString()
                  : operand.apply(0))
              + "("
              + operand.apply(1)
              + ")";
      case SECOND_OF -> operand.apply(0);
      case SIZE, COUNT -> "length(" + operand.apply(0) + ")";
      case ATTACHMENT ->
          expr.constant(2) == NONE && expr.places.size() == 1
              ? ofPlace(expr.places.get(0))
              : "(attachments["
                  + operand.apply(1).replace("\"", "")
                  + "] or "
                  + operand.apply(2)
                  + ")";
      default ->
          INFIX.containsKey(expr.op)
              ? inner.apply(0) + " " + INFIX.get(expr.op) + " " + inner.apply(1)
              : expr.places.size() == 1
                  ? ofPlace(expr.places.get(0))
                  : expr.op.looksInside() || expr.op == Op.NTH
                      ? inner.apply(0)
                          + (expr.constant(1) instanceof String name
                              ? "." + name
                              : "[" + operand.apply(1) + "]")
                      : call(expr, operand);
    };
  }

  private static String call(Expr expr, IntFunction<String> operand) {
    String name =
        NAMES.getOrDefault(
            expr.op,
            Pattern.compile("_(.)")
                .matcher(expr.op.name().toLowerCase(Locale.ROOT))
                .replaceAll(part -> part.group(1).toUpperCase(Locale.ROOT)));
    return IntStream.range(0, expr.op == Op.SPLIT || expr.op == Op.JSON ? 2 : 3)
        .filter(i -> expr.constant(i) != NONE)
        .mapToObj(operand)
        .collect(joining(", ", name + "(", ")"));
  }

  private static String zoneOf(Expr field) {
    return field.constant(1).equals("utc")
        ? ", UTC"
        : field.nodes().stream()
            .filter(node -> node.detail instanceof ZoneId)
            .map(node -> ", " + node.detail)
            .findFirst()
            .orElse("");
  }

  /** That a boolean expression has a value. */
  static String ofTest(Expr expr, boolean holds) {
    return ofTest(expr, holds, MAX_DEPTH);
  }

  private static String ofTest(Expr expr, boolean holds, int depth) {
    if (expr.detail instanceof ConditionRule.CallTest test) {
      String key = of(expr.operands.get(0));
      String equal = key + " = " + String.join(",", test.equal());
      String unequal = key + " != " + String.join(",", test.unequal());
      String both =
          test.unequal().isEmpty()
              ? equal
              : test.equal().isEmpty() ? unequal : equal + " & " + unequal;
      return holds
          ? both
          : test.unequal().isEmpty() ? equal.replaceFirst(" = ", " != ") : "not (" + both + ")";
    }
    if (expr.detail instanceof Expr.Whole whole) {
      return whole.place().get(1) + (holds ? " is available" : " is unavailable");
    }
    boolean clock =
        expr.ops.contains(Op.CLOCK)
            && expr.inputs.size() == 1
            && bare(expr.inputs.get(0)).op == Op.CLOCK;
    IntFunction<String> operand =
        index ->
            clock && expr.constant(index) instanceof Long millis && millis > 1e11
                ? Instant.ofEpochMilli(millis).toString()
                : text(expr.operands.get(index), Math.max(0, depth - 1));
    boolean flipped = expr.operands.get(0).isConstant();
    BiFunction<String, String, String> compare =
        (plain, mirrored) ->
            operand.apply(flipped ? 1 : 0)
                + " "
                + (flipped ? mirrored : plain)
                + " "
                + operand.apply(flipped ? 0 : 1);
    return switch (expr.op) {
      case NOT -> ofTest(expr.operands.get(0), !holds, depth);
      case TRUTH ->
          Ranges.isBoolean(bare(expr.operands.get(0)))
              ? ofTest(bare(expr.operands.get(0)), holds, depth)
              : operand.apply(0)
                  + (expr.dialect == Dialect.RUBY
                      ? (holds ? " is set" : " is absent or false")
                      : holds ? " is set" : " is absent, empty or zero");
      case IS_NULL -> operand.apply(0) + (holds ? " is absent" : " is present");
      case EQUAL, IDENTICAL, EQUALS ->
          expr.operands.get(0).equals(expr.operands.get(1))
              ? operand.apply(0) + (holds ? " is a number" : " is no number")
              : holds ? compare.apply("==", "==") : compare.apply("!=", "!=");
      case LESS, BEFORE -> holds ? compare.apply("<", ">") : compare.apply(">=", "<=");
      case AT_MOST -> holds ? compare.apply("<=", ">=") : compare.apply(">", "<");
      case HAS, CONTAINS ->
          flipped
              ? operand.apply(1) + (holds ? " is in " : " is not in ") + operand.apply(0)
              : operand.apply(0) + (holds ? " contains " : " does not contain ") + operand.apply(1);
      case HAS_KEY -> operand.apply(0) + (holds ? " has " : " lacks ") + operand.apply(1);
      case STARTS ->
          operand.apply(0) + (holds ? " starts with " : " does not start with ") + operand.apply(1);
      case ENDS ->
          operand.apply(0) + (holds ? " ends with " : " does not end with ") + operand.apply(1);
      case FINDS, MATCHES ->
          operand.apply(0)
              + (holds ? " matches " : " does not match ")
              + (expr.op == Op.MATCHES ? "all of " : "")
              + operand.apply(1);
      case INSTANCE ->
          operand.apply(0)
              + (holds ? " is a " : " is no ")
              + expr.constant(1).toString().replace(" ", " or ");
      case IN_NETWORK -> operand.apply(0) + (holds ? " is in " : " is not in ") + operand.apply(1);
      case WITHIN ->
          "clock"
              + zoneOf(expr).replace(", ", " in ")
              + (holds ? " is" : " is not")
              + " between "
              + timeOfDay(expr, 1)
              + " and "
              + timeOfDay(expr, 2);
      case COIN -> holds ? "randomBoolean()" : "not randomBoolean()";
      default ->
          (holds ? "" : "not ")
              + (Ranges.isBoolean(expr) ? call(expr, operand) : text(expr, depth));
    };
  }

  private static String timeOfDay(Expr expr, int index) {
    return expr.constant(index) instanceof Long second
        ? LocalTime.ofSecondOfDay(second % 86_400).toString()
        : of(expr.operands.get(index));
  }

  static String ofValue(Object value) {
    if (value instanceof ConstantSet members) {
      return "[" + list(members.items().stream().map(Wording::ofValue).toList()) + "]";
    }
    if (value instanceof Values.Span span) {
      return span.first() + (span.exclusive() ? "..<" : "..") + span.last();
    }
    if (value instanceof Values.Moment moment) {
      return Instant.ofEpochMilli(moment.millis()).toString();
    }
    if (value instanceof Read.Shape shape) {
      return shape == Read.Shape.MAP
          ? "a map"
          : shape == Read.Shape.LIST ? "a list" : shape.name().toLowerCase(Locale.ROOT);
    }
    return value instanceof String || value instanceof Character
        ? Text.quoted(Text.shorten(value.toString(), 80))
        : value instanceof Values.Symbol symbol
            ? symbol.name()
            : value instanceof Values.Special || value instanceof View
                ? value.toString().toLowerCase(Locale.ROOT)
                : Reasoner.numberOf(value)
                    .map(number -> number.stripTrailingZeros().toPlainString())
                    .orElse(value.toString());
  }

  static String list(List<String> items) {
    return items.stream().limit(MAX_LISTED).collect(joining(", "))
        + (items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "");
  }
}
