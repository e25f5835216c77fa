package io.routebox.engine;

/** Moves engines into other processes. Found by {@link java.util.ServiceLoader}. */
public interface Isolation {
  /** Like {@link ScriptEngine#start}, but no script runs in this process. */
  ScriptCompiler start(ScriptEngine engine, Sandbox sandbox);

  /**
   * This isolation with the kernel's walls around its processes.
   *
   * @throws IllegalStateException with the reason, if they cannot be had here
   */
  default Isolation confined() {
    throw new IllegalStateException(
        "isolation is 'confined', which " + getClass().getName() + " cannot give");
  }
}
