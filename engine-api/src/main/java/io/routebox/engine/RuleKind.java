package io.routebox.engine;

/**
 * A kind of rule beside scripts, named by the scheme of its rule URLs. Implementations are found by
 * {@link java.util.ServiceLoader}. They are trusted code, and are not metered.
 *
 * <p>Threading: {@link #compile} may be called from several threads at once. Its rules run on the
 * callers' own threads, which may be virtual, so they must not block.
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
