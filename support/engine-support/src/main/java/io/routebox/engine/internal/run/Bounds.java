package io.routebox.engine.internal.run;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;

/** The bounds that no policy can raise, because nothing can stop the operations behind them. */
public final class Bounds {
  /** Reading or writing a number takes time in the square of its digits. */
  public static final int DIGITS = 1000;

  /** The characters of a regular expression. */
  public static final int PATTERN = 2000;

  private Bounds() {}

  public static RuleException passed(String need) {
    return new RuleException(RuleError.Kind.LIMIT, "the rule needs " + need);
  }

  public static RuleException tooManyDigits(RunState state) {
    return state.bound("a number of more than " + DIGITS + " digits");
  }

  /** What a regular expression must pass before it is compiled. */
  public static void admitPattern(RunState state, int length) {
    state.run().require("Script.regex");
    if (length > PATTERN) {
      throw state.bound("a regular expression of more than " + PATTERN + " characters");
    }
    state.budget().charge(1 + length / 8);
  }
}
