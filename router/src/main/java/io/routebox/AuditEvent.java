package io.routebox;

import io.routebox.rule.Rule;
import java.util.Locale;

/**
 * Something that happened to a rule.
 *
 * @param hash the rule's {@linkplain Rule#hash hash}
 * @param service the service whose calls the rule routes
 * @param message one line, escaped, so that it is safe to log
 */
public record AuditEvent(Type type, String hash, String service, String message) {
  /** The things that happen to rules. */
  public enum Type {
    /** The rule arrived and is in force. */
    LOADED,
    /** The rule arrived and may not run. */
    REFUSED,
    /** The rule is in force, and its author should know something. */
    WARNING,
    /** The rule is no longer in force. */
    REMOVED,
    /** A run asked for something outside the policy. */
    DENIED,
    /** A run passed a limit. */
    LIMIT,
    /** A run threw, or yielded no list of providers. */
    FAILED,
    /** The rule kept passing limits, and is set aside for a while. */
    QUARANTINED,
    /** A script printed a line. */
    PRINTED,
    /** A run went far past its time and could not be ended, so the rule runs no more. */
    STOPPED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
