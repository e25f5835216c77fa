package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;

import io.routebox.engine.internal.derived.DerivedRead.Register;
import io.routebox.engine.internal.derived.DerivedRead.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * Records the steps of one run, and cuts them into {@link DerivedRead}s. The technique is tracing
 * with local value numbering: equal steps share a register, and a step on constants is folded.
 *
 * <pre>
 * id % 100 &lt; 2 + 3 || id % 100 == 99
 *
 * r1 = REMAINDER(r0, 100)   r2 = LESS(r1, 5)   the first derived read
 * r3 = EQUAL(r1, 99)                           the second, if the first was false
 * </pre>
 *
 * <p>An <i>operand</i> here is a register or a constant. For one thread only.
 */
public final class Tape {
  /** The most {@linkplain Op#work work} on one path, and so in one walk of a tree. */
  private static final int MAX_WORK = 2048;

  /** Thrown for a step that would pass the bound on work, or that is malformed. */
  public static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused() {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  private final Dialect dialect;
  private final Map<Step, Object> numbers = new HashMap<>();
  private final Map<Object, Object> answered = new HashMap<>();
  private final BitSet nondeterministic = new BitSet();
  private final BitSet checked = new BitSet();
  private final BitSet ints = new BitSet();
  private final List<Step> all = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final Set<Register> required = new LinkedHashSet<>();
  private int size;
  private int work;
  private boolean declined;

  public Tape(Dialect dialect) {
    this.dialect = dialect;
  }

  /** The constant that a term gives for constants, or else {@link Values.Special#DECLINED}. */
  public static Object fold(Dialect dialect, Term term, List<Object> constants) {
    Object result = new Tape(dialect).write(term, constants, () -> 0);
    return result instanceof Register ? DECLINED : result;
  }

  /**
   * Writes a term, and returns the operand that has its value.
   *
   * @param draws draws a random number, and gives the index of that draw in the run
   */
  Object write(Term term, List<Object> placeholders, IntSupplier draws) {
    List<Object> operands = new ArrayList<>(term.operands().size());
    for (Term operand : term.operands()) {
      operands.add(write(operand, placeholders, draws));
    }
    return switch (term.op()) {
      case CONSTANT -> term.constant();
      case PLACEHOLDER -> placeholders.get((Integer) term.constant());
      case DRAW -> draws.getAsInt();
      case APPLY -> require(write((Term) term.constant(), operands, draws));
      case OF_KIND -> {
        // A cast that only checks a type reuses its operand's register.
        yield require(add(term.op(), operands)) == DECLINED ? DECLINED : operands.get(0);
      }
      default -> add(term.op(), operands);
    };
  }

  Object add(Op op, List<Object> operands) {
    Step step = new Step(op, operand(operands, 0), operand(operands, 1), operand(operands, 2));
    Object known = op == Op.INT && isInt(step.a()) ? step.a() : numbers.get(step);
    if (known != null) {
      return known;
    }
    if (!op.isNondeterministic()
        && step.operands().stream().noneMatch(Register.class::isInstance)) {
      boolean[] reads = {false};
      Object value =
          Operations.evaluate(
              op,
              dialect,
              read -> {
                reads[0] = true;
                return DECLINED;
              },
              step.a(),
              step.b(),
              step.c());
      if (!reads[0] && Values.isConstant(value)) {
        numbers.put(step, value);
        return value;
      }
    }
    return append(step);
  }

  private Object operand(List<Object> operands, int index) {
    return index < operands.size() ? valueIfKnown(operands.get(index)) : NONE;
  }

  /** Adds a step as it is. */
  public Register append(Step step) {
    work += step.op().work();
    if (work > MAX_WORK) {
      throw new Refused();
    }
    nondeterministic.set(
        size,
        step.op().isNondeterministic()
            || isNondeterministic(step.a())
            || isNondeterministic(step.b())
            || isNondeterministic(step.c()));
    ints.set(
        size,
        dialect == Dialect.GROOVY
            && (step.op() == Op.INT
                || (step.op().keepsInts() && isInt(step.a()) && isInt(step.b()))));
    all.add(step);
    steps.add(step);
    Register register = new Register(size++);
    numbers.put(step, register);
    return register;
  }

  /** Whether an operand is sure to be one of Groovy's ints, unless it declines. */
  private boolean isInt(Object operand) {
    return operand instanceof Register register
        ? ints.get(numberOf(register))
        : operand instanceof Integer;
  }

  private boolean isNondeterministic(Object operand) {
    return operand instanceof Register register && nondeterministic.get(numberOf(register));
  }

  private int numberOf(Register register) {
    if (register.number() < 0 || register.number() >= size) {
      throw new Refused();
    }
    return register.number();
  }

  /** Makes the next derived read decline if this operand declines. */
  public Object require(Object operand) {
    if (operand instanceof Register register && !checked.get(numberOf(register))) {
      checked.set(register.number());
      required.add(register);
      Step step = all.get(register.number());
      if (step.op().isStrict()) {
        step.operands().forEach(required::remove);
      }
    }
    declined |= operand == DECLINED;
    return operand;
  }

  /** Whether a required constant has declined, as it will for every call that comes this far. */
  boolean hasDeclined() {
    return declined;
  }

  /** Whether anything is required that no derived read has covered yet. */
  boolean owesChecks() {
    return !required.isEmpty();
  }

  /** Ends a derived read, which has the steps since the last one. */
  public DerivedRead ask(Object result) {
    DerivedRead derived =
        new DerivedRead(
            dialect,
            size - steps.size(),
            List.copyOf(steps),
            List.copyOf(required),
            result,
            isNondeterministic(result));
    steps.clear();
    required.clear();
    return derived;
  }

  /** Notes that a register's value is part of the key. From here on, it is folded as a constant. */
  void learn(Object register, Object value) {
    if (Values.isConstant(value)) {
      answered.put(register, value);
    }
  }

  Object valueIfKnown(Object operand) {
    return operand instanceof Register ? answered.getOrDefault(operand, operand) : operand;
  }
}
