package io.routebox.engine;

/** Moves engines into other processes. Found by {@link java.util.ServiceLoader}. */
public interface Isolation {
  /** Like {@link ScriptEngine#start}, but no script runs in this process. */
  ScriptCompiler start(ScriptEngine engine, Sandbox sandbox);
}
