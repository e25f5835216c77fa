package io.routebox.engine.groovy;

import groovy.lang.Closure;
import org.jspecify.annotations.Nullable;

/** The one class of closure that Groovy's library sees. It has no owner and no delegate. */
final class RuleClosure extends Closure<@Nullable Object> {
  private static final long serialVersionUID = 1L;

  interface Code {
    @Nullable Object call(Session session, @Nullable Object[] arguments);
  }

  private final transient Session session;
  private final transient Code code;

  RuleClosure(Session session, Class<?>[] parameters, Code code) {
    super(null);
    this.session = session;
    this.code = code;
    parameterTypes = parameters;
    maximumNumberOfParameters = parameters.length;
  }

  /** A call by the script itself. */
  @Nullable Object invoke(@Nullable Object[] arguments) {
    return code.call(session, arguments);
  }

  /** A call by the library, which may go on to hash, compare or flatten the result. */
  public @Nullable Object doCall(@Nullable Object... arguments) {
    return session
        .scales()
        .handedBack(code.call(session, arguments == null ? new Object[1] : arguments));
  }

  @Override
  public @Nullable Object call() {
    return doCall(new Object[0]);
  }

  @Override
  public @Nullable Object call(@Nullable Object argument) {
    return doCall(new Object[] {argument});
  }

  @Override
  public @Nullable Object call(@Nullable Object... arguments) {
    return doCall(arguments);
  }

  @Override
  public String toString() {
    return "closure";
  }
}
