package io.routebox.internal.decide;

import io.routebox.AuditEvent;
import io.routebox.engine.Candidates;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.internal.guard.Quarantine;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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

  /** The reads and derived reads of a script's latest run, in order. */
  private final List<Object> keys = new ArrayList<>();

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

    Sandbox sandbox =
        onProbation
            ? Quarantine.probation(guarded.sandbox(), candidates.count())
            : guarded.sandbox();
    repeatableAnswers = null;
    keys.clear();
    try {
      Verdict verdict =
          forStoring && rule.isScript()
              ? runEitherForm(sandbox, recorder)
              : run(sandbox, recorder, this::print);
      keep(recorder);
      return RuleEffect.of(verdict, rule, candidates, recorder.beyondMethod() && !rule.runtime());
    } catch (RuleException e) {
      if (recorder.neededRealCall()) {
        return null;
      }
      if (e.repeatable() && e.error().kind() == RuleError.Kind.LIMIT) {
        return breached(e.error(), () -> keep(recorder), onProbation);
      }
      if (e.repeatable()) {
        keep(recorder);
      }
      return failed(e.error());
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      LOG.debug("The engine for {} broke", rule, e);
      return failed(new RuleError(RuleError.Kind.FAILED, "the engine broke: " + e, 0, 0));
    } finally {
      recorder.restoreInterrupt();
    }
  }

  /**
   * Runs a script's lifted form, if it has one. If that fails in any way, the plain form decides,
   * with the same answers to its reads. So errors come from the plain form alone, and only the run
   * that counts gets to print.
   */
  private Verdict runEitherForm(Sandbox sandbox, ReadRecorder recorder) {
    Requests lifted = new Requests(recorder, true);
    List<String> lines = new ArrayList<>();
    try {
      return run(sandbox, lifted, lines::add);
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      if (!lifted.wasLifted() || recorder.neededRealCall() || guarded.slots().stopped() != null) {
        throw e;
      }
      LOG.trace("The lifted form of {} gave way to the plain one", rule, e);
      lines.clear();
    } finally {
      keys.addAll(lifted.keys());
      lines.forEach(this::print);
    }
    Requests plain = new Requests(recorder, false);
    try {
      return run(sandbox, plain, this::print);
    } finally {
      keys.addAll(plain.keys());
    }
  }

  private Verdict run(Sandbox sandbox, Read.Source source, Consumer<String> output) {
    Run run = new Run(sandbox, candidates, source, output);
    CompiledRule compiled = guarded.compiled();
    return rule.isScript() ? shared.threads().call(() -> compiled.run(run)) : compiled.run(run);
  }

  private void print(String line) {
    report(AuditEvent.Type.PRINTED, line);
  }

  private void keep(ReadRecorder recorder) {
    repeatableAnswers =
        forStoring ? recorder.answersTo(rule.isScript() ? keys : recorder.reads()) : null;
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
