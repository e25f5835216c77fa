package io.routebox.engine.internal.derived;

/**
 * A place where the lifted form of a script makes a request. Its operands fill the term's
 * placeholders.
 */
public record Site(Term term, Reply reply) {
  /** What the script gets. */
  public enum Reply {
    /** The value, which becomes part of the key. */
    VALUE,
    /** Only whether the value is true. */
    TRUTH,
    /** A {@link Deferred}, which tells nothing. */
    DEFERRED,
    /** A {@link Deferred} if the value is true, and else the value: the left side of {@code ||}. */
    DEFERRED_IF_TRUE,
    /**
     * A list with a {@link Deferred} for each item, to which the term is applied. Its size becomes
     * part of the key.
     */
    ITEMS
  }
}
