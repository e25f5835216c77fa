package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static java.util.Objects.requireNonNull;

import com.alibaba.fastjson2.JSON;
import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Values;
import io.routebox.internal.decide.ChainProbe;
import io.routebox.internal.decide.ConditionRule;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value that is worked out from a call: a node in the graph of all the steps that the rules take.
 * Equal ones are one object, so two rules that ask the same get the same answer.
 */
final class Expr {
  /** The op of the nodes that are no step of a term. Their {@link #detail} says what they are. */
  private static final Op OWN = Op.PLACEHOLDER;

  /** A read whose answer the rule gets as it is. {@code place} is where in a sample it looks. */
  record Whole(Read read, List<Object> place, long salt) {}

  /** The text that a condition finds at a key. */
  record KeyText(ConditionRule.CallTest test) {}

  /** Makes the nodes. */
  static final class Factory {
    private final Map<List<Object>, Expr> known = new HashMap<>();
    private final UnaryOperator<String> spelling;

    /** {@code spelling} gives the one name of an attachment that has several. */
    Factory(UnaryOperator<String> spelling) {
      this.spelling = spelling;
    }

    Expr constant(Object value) {
      return intern(Op.CONSTANT, Dialect.GROOVY, value, value, List.of());
    }

    /** {@code step} has the tables and the random numbers. */
    Expr of(Op op, Dialect dialect, List<Expr> operands, ChainProbe.Step step) {
      Object detail =
          op == Op.LOOKUP
              ? step.chained().rule().tables()
              : op.isNondeterministic() && op != Op.CLOCK ? (Object) step.salt() : NONE;
      // These mean the same in each language, and on either object that has attachments.
      if (op == Op.ATTACHMENT
          && operands.get(2).detail == NONE
          && operands.get(0).detail instanceof View
          && operands.get(1).detail instanceof String name) {
        return attachment(name);
      }
      return intern(
          op,
          op == Op.CLOCK || op == Op.METHOD ? Dialect.GROOVY : dialect,
          detail,
          detail,
          operands);
    }

    private Expr plain(Op op, Object... constants) {
      return intern(
          op,
          Dialect.GROOVY,
          NONE,
          NONE,
          Stream.concat(Stream.of(constants), Stream.of(NONE, NONE, NONE))
              .limit(3)
              .map(this::constant)
              .toList());
    }

    private Expr attachment(String name) {
      return plain(Op.ATTACHMENT, View.INVOCATION, spelling.apply(name));
    }

    Expr isBefore(Instant time) {
      return intern(
          Op.LESS,
          Dialect.GROOVY,
          NONE,
          NONE,
          List.of(plain(Op.CLOCK), constant(time.toEpochMilli()), constant(NONE)));
    }

    Expr whole(Read read, List<Object> place, long salt) {
      Whole whole = new Whole(read, place, read.kind() == Read.Kind.RANDOM ? salt : 0);
      return intern(OWN, Dialect.GROOVY, whole, whole, List.of());
    }

    Expr test(ConditionRule.CallTest test) {
      Expr subject =
          test.read().kind() == Read.Kind.METHOD
              ? plain(Op.METHOD, View.INVOCATION)
              : test.read().kind() == Read.Kind.ENTRY
                  ? attachment(String.valueOf(test.read().key()))
                  : intern(OWN, Dialect.GROOVY, new KeyText(test), test.key(), List.of());
      return intern(
          OWN,
          Dialect.GROOVY,
          test,
          List.of(test.equal(), test.unequal(), test.passes().test(null)),
          List.of(subject));
    }

    private Expr intern(
        Op op, Dialect dialect, Object detail, Object identity, List<Expr> operands) {
      return known.computeIfAbsent(
          List.of(op, dialect, identity, operands),
          unused -> new Expr(op, dialect, detail, operands, known.size()));
    }
  }

  final Op op;
  final Dialect dialect;

  /**
   * A constant's value, a rule's tables or salt, a condition's test, a {@link Whole} or a {@link
   * KeyText}.
   */
  final Object detail;

  final List<Expr> operands;

  /** The operands that are no constants. */
  final List<Expr> inputs;

  /** The places whose value this may be, or be the text of. */
  final List<List<Object>> places;

  /** The places that this depends on, the deepest first. */
  final List<List<Object>> sources;

  /** The operations in this and all below it. */
  final Set<Op> ops;

  private final int number;

  private Expr(Op op, Dialect dialect, Object detail, List<Expr> operands, int number) {
    this.op = op;
    this.dialect = dialect;
    this.detail = detail;
    this.operands = operands;
    this.number = number;
    inputs = operands.stream().filter(operand -> !operand.isConstant()).distinct().toList();
    places = findPlaces();
    ops = EnumSet.of(op);
    inputs.forEach(input -> ops.addAll(input.ops));
    Stream<List<Object>> own =
        switch (op) {
          case ARGUMENTS, ATTACHMENTS -> Stream.of();
          case SIZE, ITEMS, ARRAY -> operands.get(0).places.stream();
          case HAS_KEY -> inside().stream();
          default -> places.stream();
        };
    sources =
        Stream.concat(own, inputs.stream().flatMap(input -> input.sources.stream()))
            .distinct()
            .sorted(Comparator.comparingInt(place -> -place.size()))
            .toList();
  }

  private List<List<Object>> findPlaces() {
    if (detail instanceof Whole whole && op == OWN) {
      return List.of(whole.place());
    }
    if (detail instanceof KeyText key) {
      return List.of(
          Stream.of(
                  Sample.ARGUMENTS,
                  List.of(requireNonNull(key.test().read().key())),
                  key.test().path())
              .<Object>flatMap(List::stream)
              .toList());
    }
    return switch (op) {
      case ARGUMENTS -> List.of(Sample.ARGUMENTS);
      case ATTACHMENTS -> List.of(Sample.ATTACHMENTS);
      case METHOD -> List.of(Sample.METHOD);
      case CLOCK -> List.of(Sample.AT);
      case FRACTION, BELOW, COIN, RAND -> List.of(Sample.SEED);
      case ATTACHMENT ->
          stepOf(constant(1)) instanceof String name
              ? List.of(Sample.below(Sample.ATTACHMENTS, name))
              : List.of();
      case ITEM, GET, INDEX, PROPERTY, GETTER, NTH -> inside();
      case JSON ->
          operands.get(0).places.stream()
              .map(place -> Sample.below(place, Sample.Mark.JSON))
              .toList();
      case ARRAY, ITEMS, STRING, TEXT, AND, OR, EITHER ->
          inputs.stream().flatMap(input -> input.places.stream()).distinct().toList();
      case IF, SAFE ->
          operands.stream().skip(1).flatMap(input -> input.places.stream()).distinct().toList();
      default -> List.of();
    };
  }

  /** A method's name and an attachment are texts, so an index into one is no place. */
  private List<List<Object>> inside() {
    Object step = stepOf(constant(2) instanceof String key ? key : constant(1));
    return step == NONE
        ? List.of()
        : operands.get(0).places.stream()
            .filter(
                place ->
                    place.contains(Sample.Mark.JSON)
                        || (place.get(0).equals("arguments")
                            ? place.size() > 1 || step instanceof Integer
                            : place.equals(Sample.ATTACHMENTS) && step instanceof String))
            .map(place -> Sample.below(place, step))
            .toList();
  }

  private static Object stepOf(Object key) {
    return key instanceof Values.Symbol symbol
        ? symbol.name()
        : key instanceof String
            ? key
            : (key instanceof Integer || key instanceof Long)
                    && ((Number) key).longValue() >= 0
                    && ((Number) key).longValue() < 256
                ? (Object) ((Number) key).intValue()
                : NONE;
  }

  boolean isConstant() {
    return op == Op.CONSTANT;
  }

  /** An operand's value if it is a constant, and else {@link Values.Special#DECLINED}. */
  Object constant(int index) {
    return index < operands.size() && operands.get(index).isConstant()
        ? operands.get(index).detail
        : DECLINED;
  }

  boolean usesAny(Op... some) {
    return Stream.of(some).anyMatch(ops::contains);
  }

  /** This and all below it, each once. */
  Set<Expr> nodes() {
    Set<Expr> all = new LinkedHashSet<>();
    collect(all);
    return all;
  }

  void collect(Set<Expr> all) {
    if (all.add(this)) {
      operands.forEach(operand -> operand.collect(all));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** The same in each run of the command, so that its output is. */
  @Override
  public int hashCode() {
    return number;
  }
}
