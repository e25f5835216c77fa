package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.Values.Members;
import io.routebox.engine.internal.derived.Values.Special;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A derived read: a pure expression over reads and constants, such as {@code arguments[0] % 100 <
 * 5}.
 *
 * <p>Two calls for which a term has the same value are alike to the code that it stands for: that
 * code ends without an error, and with the same result. Wherever this is not known to hold, the
 * value is {@link Special#DECLINED}.
 */
public final class Term {
  /** The most operations in one term. */
  public static final int MAX_SIZE = 200;

  private static final int MAX_OPERANDS = 3;

  private final Op op;
  private final Dialect dialect;
  private final Object constant;
  private final Term[] operands;
  private final int size;
  private final int hash;
  private final @Nullable Read read;

  private Term(Op op, Dialect dialect, Object constant, List<Term> operands) {
    this.op = op;
    this.dialect = dialect;
    this.constant = constant;
    this.operands = operands.toArray(Term[]::new);
    this.size = 1 + operands.stream().mapToInt(Term::size).sum();
    this.hash = Objects.hash(op, constant, operands);
    this.read = CallParts.readOf(op, dialect, operands);
  }

  /** A constant, or a placeholder with its number. */
  public static Term leaf(Op op, Dialect dialect, Object constant) {
    return new Term(op, dialect, constant, List.of());
  }

  /** An operation, or its value if that is the same for every call. */
  public static Term of(Op op, Dialect dialect, List<Term> operands) {
    if (operands.size() > MAX_OPERANDS) {
      throw new IllegalArgumentException(op + " has too many operands");
    }
    Term term = new Term(op, dialect, UNDEFINED, operands);
    if (op.width() == Op.Width.SOURCE
        || op.isFleeting()
        || operands.stream().anyMatch(operand -> operand.op != Op.CONSTANT)) {
      return term;
    }
    Object value = term.evaluate(read -> DECLINED);
    // These are no constants that a worker can send.
    boolean stays =
        value instanceof Values.Part
            || value instanceof Values.Copy
            || value instanceof Character
            || value instanceof Moments.Time;
    return stays ? term : leaf(Op.CONSTANT, dialect, value);
  }

  public Op op() {
    return op;
  }

  public Dialect dialect() {
    return dialect;
  }

  public Object constant() {
    return constant;
  }

  public List<Term> operands() {
    return List.of(operands);
  }

  public int size() {
    return size;
  }

  /** This term and all that it is made of. */
  public Stream<Term> all() {
    return Stream.concat(Stream.of(this), Stream.of(operands).flatMap(Term::all));
  }

  /** This term with each leaf that is no constant replaced. */
  public Term with(UnaryOperator<Term> replacement) {
    return switch (op) {
      case CONSTANT -> this;
      case HOLE, LOCAL, TURN -> replacement.apply(this);
      default ->
          of(op, dialect, Stream.of(operands).map(operand -> operand.with(replacement)).toList());
    };
  }

  /** About how much memory this takes. */
  public long bytes() {
    return all().mapToLong(term -> 64 + bytesOf(term.constant)).sum();
  }

  /** About how much memory a value of a term takes. */
  public static long bytesOf(Object value) {
    List<Object> items =
        value instanceof Members members
            ? members.items()
            : value instanceof Values.Copy copy ? copy.items() : List.of();
    return (value instanceof String text ? 40 + 2L * text.length() : 24)
        + items.stream().mapToLong(item -> 56 + bytesOf(item)).sum();
  }

  /** Whether a later call is at all likely to give this value again. */
  public boolean mayRepeat(Object value) {
    return value instanceof Boolean
        || value instanceof Enum
        || (Numbers.isWhole(value) && Math.abs((double) Numbers.whole(value)) <= 100_000)
        || (value instanceof String text
            && (text.length() <= 4 || all().anyMatch(term -> text.equals(term.constant))))
        || all().noneMatch(term -> term.op.isFleeting());
  }

  /**
   * The value for a call. A source declines a read by answering {@link Special#DECLINED}, or by
   * throwing.
   */
  public Object evaluate(Read.Source call) {
    try {
      return valueFor(call);
    } catch (RuntimeException e) {
      return DECLINED;
    }
  }

  private Object valueFor(Read.Source call) {
    if (op == Op.CONSTANT) {
      return constant;
    }
    if (read != null) {
      return op == Op.ATTACHMENT
          ? CallParts.attachment(dialect, call, read, operand(2, call))
          : CallParts.valueAt(dialect, call, read);
    }
    Object first = operand(0, call);
    if (first == DECLINED) {
      return op == Op.EITHER ? operand(1, call) : DECLINED;
    }
    return switch (op) {
      case EITHER -> first;
      case VALID -> true;
      case ELSE -> Logic.isNull(first) ? operand(1, call) : first;
      case SAFE ->
          !Logic.isNull(first)
              ? operand(1, call)
              : dialect == Dialect.JAVASCRIPT ? UNDEFINED : NULL;
      case AND, OR, IF -> choose(first, call);
      default -> {
        Object second = operand(1, call);
        Object third = second == DECLINED ? DECLINED : operand(2, call);
        yield third == DECLINED
            ? DECLINED
            : Operations.apply(op, dialect, call, first, second, third);
      }
    };
  }

  private Object choose(Object first, Read.Source call) {
    if (!(Logic.truth(dialect, call, first) instanceof Boolean holds)) {
      return DECLINED;
    }
    return op == Op.IF
        ? operand(holds ? 1 : 2, call)
        : holds == (op == Op.AND) ? operand(1, call) : first;
  }

  private Object operand(int index, Read.Source call) {
    return index < operands.length ? operands[index].valueFor(call) : UNDEFINED;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Term term
        && hash == term.hash
        && op == term.op
        && dialect == term.dialect
        && constant.equals(term.constant)
        && Arrays.equals(operands, term.operands);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return op == Op.CONSTANT ? constant.toString() : op + Arrays.toString(operands);
  }
}
