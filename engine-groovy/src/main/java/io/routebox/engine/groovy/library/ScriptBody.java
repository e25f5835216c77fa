package io.routebox.engine.groovy.library;

import org.jspecify.annotations.Nullable;

/** What a script and its closures extend once confined. Public only for them; not for use. */
public abstract class ScriptBody {
  private final Object script;

  /** For the script. */
  protected ScriptBody() {
    script = this;
  }

  /** For a closure. Its owner is dropped: names resolve in the script alone. */
  protected ScriptBody(@Nullable Object owner, Object script) {
    this.script = script;
  }

  /** The script that this belongs to. */
  public final Object getThisObject() {
    return script;
  }
}
