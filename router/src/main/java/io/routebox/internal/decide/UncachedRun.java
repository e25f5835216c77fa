package io.routebox.internal.decide;

import io.routebox.AuditEvent;
import io.routebox.engine.Candidates;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Marks;
import io.routebox.internal.guard.Quarantine;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides one rule for one call that the cache could not answer. Nothing that it meets escapes. */
final class UncachedRun {
  private static final Logger LOG = LoggerFactory.getLogger(UncachedRun.class);

  private final SharedParts shared;
  private final Rule rule;
  private final GuardedRule guarded;
  private final Candidates candidates;
  private final Supplier<ReadRecorder> recorders;
  private final boolean forStoring;
  private @Nullable Map<Object, Object> repeatableAnswers;

  UncachedRun(
      SharedParts shared,
      Rule rule,
      GuardedRule guarded,
      Candidates candidates,
      Supplier<ReadRecorder> recorders,
      boolean forStoring) {
    this.forStoring = forStoring;
    this.shared = shared;
    this.rule = rule;
    this.guarded = guarded;
    this.candidates = candidates;
    this.recorders = recorders;
  }

  /**
   * The rule's effect.
   *
   * @param knownToBreach whether a run with this call's answers has passed a limit before
   * @return null if the rule did not get to decide: such an input stays set aside, or a {@link
   *     CallAhead} was not enough
   */
  @Nullable RuleEffect run(boolean knownToBreach) {
    if (!rule.isScript()) {
      return execute(false);
    }
    RuleError stopped = guarded.slots().stopped();
    if (stopped != null) {
      repeatableAnswers = Map.of();
      return RuleEffect.failed(stopped, shared.onFailure(), false);
    }
    Quarantine quarantine = guarded.quarantine();
    boolean retry = knownToBreach && quarantine.active();
    if (retry && !quarantine.takeRetry()) {
      return null;
    }
    try {
      guarded.slots().enter();
    } catch (RuleException e) {
      return failed(e.error());
    }
    try {
      return retry ? retry() : runScript();
    } finally {
      guarded.slots().leave();
    }
  }

  /** The answers under which the effect may be stored, if it may. */
  @Nullable Map<Object, Object> repeatableAnswers() {
    return repeatableAnswers;
  }

  private @Nullable RuleEffect runScript() {
    if (!guarded.quarantine().active()) {
      return execute(false);
    }
    RuleEffect effect = execute(true);
    return effect != null && effect.setAside() && guarded.quarantine().takeRetry()
        ? retry()
        : effect;
  }

  private @Nullable RuleEffect retry() {
    RuleEffect effect = execute(false);
    if (effect != null && effect.error() == null) {
      guarded.quarantine().release();
    }
    return effect;
  }

  private @Nullable RuleEffect execute(boolean onProbation) {
    ReadRecorder recorder = recorders.get();
    Marks marks = forStoring && rule.isScript() ? new Marks(recorder) : null;
    Sandbox sandbox =
        onProbation
            ? Quarantine.probation(guarded.sandbox(), candidates.count())
            : guarded.sandbox();
    repeatableAnswers = null;
    try {
      Run run =
          new Run(
              sandbox,
              candidates,
              marks != null ? marks : recorder,
              line -> report(AuditEvent.Type.PRINTED, line));
      CompiledRule compiled = guarded.compiled();
      Verdict verdict =
          rule.isScript() ? shared.threads().call(() -> compiled.run(run)) : compiled.run(run);
      keep(recorder, marks);
      return RuleEffect.of(verdict, rule, candidates, recorder.beyondMethod() && !rule.runtime());
    } catch (RuleException e) {
      if (recorder.neededRealCall()) {
        return null;
      }
      if (e.repeatable() && e.error().kind() == RuleError.Kind.LIMIT) {
        return breached(e.error(), () -> keep(recorder, marks), onProbation);
      }
      if (e.repeatable()) {
        keep(recorder, marks);
      }
      return failed(e.error());
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      LOG.debug("The engine for {} broke", rule, e);
      return failed(new RuleError(RuleError.Kind.FAILED, "the engine broke: " + e, 0, 0));
    } finally {
      recorder.restoreInterrupt();
    }
  }

  private void keep(ReadRecorder recorder, @Nullable Marks marks) {
    repeatableAnswers =
        forStoring ? recorder.answersTo(marks != null ? marks.keys() : recorder.reads()) : null;
  }

  private RuleEffect breached(RuleError error, Runnable keep, boolean onProbation) {
    Quarantine quarantine = guarded.quarantine();
    if (!onProbation) {
      RuleEffect effect = failed(error);
      Optional<Duration> pause = quarantine.strike(error);
      if (pause.isEmpty()) {
        return effect;
      }
      report(
          AuditEvent.Type.QUARANTINED,
          "the next retry is in " + pause.get().toSeconds() + " s; " + error);
    }
    keep.run();
    return RuleEffect.failed(quarantine.error(), shared.onFailure(), true);
  }

  private RuleEffect failed(RuleError error) {
    shared.audit().runFailed(rule, candidates.consumer().service(), error);
    return RuleEffect.failed(error, shared.onFailure(), false);
  }

  private void report(AuditEvent.Type type, String message) {
    shared.audit().report(type, rule, candidates.consumer().service(), message);
  }
}
