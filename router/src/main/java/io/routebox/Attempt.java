package io.routebox;

import io.routebox.engine.Candidates;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides one rule for one call that the cache could not answer. Nothing that it meets escapes. */
final class Attempt {
  private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

  private final Services services;
  private final Rule rule;
  private final Program program;
  private final Candidates candidates;
  private final Supplier<Recording> recordings;
  private @Nullable Map<Read, Object> repeatableAnswers;

  Attempt(
      Services services,
      Rule rule,
      Program program,
      Candidates candidates,
      Supplier<Recording> recordings) {
    this.services = services;
    this.rule = rule;
    this.program = program;
    this.candidates = candidates;
    this.recordings = recordings;
  }

  /**
   * The rule's effect.
   *
   * @param knownToBreach whether a run with this call's answers has passed a limit before
   * @return null if the rule did not get to decide: such an input stays set aside, or a {@link
   *     CallAhead} was not enough
   */
  @Nullable Effect run(boolean knownToBreach) {
    if (!rule.isScript()) {
      return execute(false);
    }
    Quarantine quarantine = program.quarantine();
    boolean retry = knownToBreach && quarantine.active();
    if (retry && !quarantine.takeRetry()) {
      return null;
    }
    try {
      program.slots().enter();
    } catch (RuleException e) {
      return failed(e.error());
    }
    try {
      return retry ? retry() : runScript();
    } finally {
      program.slots().leave();
    }
  }

  /** The answers under which the effect may be stored, if it may. */
  @Nullable Map<Read, Object> repeatableAnswers() {
    return repeatableAnswers;
  }

  private @Nullable Effect runScript() {
    if (!program.quarantine().active()) {
      return execute(false);
    }
    Effect effect = execute(true);
    return effect != null && effect.setAside() && program.quarantine().takeRetry()
        ? retry()
        : effect;
  }

  private @Nullable Effect retry() {
    Effect effect = execute(false);
    if (effect != null && effect.error() == null) {
      program.quarantine().release();
    }
    return effect;
  }

  private @Nullable Effect execute(boolean onProbation) {
    Recording recording = recordings.get();
    Sandbox sandbox =
        onProbation
            ? Quarantine.probation(services.sandbox(), candidates.count())
            : services.sandbox();
    repeatableAnswers = null;
    try {
      Run run =
          new Run(sandbox, candidates, recording, line -> report(AuditEvent.Type.PRINTED, line));
      CompiledRule compiled = program.compiled();
      Verdict verdict =
          rule.isScript() ? services.threads().call(() -> compiled.run(run)) : compiled.run(run);
      keep(recording);
      return Effect.of(verdict, rule, candidates, recording.beyondMethod() && !rule.runtime());
    } catch (RuleException e) {
      if (recording.neededRealCall()) {
        return null;
      }
      if (e.repeatable() && e.error().kind() == RuleError.Kind.LIMIT) {
        return breached(e.error(), recording, onProbation);
      }
      if (e.repeatable()) {
        keep(recording);
      }
      return failed(e.error());
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      LOG.debug("The engine for {} broke", rule, e);
      return failed(new RuleError(RuleError.Kind.FAILED, "the engine broke: " + e, 0, 0));
    } finally {
      recording.restoreInterrupt();
    }
  }

  private void keep(Recording recording) {
    repeatableAnswers = recording.repeatable() ? recording.answers() : null;
  }

  private Effect breached(RuleError error, Recording recording, boolean onProbation) {
    Quarantine quarantine = program.quarantine();
    if (!onProbation) {
      Effect effect = failed(error);
      Optional<Duration> pause = quarantine.strike(error);
      if (pause.isEmpty()) {
        return effect;
      }
      report(
          AuditEvent.Type.QUARANTINED,
          "the next retry is in " + pause.get().toSeconds() + " s; " + error);
    }
    keep(recording);
    return Effect.failed(quarantine.error(), services.onFailure(), true);
  }

  private Effect failed(RuleError error) {
    services.audit().runFailed(rule, candidates.consumer().service(), error);
    return Effect.failed(error, services.onFailure(), false);
  }

  private void report(AuditEvent.Type type, String message) {
    services.audit().report(type, rule, candidates.consumer().service(), message);
  }
}
