package io.routebox.engine.internal.run;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import org.jspecify.annotations.Nullable;

/**
 * What an engine keeps for one run. Its hooks, which a runtime calls without a context, find it by
 * their thread.
 */
public abstract class RunState implements AutoCloseable {
  private static final ThreadLocal<@Nullable RunState> CURRENT = new ThreadLocal<>();

  private final @Nullable RunState outer = CURRENT.get();
  private final Run run;
  private final String language;

  /** Makes this the thread's current run, until it is closed. */
  protected RunState(Run run, String language) {
    this.run = run;
    this.language = language;
    CURRENT.set(this);
  }

  protected static @Nullable RunState onThisThread() {
    return CURRENT.get();
  }

  public final Run run() {
    return run;
  }

  public final Budget budget() {
    return run.budget();
  }

  /**
   * Ends the run for using something that the language's allowlist lacks. Returns the error to
   * throw.
   */
  public final RuleException deny(String entry) {
    return run.deny(language, entry);
  }

  /** Ends the run for passing a bound that no policy can raise. Returns the error to throw. */
  public final RuleException bound(String need) {
    return budget().abort(Bounds.passed(need));
  }

  /**
   * Ends the run for something that is no exception of the script's. Returns the error that stands.
   */
  public final RuleException endFor(Throwable thrown) {
    if (thrown instanceof StackOverflowError) {
      return run.exceed(Limit.CALL_DEPTH);
    }
    if (thrown instanceof OutOfMemoryError) {
      return budget().abort(RuleException.heapRanOut());
    }
    return budget()
        .abort(
            thrown instanceof RuleException ours
                ? ours
                : RuleException.passing(
                    RuleError.Kind.FAILED, "the engine broke: " + thrown.getClass().getName()));
  }

  @Override
  public void close() {
    CURRENT.set(outer);
  }
}
