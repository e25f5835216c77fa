package io.routebox.engine;

import java.util.BitSet;

/** What one rule says about one call. */
public sealed interface Verdict {
  /** The rule is not for this call. */
  record Skip(String reason) implements Verdict {}

  /** The call gets no provider, whatever the rule's {@code force} says. */
  record Block(String reason) implements Verdict {}

  /**
   * Only some providers remain.
   *
   * @param providers their {@linkplain Provider#index indexes}; never changed once handed over
   * @param reason why the others go
   */
  record Keep(BitSet providers, String reason) implements Verdict {
    /** The providers in a script's result. */
    public Keep(BitSet providers) {
      this(providers, "not in the script's result");
    }
  }
}
