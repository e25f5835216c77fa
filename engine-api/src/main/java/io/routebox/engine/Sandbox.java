package io.routebox.engine;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A policy as an engine sees it. Thread-safe and unchanging. */
public interface Sandbox {
  /** The section of the allowlist that holds what all languages share. */
  String VIEWS = "views";

  /** The value of a limit. */
  long limit(Limit limit);

  /**
   * The allowed entries of a section, which is {@link #VIEWS} or a language.
   *
   * @return each entry with the words of its price, as written beside it in the allowlist, or an
   *     empty string. For an entry with a line for each signature, those are joined, as in {@code
   *     (Object) ; (int,Object) scan}.
   */
  Map<String, String> allowed(String section);

  /** All that a policy could allow in a section. */
  Set<String> catalog(String section);

  /** The entries of the {@link #catalog} that are a member of this name, on whatever type. */
  List<String> entriesNamed(String section, String member);

  /** The names of the methods that the policy lists as accessors, on whatever class. */
  Set<String> accessorNames();

  /**
   * Whether an engine may key decisions on values that are derived from a call. If not, scripts run
   * only as they are written.
   */
  default boolean derivedReads() {
    return true;
  }

  /**
   * Whether scripts are compiled to be listed as a decision table, and not to route calls. More of
   * a script may then be lifted.
   */
  default boolean explains() {
    return false;
  }

  /** The zone of a time for which a script names none, unless that is the JVM's. */
  default Optional<ZoneId> timeZone() {
    return Optional.empty();
  }

  /** The error for the use of something not allowed. It says how to allow it, if a policy can. */
  RuleException denial(String section, String entry);

  /** Throws the {@linkplain #denial denial} of an entry, unless it is allowed. */
  default void require(String section, String entry) {
    if (!allowed(section).containsKey(entry)) {
      throw denial(section, entry);
    }
  }

  /**
   * Starts to meter the current thread's work on one run.
   *
   * @param interrupt called at most once, from another thread, when the run passes a limit; it must
   *     not block, and is never called after the budget is closed
   */
  Budget meterRun(Runnable interrupt);

  /** Starts to meter the current thread's work on compiling one script. */
  Budget meterCompile();

  /**
   * Says that the run under this sandbox is far past its time and does not end. Its rule then runs
   * no more.
   */
  default void reportOverdue() {}
}
