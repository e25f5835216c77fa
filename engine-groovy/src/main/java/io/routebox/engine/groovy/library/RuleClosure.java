package io.routebox.engine.groovy.library;

import groovy.lang.Closure;
import io.routebox.engine.internal.library.ScriptFunction;
import org.jspecify.annotations.Nullable;

/** The one class of closure that Groovy's library sees. It has no owner and no delegate. */
public final class RuleClosure extends Closure<@Nullable Object> implements ScriptFunction {
  private static final long serialVersionUID = 1L;

  public interface Code {
    @Nullable Object call(GroovyRun state, @Nullable Object[] arguments);

    /**
     * A copy of this code in which names resolve in {@code subject} first, as inside {@code with}.
     */
    default Code about(Object subject) {
      return this;
    }
  }

  private final transient GroovyRun state;
  private final transient Code code;

  public RuleClosure(GroovyRun state, Class<?>[] parameters, Code code) {
    super(null);
    this.state = state;
    this.code = code;
    parameterTypes = parameters;
    maximumNumberOfParameters = parameters.length;
  }

  RuleClosure about(Object subject) {
    return new RuleClosure(state, parameterTypes, code.about(subject));
  }

  /**
   * This closure for an interface that returns a number. Groovy prints any other result in its
   * error, so that is paid for.
   */
  RuleClosure returningNumbers() {
    return new RuleClosure(
        state,
        parameterTypes,
        (run, arguments) -> {
          Object result = code.call(run, arguments);
          if (!(result instanceof Number)) {
            run.java().text((double) run.java().weigh(result).characters());
          }
          return result;
        });
  }

  /** A call by the script itself. */
  @Override
  public @Nullable Object invoke(@Nullable Object[] arguments) {
    return code.call(state, arguments);
  }

  /** A call by the library, which may go on to hash, compare or flatten the result. */
  public @Nullable Object doCall(@Nullable Object... arguments) {
    return state.java().handedBack(code.call(state, arguments == null ? new Object[0] : arguments));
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
