package io.routebox.engine.ruby.library;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.RuleException;
import java.lang.reflect.Field;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jruby.Ruby;
import org.jruby.RubyThread;

/**
 * Stops a run's regular expressions. JRuby's matcher looks at its thread's interrupt flag only
 * within one long attempt, so many short attempts would never stop. Its own flag is seen at once,
 * but JRuby keeps the matcher in a private field.
 */
public final class SearchStopper {
  private static final Field MATCHER = PrivateFields.field(RubyThread.class, "unblockArg");
  private static final Executor SOON =
      CompletableFuture.delayedExecutor(2, TimeUnit.MILLISECONDS, Runnable::run);

  private final RubyRun state;
  private volatile boolean begun;

  @GuardedBy("this")
  private boolean ended;

  SearchStopper(RubyRun state) {
    this.state = state;
  }

  /**
   * A search that sees its thread interrupted clears the flag, and raises what a script can rescue.
   */
  public static void reportInterrupts(Ruby ruby) {
    NativeMethod.define(
        ruby.getInterruptedRegexpError(),
        "initialize",
        (state, self, given, block) -> {
          RuleException breach = state.budget().breach();
          throw breach != null ? breach : RuleException.interrupted();
        });
  }

  public void begin() {
    begun = true;
    state.budget().charge(1);
  }

  /** Called by the watchdog, and again until the run ends: a search may be just about to start. */
  public synchronized void interrupt() {
    if (ended || !begun) {
      return;
    }
    try {
      if (MATCHER.get(state.context().getThread()) instanceof org.joni.Matcher matcher) {
        matcher.interrupt();
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    SOON.execute(this::interrupt);
  }

  synchronized void end() {
    ended = true;
  }
}
