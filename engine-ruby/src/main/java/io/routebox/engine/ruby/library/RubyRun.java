package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Provider;
import io.routebox.engine.Run;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.library.JavaRun;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.exceptions.Unrescuable;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/** The state of the run that the current thread is in. */
public final class RubyRun extends JavaRun {
  /** Unwinds a script whose run has ended. JRuby lets no {@code rescue} see it. */
  static final class Halt extends RuntimeException implements Unrescuable {
    private static final long serialVersionUID = 1L;

    Halt() {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  private final SearchStopper searches = new SearchStopper(this);

  private final ThreadContext context;
  private final ViewClasses views;
  private final Requests.@Nullable Session requests;
  private final RubyWeigher weigher = new RubyWeigher(this);
  private @Nullable RubyArray<?> invokers;
  private @Nullable IdentityHashMap<Object, IRubyObject> originals;
  private int line = 1;
  private int failedLine;
  private int[] callers = new int[8];
  private int depth;

  /** {@code requests} is null in the plain form. */
  public RubyRun(
      Run run, ThreadContext context, ViewClasses views, Requests.@Nullable Session requests) {
    super(run, views.library());
    this.requests = requests;
    this.context = context;
    this.views = views;
  }

  public static @Nullable RubyRun current() {
    return onThisThread() instanceof RubyRun ours ? ours : null;
  }

  public ThreadContext context() {
    return context;
  }

  public Ruby ruby() {
    return context.runtime;
  }

  public ViewClasses views() {
    return views;
  }

  public boolean isLifted() {
    return requests != null;
  }

  /** The requests of a lifted form. */
  public Requests.Session requests() {
    return requireNonNull(requests);
  }

  public RubyWeigher weigher() {
    return weigher;
  }

  public IRubyObject wrap(@Nullable Object value) {
    return views.wrap(this, value);
  }

  /** The run's own array, which the script may change. */
  public IRubyObject invokers() {
    if (invokers == null) {
      List<Provider> providers = run().candidates().remaining();
      IRubyObject[] items = new IRubyObject[providers.size()];
      Arrays.setAll(items, i -> wrap(providers.get(i)));
      invokers = RubyArray.newArrayMayCopy(ruby(), items);
    }
    return invokers;
  }

  public void at(int number) {
    budget().charge(0);
    line = number;
    failedLine = 0;
  }

  /** The line of the innermost statement that an error came from. */
  public int line() {
    return failedLine > 0 ? failedLine : line;
  }

  public void enter() {
    budget().enter();
    if (depth == callers.length) {
      callers = Arrays.copyOf(callers, depth * 2);
    }
    callers[depth++] = line;
  }

  public void leave() {
    budget().leave();
    IRubyObject raised = context.getErrorInfo();
    if (failedLine == 0 && (budget().breach() != null || !raised.isNil())) {
      failedLine = line;
    }
    line = callers[--depth];
  }

  public SearchStopper searches() {
    return searches;
  }

  /** For each copy that the library was given, the Ruby value that it is of. */
  IdentityHashMap<Object, IRubyObject> originals() {
    if (originals == null) {
      originals = new IdentityHashMap<>();
    }
    return originals;
  }

  @Override
  public void close() {
    super.close();
    searches.end();
  }
}
