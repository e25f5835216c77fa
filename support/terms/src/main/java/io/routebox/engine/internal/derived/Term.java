package io.routebox.engine.internal.derived;

import java.util.List;
import java.util.function.Predicate;

/**
 * A pure expression over constants and placeholders, such as {@code LESS(REMAINDER(#0, 100), 5)}.
 * It is a template: a {@link Tape} fills the placeholders and turns it into steps.
 *
 * @param constant the value of a constant, the number of a placeholder, or the term that {@link
 *     Op#APPLY} gives its operands to
 */
public record Term(Op op, Object constant, List<Term> operands) {
  public static Term constant(Object value) {
    return new Term(Op.CONSTANT, value, List.of());
  }

  public static Term placeholder(int number) {
    return new Term(Op.PLACEHOLDER, number, List.of());
  }

  public static Term of(Op op, List<Term> operands) {
    return new Term(op, Values.Special.NONE, operands);
  }

  /**
   * One operator or call of a script. Each operand is worked out once, however often it is used.
   */
  public static Term apply(Term meaning, List<Term> operands) {
    return new Term(Op.APPLY, meaning, operands);
  }

  /** Whether this operation, or one among its operands, passes a test. */
  public boolean uses(Predicate<Op> test) {
    return test.test(op) || operands.stream().anyMatch(operand -> operand.uses(test));
  }
}
