package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Run;
import io.routebox.engine.internal.run.RunState;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A run that may call the library. */
public class JavaRun extends RunState {
  private final JavaLibrary library;
  private @Nullable JavaWeigher weigher;
  private @Nullable ExceptionMessages messages;
  private @Nullable Map<Object, Pattern> patterns;

  public JavaRun(Run run, JavaLibrary library) {
    super(run, library.language());
    this.library = library;
  }

  public static JavaRun current() {
    return (JavaRun) requireNonNull(onThisThread(), "no script runs outside its run");
  }

  public final JavaLibrary library() {
    return library;
  }

  /** The weigher of Java's own values. */
  public final JavaWeigher java() {
    if (weigher == null) {
      weigher = new JavaWeigher(this);
    }
    return weigher;
  }

  final ExceptionMessages messages() {
    if (messages == null) {
      messages = new ExceptionMessages();
    }
    return messages;
  }

  /** Whether the language takes a value for true. */
  public boolean isTrue(@Nullable Object value) {
    return value != null && !value.equals(false);
  }

  /**
   * The run's compiled regular expressions, with the budget checks that {@link Regexes} puts in.
   */
  final Map<Object, Pattern> patterns() {
    if (patterns == null) {
      patterns = new HashMap<>();
    }
    return patterns;
  }
}
