package io.routebox.engine;

import org.jspecify.annotations.Nullable;

/**
 * What one run may still spend. Apart from {@link #abort}, only the run's own thread may use it.
 *
 * <p>The first breach is final: every later charge throws it again, so a script gains nothing by
 * catching it.
 */
public interface Budget extends AutoCloseable {
  /** Charges steps before the work that they pay for. */
  void charge(long steps);

  /** Charges for a call of one of the script's functions. */
  void enter();

  /** Ends the call that {@link #enter} began. */
  void leave();

  /** Checks an amount against a limit, before anything of that size is made. */
  void check(Limit limit, long amount);

  /** Ends the run with an error, unless it has one. Returns the one that stands, to be thrown. */
  RuleException abort(RuleException error);

  /** The error that ended the run, if any. */
  @Nullable RuleException breach();

  /** Stops metering, after a last look at the memory used. */
  @Override
  void close();
}
