package io.routebox.engine.js;

import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.js.library.Language;

/** Runs rules of the type {@code javascript} on GraalJS. */
public final class JavaScriptEngine implements ScriptEngine {

  /** Creates the engine, as {@link java.util.ServiceLoader} does. Nothing boots yet. */
  public JavaScriptEngine() {}

  @Override
  public String language() {
    return Language.NAME;
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new JavaScriptCompiler(sandbox, /* fastPaths= */ true);
  }
}
