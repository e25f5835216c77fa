package io.routebox.engine.internal.library;

import java.time.DateTimeException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Keeps the text of operands out of the library's exceptions. Java and Groovy print values in some
 * messages, such as that of a duplicate key. A script that caught one could read an object's
 * address there, or a URL whose text the policy denies.
 */
final class ExceptionMessages {
  /**
   * The signs of a quoted object: the at sign of {@code Object.toString}, a URL, or a class that
   * the JVM numbered.
   */
  private static final Pattern TELLING = Pattern.compile("@|://|\\$\\$Lambda|\\$Proxy");

  /** Groovy writes the two values in the JVM's locale. */
  private static final Pattern COMPARISON =
      Pattern.compile(
          "(?s)Cannot compare ([\\w.$]+) with value '.*?' and ([\\w.$]+) with value '.*");

  private static final Pattern FIRST_WORDS = Pattern.compile("[A-Za-z ]{0,200} |");

  private final Set<Throwable> scripts = Collections.newSetFromMap(new IdentityHashMap<>());

  void madeByScript(Throwable thrown) {
    scripts.add(thrown);
  }

  /** The exception, or one of its class whose message ends before the first value. */
  RuntimeException screened(RuntimeException thrown) {
    String type = thrown.getClass().getName();
    Matcher comparison =
        COMPARISON.matcher(type.startsWith("java.") ? String.valueOf(thrown.getMessage()) : "");
    if (comparison.matches() && !scripts.contains(thrown)) {
      return withMessage(
          thrown, "Cannot compare " + comparison.group(1) + " and " + comparison.group(2));
    }
    // Groovy's other exceptions show a script no message at all. These few quote only its own text.
    if (!(type.startsWith("java.") || type.equals("groovy.lang.GroovyRuntimeException"))
        || thrown instanceof NumberFormatException
        || thrown instanceof DateTimeException
        || thrown instanceof PatternSyntaxException
        || scripts.contains(thrown)
        || !TELLING.matcher(String.valueOf(thrown.getMessage())).find()) {
      return thrown;
    }
    Matcher words = FIRST_WORDS.matcher(String.valueOf(thrown.getMessage()));
    return withMessage(thrown, (words.lookingAt() ? words.group() : "") + "...");
  }

  private static RuntimeException withMessage(RuntimeException thrown, String message) {
    RuntimeException screened;
    try {
      screened = thrown.getClass().getConstructor(String.class).newInstance(message);
    } catch (ReflectiveOperationException e) {
      screened = new IllegalArgumentException(message);
    }
    screened.setStackTrace(thrown.getStackTrace());
    return screened;
  }
}
