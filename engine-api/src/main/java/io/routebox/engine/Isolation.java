package io.routebox.engine;

/**
 * Moves engines into other processes. Found by {@link java.util.ServiceLoader}.
 *
 * <p>Threading: {@link #start} is called once for each language, possibly from several threads at
 * once. What it returns has the contract of {@link ScriptCompiler}.
 */
public interface Isolation {
  /** Like {@link ScriptEngine#start}, but no script runs in this process. */
  ScriptCompiler start(ScriptEngine engine, Sandbox sandbox);

  /**
   * This isolation with its processes confined by the kernel.
   *
   * @throws IllegalStateException with the reason, if they cannot be had here
   */
  default Isolation confined() {
    throw new IllegalStateException(
        "isolation is 'confined', which " + getClass().getName() + " cannot give");
  }
}
