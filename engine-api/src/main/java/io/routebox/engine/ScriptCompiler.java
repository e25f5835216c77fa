package io.routebox.engine;

/**
 * A booted language runtime.
 *
 * <p>Threading: {@link #compile} is called from several platform threads at once, while rules that
 * it compiled earlier are running. {@link #close} may come at any time, from any thread.
 */
public interface ScriptCompiler extends AutoCloseable {
  /**
   * Checks and compiles a script, running none of it.
   *
   * @throws RuleException if the script is malformed, outside the policy or over a limit
   */
  CompiledRule compile(String source);

  /** Releases the runtime. Rules that it compiled fail from then on. */
  @Override
  void close();
}
