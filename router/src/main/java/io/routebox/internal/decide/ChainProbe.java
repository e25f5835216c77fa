package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.engine.Candidates;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rules of a chain one at a time, without a cache or a quarantine, for decision tables.
 * For one thread.
 */
public final class ChainProbe {
  /** A rule, with what sets its random numbers apart from the others'. */
  public record Step(ChainedRule chained, long salt) {}

  private final SharedParts shared;

  public ChainProbe(SharedParts shared) {
    this.shared = shared;
  }

  public List<Step> stepsOf(List<ChainedRule> chain) {
    return RuleGroup.split(chain, shared.reader()).stream()
        .flatMap(group -> group.steps().stream().map(chained -> new Step(chained, group.salt())))
        .toList();
  }

  /** Answers the reads of one run of a step, as a router does. */
  public Read.Source recorder(Step step, Call call, IntPredicate available) {
    return new ReadRecorder(
        shared.reader().with(step.chained().rule().tables()),
        call,
        available,
        FixedCall.seedOf(call) + step.salt());
  }

  /** Answers reads of a call's own parts, and of its clock. */
  public Read.Source reads(Call call) {
    return new LiveReads(shared.reader(), call, 0);
  }

  /**
   * What a step that runs does to some candidates.
   *
   * @throws RuleException if the rule fails
   */
  public RuleEffect run(
      Step step,
      Candidates candidates,
      Read.Source source,
      @Nullable Predicate<ConditionRule.CallTest> chooser) {
    GuardedRule guarded = requireNonNull(step.chained().guarded());
    Run run = new Run(guarded.sandbox(), candidates, source, line -> {});
    try {
      Verdict verdict =
          chooser != null && guarded.compiled() instanceof ConditionRule condition
              ? condition.run(run, chooser)
              : guarded.compiled().run(run);
      return RuleEffect.of(verdict, step.chained().rule(), candidates, false);
    } catch (RuleException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      throw RuleException.passing(RuleError.Kind.FAILED, "the engine broke: " + e);
    }
  }

  public RuleEffect failed(RuleError error) {
    return RuleEffect.failed(error, shared.onFailure(), false);
  }
}
