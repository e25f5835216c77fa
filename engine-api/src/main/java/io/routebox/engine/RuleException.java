package io.routebox.engine;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries a {@link RuleError} from an engine to the router, which never lets it reach a caller. */
public final class RuleException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final RuleError error;
  private final boolean repeatable;
  private final transient @Nullable Analysis analysis;

  /** An error with no place yet. */
  public RuleException(RuleError.Kind kind, String message) {
    this(new RuleError(kind, message, 0, 0));
  }

  /** Wraps an error. */
  public RuleException(RuleError error) {
    this(error, true, null);
  }

  /** The first violation of an analysis that has some. */
  public RuleException(Analysis analysis) {
    this(analysis.violations().get(0), true, analysis);
  }

  private RuleException(RuleError error, boolean repeatable, @Nullable Analysis analysis) {
    super(error.message(), null, /* enableSuppression= */ false, /* writableStackTrace= */ true);
    this.error = error;
    this.repeatable = repeatable;
    this.analysis = analysis;
  }

  /** An error that comes from the circumstances and not from the rule, such as a lost worker. */
  public static RuleException passing(RuleError.Kind kind, String message) {
    return new RuleException(new RuleError(kind, message, 0, 0), false, null);
  }

  /**
   * For an engine whose work an interrupt broke off. It sets the thread's flag again, and the
   * router then starts the work anew on a thread of its own.
   */
  public static RuleException interrupted() {
    Thread.currentThread().interrupt();
    return passing(RuleError.Kind.FAILED, "the thread was interrupted");
  }

  /**
   * For a run that met an {@link OutOfMemoryError}. Its own allocations are metered, so this is the
   * doing of whatever else fills the heap.
   */
  public static RuleException heapRanOut() {
    return passing(
        RuleError.Kind.LIMIT, "the heap ran out before the run reached limits.allocatedBytes");
  }

  /** The error. */
  public RuleError error() {
    return error;
  }

  /** Whether the same rule would meet this error again on the same input. */
  public boolean repeatable() {
    return repeatable;
  }

  /** All that is known of the rule that this error refuses. */
  public Analysis analysis() {
    return analysis != null
        ? analysis
        : new Analysis(List.of(), Set.of(), false, List.of(), List.of(), List.of(error));
  }

  /** This error at a place, unless it has one already. */
  public RuleException at(int line, int column) {
    return error.line() > 0 || line <= 0
        ? this
        : new RuleException(
            new RuleError(error.kind(), error.message(), line, Math.max(1, column)),
            repeatable,
            analysis);
  }

  /** This error at an offset of the rule's text, unless it has a place already. */
  public RuleException at(String source, int offset) {
    Lines lines = new Lines(source);
    return at(lines.line(offset), lines.column(offset));
  }
}
