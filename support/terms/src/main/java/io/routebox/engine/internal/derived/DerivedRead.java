package io.routebox.engine.internal.derived;

import java.util.List;

/**
 * A derived read: what a fork of the read tree asks about a call. It is a stretch of straight-line
 * code, in which each step fills the next register:
 *
 * <pre>
 * r0 = ITEM(arguments, 0)
 * r1 = REMAINDER(r0, 100)
 * r2 = LESS(r1, 5)           result: r2
 * </pre>
 *
 * <p>A later derived read on the same path goes on at r3, and may use r0 to r2. So no step is
 * evaluated twice in one walk, and {@link Tape} bounds the work of all the steps on a path
 * together.
 *
 * @param first the register of the first step
 * @param required the registers that stand for the script's own operations. If one of them
 *     declines, the script might have failed there, so the derived read declines.
 * @param result a register or a constant
 * @param nondeterministic whether the result depends on the clock or a random number
 */
public record DerivedRead(
    Dialect dialect,
    int first,
    List<Step> steps,
    List<Register> required,
    Object result,
    boolean nondeterministic) {
  /** The value of an earlier step. */
  public record Register(int number) {}

  /** An operation, each of whose operands is a register or a constant. */
  public record Step(Op op, Object a, Object b, Object c) {
    public List<Object> operands() {
      return List.of(a, b, c);
    }
  }

  /** About how much memory this takes. */
  public long bytes() {
    return steps.stream()
        .flatMap(step -> step.operands().stream())
        .mapToLong(Values::bytesOf)
        .reduce(64, Long::sum);
  }

  /** Whether a later call is at all likely to give this answer again. */
  public boolean mayRepeat(Object answer) {
    return !nondeterministic
        || answer instanceof Boolean
        || answer instanceof Enum
        || (Numbers.isWhole(answer) && Math.abs((double) Numbers.whole(answer)) <= 100_000)
        || (answer instanceof String text && text.length() <= 4);
  }
}
