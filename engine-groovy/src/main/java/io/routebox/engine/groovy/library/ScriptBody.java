package io.routebox.engine.groovy.library;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a script and its closures extend once confined. */
public abstract class ScriptBody implements Cloneable {
  private final Object script;
  private final @Nullable ScriptBody outer;
  private @Nullable Object subject;

  /** For the script. */
  protected ScriptBody() {
    script = this;
    outer = null;
  }

  /**
   * For a closure. Names resolve in the subjects of {@code with} around it, and then in the script
   * alone.
   */
  protected ScriptBody(@Nullable Object owner, Object script) {
    this.script = script;
    this.outer = owner instanceof ScriptBody body ? body : null;
  }

  /** The script that this belongs to. */
  public final Object getThisObject() {
    return script;
  }

  /**
   * The nearest subject of a {@code with} or a {@code tap} that passes a test. Its name is none
   * that a script can give a method.
   */
  public static @Nullable Object subjectOf(ScriptBody start, Predicate<Object> test) {
    for (ScriptBody body = start; body != null; body = body.outer) {
      if (body.subject != null && test.test(body.subject)) {
        return body.subject;
      }
    }
    return null;
  }

  /** A copy of a closure in which names resolve in a subject first. */
  public static ScriptBody about(ScriptBody closure, @Nullable Object subject) {
    ScriptBody copy = closure.copy();
    copy.subject = subject;
    return copy;
  }

  private ScriptBody copy() {
    try {
      return (ScriptBody) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new LinkageError("a body is cloneable", e);
    }
  }
}
