package io.routebox.internal.decide;

import io.routebox.Outcome;
import io.routebox.engine.Candidates;
import io.routebox.engine.RuleError;
import io.routebox.engine.Verdict;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a rule did to a call. Calls with equal effects go on to the same {@link ChainState}.
 *
 * @param kept the providers that remain, or null if all do
 * @param perCall whether a {@code runtime=false} rule turned out to need the call
 * @param setAside whether the rule is in quarantine for this input
 */
public record RuleEffect(
    Outcome outcome,
    String reason,
    @Nullable BitSet kept,
    @Nullable RuleError error,
    boolean perCall,
    boolean setAside) {
  private static final BitSet NOBODY = new BitSet();

  public static RuleEffect skipped(String reason) {
    return new RuleEffect(Outcome.SKIPPED, reason, null, null, false, false);
  }

  public static RuleEffect of(Verdict verdict, Rule rule, Candidates candidates, boolean perCall) {
    if (verdict instanceof Verdict.Skip skip) {
      return new RuleEffect(Outcome.SKIPPED, skip.reason(), null, null, perCall, false);
    }
    if (verdict instanceof Verdict.Block block) {
      return new RuleEffect(Outcome.APPLIED, block.reason(), NOBODY, null, perCall, false);
    }
    Verdict.Keep keep = (Verdict.Keep) verdict;
    return rule.force() || candidates.includeAnyOf(keep.providers())
        ? new RuleEffect(Outcome.APPLIED, keep.reason(), keep.providers(), null, perCall, false)
        : new RuleEffect(
            Outcome.VOIDED, "it selects nobody, and force is false", null, null, perCall, false);
  }

  public static RuleEffect failed(RuleError error, Policy.OnFailure onFailure, boolean setAside) {
    return onFailure == Policy.OnFailure.BLOCK
        ? new RuleEffect(
            Outcome.ERROR,
            "the policy blocks a call whose rule fails",
            NOBODY,
            error,
            false,
            setAside)
        : new RuleEffect(Outcome.ERROR, "the rule is left out", null, error, false, setAside);
  }

  public Candidates applyTo(Candidates candidates) {
    return kept == null ? candidates : candidates.narrow(kept);
  }

  /** About how much memory this takes. */
  long bytes() {
    return 40L
        + (kept == null ? 0 : kept.size() / 8)
        + (error == null ? 0 : 2L * error.message().length());
  }

  public static RuleEffect superseded(RuleError error) {
    return new RuleEffect(
        Outcome.ERROR, "its last good version stays in force", null, error, false, false);
  }
}
