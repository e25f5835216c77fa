package io.routebox.engine.groovy.library;

import io.routebox.engine.Run;
import io.routebox.engine.internal.library.JavaRun;
import org.jspecify.annotations.Nullable;

/** The state of one run, and the way for built-ins to call back into the script. */
public abstract class GroovyRun extends JavaRun {
  private final CatalogMembers members;

  protected GroovyRun(Run run, CatalogMembers members) {
    super(run, members.library());
    this.members = members;
  }

  public static GroovyRun current() {
    return (GroovyRun) JavaRun.current();
  }

  /** Calls a member as the script would, with all of its checks. */
  public abstract @Nullable Object call(
      @Nullable Object receiver, String name, @Nullable Object[] arguments);

  /** Reads a property as the script would. */
  public abstract @Nullable Object property(@Nullable Object receiver, String name);

  public final CatalogMembers members() {
    return members;
  }

  @Override
  public final boolean isTrue(@Nullable Object value) {
    return Casts.isTrue(value);
  }
}
