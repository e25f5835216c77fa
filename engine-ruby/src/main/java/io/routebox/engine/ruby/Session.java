package io.routebox.engine.ruby;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import java.util.Arrays;
import java.util.List;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.exceptions.Unrescuable;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/** The state of the run that the current thread is in. */
final class Session implements AutoCloseable {
  /** Unwinds a script whose run has ended. JRuby lets no {@code rescue} see it. */
  static final class Halt extends RuntimeException implements Unrescuable {
    private static final long serialVersionUID = 1L;

    Halt() {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  private static final ThreadLocal<@Nullable Session> CURRENT = new ThreadLocal<>();

  private final @Nullable Session outer = CURRENT.get();
  private final Searches searches = new Searches(this);
  private final Run run;
  private final ThreadContext context;
  private final Views views;
  private final Scales scales = new Scales(this);
  private @Nullable RubyArray<?> invokers;
  private int line = 1;
  private int failedLine;
  private int[] callers = new int[8];
  private int depth;

  Session(Run run, ThreadContext context, Views views) {
    this.run = run;
    this.context = context;
    this.views = views;
    CURRENT.set(this);
  }

  static @Nullable Session current() {
    return CURRENT.get();
  }

  Run run() {
    return run;
  }

  Budget budget() {
    return run.budget();
  }

  ThreadContext context() {
    return context;
  }

  Ruby ruby() {
    return context.runtime;
  }

  Views views() {
    return views;
  }

  Scales scales() {
    return scales;
  }

  IRubyObject wrap(@Nullable Object value) {
    return views.wrap(this, value);
  }

  /** The run's own array, which the script may change. */
  IRubyObject invokers() {
    if (invokers == null) {
      List<Provider> providers = run.candidates().remaining();
      IRubyObject[] items = new IRubyObject[providers.size()];
      Arrays.setAll(items, i -> wrap(providers.get(i)));
      invokers = RubyArray.newArrayMayCopy(ruby(), items);
    }
    return invokers;
  }

  void at(int number) {
    budget().charge(0);
    line = number;
    failedLine = 0;
  }

  /** The line of the innermost statement that an error came from. */
  int line() {
    return failedLine > 0 ? failedLine : line;
  }

  void enter() {
    budget().enter();
    if (depth == callers.length) {
      callers = Arrays.copyOf(callers, depth * 2);
    }
    callers[depth++] = line;
  }

  void leave() {
    budget().leave();
    IRubyObject raised = context.getErrorInfo();
    if (failedLine == 0 && (budget().breach() != null || !raised.isNil())) {
      failedLine = line;
    }
    line = callers[--depth];
  }

  Searches searches() {
    return searches;
  }

  RuleException deny(String entry) {
    return run.deny(RubyEngine.LANGUAGE, entry);
  }

  /** Ends the run for passing a bound that no policy can raise. */
  RuleException bound(String what) {
    return budget().abort(new RuleException(RuleError.Kind.LIMIT, "the rule needs " + what));
  }

  /** Ends the run for something that is no Ruby exception. Returns the error that stands. */
  RuleException errorOf(Throwable thrown) {
    if (thrown instanceof StackOverflowError) {
      return run.exceed(Limit.CALL_DEPTH);
    }
    if (thrown instanceof OutOfMemoryError) {
      return run.exceed(Limit.ALLOCATED_BYTES);
    }
    return budget()
        .abort(
            thrown instanceof RuleException ours
                ? ours
                : RuleException.passing(
                    RuleError.Kind.FAILED,
                    "JRuby failed with " + thrown.getClass().getSimpleName()));
  }

  @Override
  public void close() {
    CURRENT.set(outer);
    searches.end();
  }
}
