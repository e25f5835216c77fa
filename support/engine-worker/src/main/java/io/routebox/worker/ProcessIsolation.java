package io.routebox.worker;

import io.routebox.engine.Isolation;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.worker.internal.parent.Launcher;
import io.routebox.worker.internal.parent.Pool;
import java.io.IOException;

/** Runs each language in a pool of child JVMs. */
public final class ProcessIsolation implements Isolation {
  /** For {@link java.util.ServiceLoader}. */
  public ProcessIsolation() {}

  @Override
  public ScriptCompiler start(ScriptEngine engine, Sandbox sandbox) {
    return new Pool(engine, sandbox, new Launcher(false));
  }

  @Override
  public Isolation confined() {
    try (Launcher launcher = new Launcher(true)) {
      launcher.checkConfinement();
    } catch (IOException e) {
      throw new IllegalStateException(
          "isolation is 'confined', which this machine cannot give: " + e.getMessage(), e);
    }
    return (engine, sandbox) -> new Pool(engine, sandbox, new Launcher(true));
  }
}
