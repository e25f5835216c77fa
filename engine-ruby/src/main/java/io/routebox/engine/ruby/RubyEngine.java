package io.routebox.engine.ruby;

import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.runtime.Interpreter;

/** Runs rules of the type {@code ruby} or {@code jruby}. */
public final class RubyEngine implements ScriptEngine {

  /** Creates the engine, as {@link java.util.ServiceLoader} does. Nothing boots yet. */
  public RubyEngine() {}

  @Override
  public String language() {
    return Language.NAME;
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new RubyCompiler(sandbox, new Interpreter(sandbox, true));
  }
}
