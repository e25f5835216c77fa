package io.routebox.engine;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The things that can differ between two calls to the same providers. */
public enum CallData {
  /** The method's name. */
  METHOD,
  /** The arguments, or the names of their types. */
  ARGUMENTS,
  /** The attachments. */
  ATTACHMENTS,
  /** Whether providers are available. */
  AVAILABILITY,
  /** The time. */
  CLOCK,
  /** Random numbers. */
  RANDOM;

  /** What a read looks at. */
  public static CallData of(Read read) {
    Read root = read;
    while (root.parent() != null) {
      root = root.parent();
    }
    return switch (root.kind()) {
      case METHOD -> METHOD;
      case ATTACHMENTS -> ATTACHMENTS;
      case AVAILABLE -> AVAILABILITY;
      case CLOCK -> CLOCK;
      case RANDOM -> RANDOM;
      default -> ARGUMENTS;
    };
  }

  /** What an entry of {@link Sandbox#VIEWS} gives access to, if anything. */
  static @Nullable CallData ofEntry(String entry) {
    return switch (entry) {
      case "Invocation.getMethodName" -> METHOD;
      case "Invocation.getArguments",
          "Invocation.getParameterTypes",
          "Invocation.getParameterTypeNames" ->
          ARGUMENTS;
      case "Invoker.isAvailable" -> AVAILABILITY;
      case "Script.clock" -> CLOCK;
      case "Script.random" -> RANDOM;
      default -> entry.matches("\\w+\\.get(Object)?Attachments?") ? ATTACHMENTS : null;
    };
  }

  /** Whether a decision that rests on this can be used again. */
  public boolean repeats() {
    return this != CLOCK && this != RANDOM;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
