package io.routebox.engine;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;

/** How an engine compiles when its language's own parser does the reading. */
public final class Compilation {
  /** One attempt to compile a text. */
  public interface Attempt {
    /**
     * Checks and compiles the text.
     *
     * @param checkBudget to be called often; it throws when the time is up
     */
    CompiledRule compile(String source, Findings findings, Runnable checkBudget);
  }

  private Compilation() {}

  /**
   * Compiles a script under the compile budget. If it is refused as it stands, it is tried again
   * with its full-width punctuation read as ASCII.
   *
   * @param comment what starts a comment that ends with its line
   */
  public static CompiledRule metered(
      Sandbox sandbox, String language, String comment, String source, Attempt attempt) {
    try (Budget budget = sandbox.meterCompile()) {
      Runnable checkBudget = () -> budget.charge(1);
      try {
        try {
          return attempt.compile(source, new Findings(sandbox, language), checkBudget);
        } catch (RuleException e) {
          String ascii =
              e.error().kind() == RuleError.Kind.LIMIT
                  ? source
                  : FullWidth.outsideStrings(source, comment);
          if (ascii.equals(source)) {
            throw e;
          }
          Findings again = new Findings(sandbox, language);
          again.warn(
              FullWidth.warning(
                  source, Arrays.mismatch(source.toCharArray(), ascii.toCharArray())));
          return attempt.compile(ascii, again, checkBudget);
        }
      } catch (RuleException e) {
        throw requireNonNullElse(budget.breach(), e).at(1, 1);
      }
    }
  }
}
