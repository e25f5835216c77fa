package io.routebox.engine;

/**
 * A kind of rule beside scripts, named by the scheme of its rule URLs. Implementations are found by
 * {@link java.util.ServiceLoader}. They are trusted code: they run on the caller's thread,
 * unmetered.
 */
public interface RuleKind {
  /** The scheme in lower case, such as {@code condition}. */
  String scheme();

  /**
   * Parses a rule's text.
   *
   * @throws RuleException if the text is malformed
   */
  CompiledRule compile(String text, Sandbox sandbox);
}
