package io.routebox.engine.groovy;

import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.groovy.library.Language;

/** Runs rules of the type {@code groovy}. */
public final class GroovyEngine implements ScriptEngine {

  /** Creates the engine, as {@link java.util.ServiceLoader} does. Nothing boots yet. */
  public GroovyEngine() {}

  @Override
  public String language() {
    return Language.NAME;
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new GroovyCompiler(sandbox, GroovyCompiler.Layers.BOTH);
  }
}
