package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Values;
import io.routebox.internal.decide.ConditionRule;
import io.routebox.rule.Table;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * An interval analysis: all the values that an expression can have, if it does not decline and they
 * are few. What it does not know is unbounded.
 */
final class Ranges {
  private static final int MAX_VALUES = 2048;

  /** The longest text or list that an operation takes. */
  private static final int MAX_SIZE = 512;

  /** Within this, no language wraps. */
  private static final double EXACT = Integer.MAX_VALUE;

  private static final double ANY = Double.POSITIVE_INFINITY;

  /** What {@link Op#KEY_FOR} gives for a key that the map lacks. */
  static final String OTHER_KEY = "\0";

  private static final Set<Op> BOOLEANS =
      EnumSet.of(
          Op.TRUTH,
          Op.NOT,
          Op.ANY,
          Op.IS_NULL,
          Op.INSTANCE,
          Op.EQUAL,
          Op.IDENTICAL,
          Op.EQUALS,
          Op.LESS,
          Op.AT_MOST,
          Op.HAS,
          Op.CONTAINS,
          Op.HAS_KEY,
          Op.STARTS,
          Op.ENDS,
          Op.PERCENT,
          Op.IN_NETWORK,
          Op.FINDS,
          Op.MATCHES,
          Op.WITHIN,
          Op.BEFORE,
          Op.COIN);

  /** Both ends belong to it. {@code whole} is whether it is sure to hold only whole numbers. */
  record Range(double low, double high, boolean whole) {
    static final Range UNKNOWN = new Range(-ANY, ANY, false);

    static Range wholes(double low, double high) {
      return new Range(low, high, true);
    }

    boolean isExact() {
      return low >= -EXACT && high <= EXACT;
    }
  }

  private final Map<Expr, Range> ranges = new HashMap<>();
  private final Map<Expr, Set<Class<?>>> types = new HashMap<>();
  private final Map<Expr, List<Object>> values = new HashMap<>();

  static boolean isBoolean(Expr expr) {
    return BOOLEANS.contains(expr.op)
        || expr.detail instanceof ConditionRule.CallTest
        || (expr.detail instanceof Expr.Whole whole && whole.read().kind() == Read.Kind.AVAILABLE);
  }

  /** Empty if they are too many or not known. */
  List<Object> valuesOf(Expr expr) {
    List<Object> known = values.get(expr);
    if (known == null) {
      known = list(expr).distinct().limit(MAX_VALUES + 1).toList();
      known = known.size() > MAX_VALUES ? List.of() : known;
      values.put(expr, known);
    }
    return known;
  }

  private Stream<Object> list(Expr expr) {
    if (isBoolean(expr)) {
      return Stream.of(true, false);
    }
    Object nothing = expr.dialect == Dialect.JAVASCRIPT ? UNDEFINED : NULL;
    return switch (expr.op) {
      case CONSTANT -> expr.detail == DECLINED ? Stream.of() : Stream.of(expr.detail);
      case VALID -> Stream.of(true);
      case TYPE -> Stream.of("string", "number", "object", "boolean", "bigint", "undefined");
      case AND, OR, EITHER -> union(expr.operands.subList(0, 2));
      case IF -> union(expr.operands.subList(1, 3));
      case SAFE ->
          valuesOf(expr.operands.get(1)).isEmpty()
              ? Stream.of()
              : Stream.concat(valuesOf(expr.operands.get(1)).stream(), Stream.of(nothing));
      case FOUND_AT -> Stream.concat(Stream.of(NULL), numbers(expr));
      case KEY_FOR ->
          expr.constant(0) instanceof ConstantSet keys
                  && (keys.kind() == ConstantSet.Kind.MAP || keys.kind() == ConstantSet.Kind.OBJECT)
                  && !keys.items().contains(OTHER_KEY)
              ? Stream.concat(
                  keys.items().stream().flatMap(key -> spellings(expr.dialect, key)),
                  Stream.<Object>of(OTHER_KEY, NULL, nothing, true, false))
              : Stream.of();
      case LOOKUP ->
          ((Map<?, ?>) expr.detail)
                          .get(
                              expr.constant(0) instanceof Values.Symbol symbol
                                  ? symbol.name()
                                  : expr.constant(0))
                      instanceof Table table
                  && expr.constant(2) != DECLINED
              ? Stream.concat(
                  Stream.of(expr.constant(2)), table.rows().values().stream().distinct().sorted())
              : Stream.of();
      default ->
          expr.op == Op.FIELD && expr.constant(2).equals("dayOfWeek")
              ? Stream.of((Object[]) DayOfWeek.values())
              : numbers(expr);
    };
  }

  private Stream<Object> union(List<Expr> choices) {
    return choices.stream().anyMatch(one -> valuesOf(one).isEmpty() && one.detail != DECLINED)
        ? Stream.of()
        : choices.stream().flatMap(one -> valuesOf(one).stream());
  }

  /** A key of a map as a text, and as each type of number with those digits. */
  private static Stream<Object> spellings(Dialect dialect, Object key) {
    String text = key instanceof Values.Big big ? Long.toString(big.value()) : key.toString();
    return !(key instanceof String || text.matches("-?\\d+"))
        ? Stream.of()
        : !text.matches("-?\\d{1,18}")
            ? Stream.of(text, key)
            : Stream.of(
                text,
                dialect.of(Long.valueOf(text)),
                dialect.of(Sample.number(Long.parseLong(text))));
  }

  private Stream<Object> numbers(Expr expr) {
    Range range = of(expr);
    if (!range.whole() || !range.isExact() || range.high() - range.low() >= MAX_VALUES) {
      return Stream.of();
    }
    // Those from zero up come first, since they are the usual ones.
    Stream<Object> wholes =
        LongStream.rangeClosed((long) range.low(), (long) range.high())
            .boxed()
            .sorted(Comparator.comparing(number -> number < 0))
            .flatMap(number -> typesOf(expr).stream().map(type -> as(type, number)));
    return expr.dialect == Dialect.JAVASCRIPT
            && range.low() <= 0
            && range.high() >= 0
            && mayBeMinusZero(expr)
        ? Stream.concat(wholes, Stream.of(-0.0))
        : wholes;
  }

  private boolean mayBeMinusZero(Expr expr) {
    return switch (expr.op) {
      case REMAINDER -> of(expr.operands.get(0)).low() < 0 || mayBeMinusZero(expr.operands.get(0));
      case MULTIPLY, NEGATE, DIVIDE, TRUNCATE, NUMBER, FLOOR, WHOLE, ADD, SUBTRACT ->
          expr.op == Op.NEGATE
              || expr.operands.stream()
                  .anyMatch(
                      one -> one.detail != NONE && (of(one).low() < 0 || mayBeMinusZero(one)));
      default -> false;
    };
  }

  private static Object as(Class<?> type, long number) {
    return type == Integer.class
        ? (Object) (int) number
        : type == Double.class
            ? (Object) (double) number
            : type == BigInteger.class
                ? BigInteger.valueOf(number)
                : type == Values.Big.class ? new Values.Big(number) : (Object) number;
  }

  /** The types in which a language may hold a whole number. A script can tell them apart. */
  private Set<Class<?>> typesOf(Expr expr) {
    Set<Class<?>> known = types.get(expr);
    if (known == null) {
      known = new LinkedHashSet<>(findTypes(expr));
      types.put(expr, known);
    }
    return known;
  }

  private List<Class<?>> findTypes(Expr expr) {
    if (expr.isConstant()) {
      return List.of(expr.detail.getClass());
    }
    if (expr.dialect != Dialect.GROOVY && expr.op != Op.COUNT) {
      return expr.nodes().stream()
              .anyMatch(node -> node.op == Op.BIG || node.detail instanceof Values.Big)
          ? List.of(Long.class, Values.Big.class)
          : List.of(Long.class);
    }
    return switch (expr.op) {
      case INT,
          BUCKET,
          BELOW,
          FIELD,
          SIZE,
          COUNT,
          POSITION,
          LAST_POSITION,
          CODE,
          CASE,
          VERSIONS,
          HASH,
          MURMUR3,
          PARSE_INT ->
          List.of(Integer.class);
      case LONG, PARSE, CLOCK, ROUND -> List.of(Long.class);
      case FLOOR, CEIL -> List.of(Double.class);
      case UNSIGNED -> List.of(BigInteger.class);
      case MODULO ->
          expr.constant(1) instanceof Integer
              ? List.of(Integer.class)
              : List.of(Integer.class, Long.class);
      case ABS, NEGATE, WHOLE, NUMBER -> List.copyOf(typesOf(expr.operands.get(0)));
      case ADD, SUBTRACT, MULTIPLY, REMAINDER, QUOTIENT, BIT_AND, BIT_OR, BIT_XOR ->
          typesOf(expr.operands.get(0)).stream()
              .<Class<?>>flatMap(
                  a ->
                      typesOf(expr.operands.get(1)).stream()
                          .map(
                              b ->
                                  Stream.<Class<?>>of(Double.class, BigInteger.class, Long.class)
                                      .filter(wide -> a == wide || b == wide)
                                      .findFirst()
                                      .orElse(Integer.class)))
              .toList();
      default ->
          expr.usesAny(Op.FLOOR, Op.CEIL, Op.UNSIGNED)
              ? List.of(Integer.class, Long.class, Double.class, BigInteger.class)
              : List.of(Integer.class, Long.class);
    };
  }

  Range of(Expr expr) {
    Range known = ranges.get(expr);
    if (known == null) {
      known = find(expr);
      ranges.put(expr, known);
    }
    return known;
  }

  private Range find(Expr expr) {
    if (expr.isConstant()) {
      double number =
          expr.detail instanceof Values.Big big
              ? (double) big.value()
              : expr.detail instanceof Number plain ? plain.doubleValue() : Double.NaN;
      return Double.isFinite(number)
          ? new Range(number, number, number == Math.rint(number))
          : Range.UNKNOWN;
    }
    if (expr.operands.size() < 3) {
      return Range.UNKNOWN;
    }
    Range a = of(expr.operands.get(0));
    Range b = of(expr.operands.get(1));
    boolean below = b.whole() && b.low() > 0 && b.high() < ANY;
    return switch (expr.op) {
      case REMAINDER, MODULO -> !below ? Range.UNKNOWN : remainder(expr, a, b);
      case BUCKET -> below ? Range.wholes(0, b.high() - 1) : Range.UNKNOWN;
      case BELOW ->
          b.isExact() && (expr.constant(2) == NONE || of(expr.operands.get(2)).isExact())
              ? Range.wholes(
                  expr.constant(2) == NONE ? 0 : of(expr.operands.get(2)).low(), b.high() - 1)
              : Range.UNKNOWN;
      case RAND ->
          expr.constant(1) instanceof Values.Span span
              ? Range.wholes(
                  (double) span.first(), (double) span.last() - (span.exclusive() ? 1 : 0))
              : below ? Range.wholes(0, b.high() - 1) : Range.UNKNOWN;
      case FRACTION -> new Range(0, Math.nextDown(1.0), false);
      case BIT_AND ->
          b.low() >= 0 && b.isExact()
              ? Range.wholes(0, b.high())
              : a.low() >= 0 && a.isExact()
                  ? Range.wholes(0, a.high())
                  : Range.wholes(
                      expr.dialect != Dialect.JAVASCRIPT && (a.low() >= 0 || b.low() >= 0)
                          ? 0
                          : -ANY,
                      ANY);
      case SIZE, COUNT, FOUND_AT -> Range.wholes(0, MAX_SIZE);
      case POSITION, LAST_POSITION ->
          Range.wholes(
              -1,
              expr.constant(0) instanceof ConstantSet members
                  ? members.items().size() - 1
                  : MAX_SIZE);
      case CASE ->
          expr.constant(1) instanceof ConstantSet cases
              ? Range.wholes(-1, cases.items().size() - 1)
              : Range.UNKNOWN;
      case VERSIONS -> Range.wholes(-1, 1);
      case CODE -> Range.wholes(' ', '~');
      case FIELD -> field(expr.constant(2).toString());
      case CLOCK, MILLIS, CRC32, PARSE_HEX, UNSIGNED -> Range.wholes(0, ANY);
      case PROPERTY, GETTER ->
          expr.operands.get(0).op == Op.UPDATE ? Range.wholes(0, ANY) : Range.UNKNOWN;
      case SHIFT_UNSIGNED ->
          Range.wholes(expr.dialect == Dialect.JAVASCRIPT && !expr.usesAny(Op.BIG) ? 0 : -ANY, ANY);
      case HASH,
          MURMUR3,
          PARSE,
          PARSE_INT,
          PARSE_PLAIN,
          BIT_OR,
          BIT_XOR,
          SHIFT,
          SHIFT_LEFT,
          MULTIPLY_INTS,
          SUM ->
          Range.wholes(-ANY, ANY);
      case ABS -> new Range(0, Math.max(-a.low(), a.high()), a.whole());
      case NEGATE -> new Range(-a.high(), -a.low(), a.whole());
      case NUMBER -> a;
      case WHOLE, BIG -> Range.wholes(Math.floor(a.low()), Math.floor(a.high()));
      case FLOOR, CEIL, ROUND, TRUNCATE, INT, LONG ->
          expr.op == Op.INT && !a.isExact()
              ? Range.wholes(-ANY, ANY)
              : Range.wholes(
                  Math.floor(a.low()),
                  expr.op == Op.CEIL || expr.op == Op.ROUND || a.high() < 0
                      ? Math.ceil(a.high())
                      : Math.floor(a.high()));
      case ADD -> exact(a, b, a.low() + b.low(), a.high() + b.high());
      case SUBTRACT -> exact(a, b, a.low() - b.high(), a.high() - b.low());
      case MULTIPLY ->
          b.low() < 0
              ? Range.UNKNOWN
              : exact(
                  a,
                  b,
                  Math.min(a.low() * b.low(), a.low() * b.high()),
                  Math.max(a.high() * b.low(), a.high() * b.high()));
      case DIVIDE, QUOTIENT ->
          b.low() <= 0 || b.low() != b.high() ? Range.UNKNOWN : quotient(expr, a, b);
      default -> Range.UNKNOWN;
    };
  }

  private static Range exact(Range a, Range b, double low, double high) {
    Range range = new Range(low, high, a.whole() && b.whole());
    return a.isExact() && b.isExact() && range.isExact() ? range : Range.UNKNOWN;
  }

  private static Range quotient(Expr expr, Range a, Range b) {
    return new Range(
        Math.floor(a.low() / b.low()),
        Math.ceil(a.high() / b.low()),
        expr.op == Op.QUOTIENT
            || (expr.dialect == Dialect.RUBY && a.whole() && b.whole() && !mayBeFraction(expr)));
  }

  private Range remainder(Expr expr, Range a, Range b) {
    boolean positive = expr.op == Op.MODULO || expr.dialect == Dialect.RUBY || a.low() >= 0;
    // Only JavaScript takes the remainder of a fraction.
    boolean whole = expr.dialect != Dialect.JAVASCRIPT || !mayBeFraction(expr.operands.get(0));
    double most = whole ? b.high() - 1 : b.high();
    return new Range(positive ? 0 : -most, most, whole);
  }

  /**
   * Whether a script may make a fraction of whole numbers. The table assumes that those of the call
   * are whole.
   */
  private static boolean mayBeFraction(Expr expr) {
    return fractionIn(expr, new HashSet<>());
  }

  private static boolean fractionIn(Expr expr, Set<Expr> seen) {
    return seen.add(expr)
        && switch (expr.op) {
          case CONSTANT ->
              expr.detail instanceof Double
                  || expr.detail instanceof BigDecimal
                  || (expr.detail instanceof String text && text.contains("."));
          case FRACTION -> true;
          case FLOOR,
              CEIL,
              ROUND,
              TRUNCATE,
              INT,
              LONG,
              WHOLE,
              BIT_AND,
              BIT_OR,
              BIT_XOR,
              SHIFT,
              SHIFT_LEFT,
              SHIFT_UNSIGNED,
              HASH,
              MURMUR3,
              BUCKET,
              SIZE,
              CODE,
              MULTIPLY_INTS ->
              false;
          default ->
              (expr.op == Op.DIVIDE && expr.dialect != Dialect.RUBY)
                  || expr.operands.stream().anyMatch(operand -> fractionIn(operand, seen));
        };
  }

  private static Range field(String name) {
    return switch (name) {
      case "hour", "11" -> Range.wholes(0, 23);
      case "minute", "second", "12", "13" -> Range.wholes(0, 59);
      case "day" -> Range.wholes(1, 31);
      case "month" -> Range.wholes(1, 12);
      case "weekday" -> Range.wholes(0, 6);
      case "7" -> Range.wholes(1, 7);
      case "year" -> Range.wholes(1969, 2286);
      default -> Range.UNKNOWN;
    };
  }
}
