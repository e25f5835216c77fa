package io.routebox.worker;

import io.routebox.engine.Isolation;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.worker.internal.parent.Pool;

/** Runs each language in a pool of child JVMs. */
public final class ProcessIsolation implements Isolation {
  /** For {@link java.util.ServiceLoader}. */
  public ProcessIsolation() {}

  @Override
  public ScriptCompiler start(ScriptEngine engine, Sandbox sandbox) {
    return new Pool(engine, sandbox);
  }
}
