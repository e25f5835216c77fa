package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Run;
import io.routebox.engine.internal.run.RunState;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The state of one run, as the library sees it. */
public abstract class GroovyRun extends RunState {
  private final CatalogMembers members;
  private final GroovyWeigher weigher = new GroovyWeigher(this);
  private final Map<String, Pattern> patterns = new HashMap<>();

  protected GroovyRun(Run run, CatalogMembers members) {
    super(run, Language.NAME);
    this.members = members;
  }

  public static GroovyRun current() {
    return (GroovyRun) requireNonNull(onThisThread(), "no script runs outside its run");
  }

  /** Calls a member as the script would, with all of its checks. */
  public abstract @Nullable Object call(
      @Nullable Object receiver, String name, @Nullable Object[] arguments);

  /** Reads a property as the script would. */
  public abstract @Nullable Object property(@Nullable Object receiver, String name);

  public final CatalogMembers members() {
    return members;
  }

  public final GroovyWeigher weigher() {
    return weigher;
  }

  /** The run's regular expressions, with their probes, by their text. */
  final Map<String, Pattern> patterns() {
    return patterns;
  }
}
