package io.routebox;

import io.routebox.engine.Candidates;
import io.routebox.engine.RuleError;
import io.routebox.engine.Verdict;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a rule did to a call. Calls with equal effects go on to the same {@link Stage}.
 *
 * @param kept the providers that remain, or null if all do
 * @param perCall whether a {@code runtime=false} rule turned out to need the call
 * @param setAside whether the rule is in quarantine for this input
 */
record Effect(
    Outcome outcome,
    String reason,
    @Nullable BitSet kept,
    @Nullable RuleError error,
    boolean perCall,
    boolean setAside) {
  private static final BitSet NOBODY = new BitSet();

  static Effect skipped(String reason) {
    return new Effect(Outcome.SKIPPED, reason, null, null, false, false);
  }

  static Effect of(Verdict verdict, Rule rule, Candidates candidates, boolean perCall) {
    if (verdict instanceof Verdict.Skip skip) {
      return new Effect(Outcome.SKIPPED, skip.reason(), null, null, perCall, false);
    }
    if (verdict instanceof Verdict.Block block) {
      return new Effect(Outcome.APPLIED, block.reason(), NOBODY, null, perCall, false);
    }
    Verdict.Keep keep = (Verdict.Keep) verdict;
    return rule.force() || candidates.includeAnyOf(keep.providers())
        ? new Effect(Outcome.APPLIED, keep.reason(), keep.providers(), null, perCall, false)
        : new Effect(
            Outcome.VOIDED, "it selects nobody, and force is false", null, null, perCall, false);
  }

  static Effect failed(RuleError error, Policy.OnFailure onFailure, boolean setAside) {
    return onFailure == Policy.OnFailure.BLOCK
        ? new Effect(
            Outcome.ERROR,
            "the policy blocks a call whose rule fails",
            NOBODY,
            error,
            false,
            setAside)
        : new Effect(Outcome.ERROR, "the rule is left out", null, error, false, setAside);
  }

  Candidates applyTo(Candidates candidates) {
    return kept == null ? candidates : candidates.narrow(kept);
  }

  /** About how much memory this takes. */
  long bytes() {
    return 40L
        + (kept == null ? 0 : kept.size() / 8)
        + (error == null ? 0 : 2L * error.message().length());
  }

  static Effect superseded(RuleError error) {
    return new Effect(
        Outcome.ERROR, "its last good version stays in force", null, error, false, false);
  }
}
