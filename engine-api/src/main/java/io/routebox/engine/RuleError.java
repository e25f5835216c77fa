package io.routebox.engine;

import java.io.Serializable;
import java.util.Locale;

/**
 * Why a rule was refused or did not finish.
 *
 * @param message may quote the rule's own text, so escape it before it reaches a log or a terminal
 * @param line in the rule's text, from 1; 0 when the error has no place
 * @param column from 1; 0 when the error has no place
 */
public record RuleError(Kind kind, String message, int line, int column) implements Serializable {
  private static final int MAX_MESSAGE = 600;

  /** The kinds of error. */
  public enum Kind {
    /** The rule is malformed. */
    SYNTAX,
    /** No such kind of rule, or no engine for its language, is installed. */
    UNSUPPORTED,
    /** The rule asks for something outside the policy. */
    DENIED,
    /** The rule passed one of the policy's limits. */
    LIMIT,
    /** The script threw, or yielded something other than a list of providers. */
    FAILED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Cuts an overlong message, which a script can choose by throwing it. */
  public RuleError {
    message =
        message.length() <= MAX_MESSAGE ? message : message.substring(0, MAX_MESSAGE - 3) + "...";
  }

  @Override
  public String toString() {
    return kind + (line > 0 ? " at " + line + ":" + column : "") + ": " + message;
  }
}
