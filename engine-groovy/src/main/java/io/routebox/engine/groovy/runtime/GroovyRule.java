package io.routebox.engine.groovy.runtime;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.groovy.library.ScriptValues;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A compiled script. Each run makes a new instance, and the class has no static state. */
public final class GroovyRule implements CompiledRule {
  private final Constructor<?> constructor;
  private final Analysis analysis;
  private final List<Site> sites;
  private final List<CacheKey> keys;
  private final Positions positions;

  public GroovyRule(Class<?> script, Analysis analysis, Plan plan, Positions positions) {
    this.sites = plan.sites();
    this.keys = plan.keys();
    this.constructor = script.getConstructors()[0];
    this.analysis = analysis;
    this.positions = positions;
  }

  @Override
  public Analysis analysis() {
    return analysis;
  }

  @Override
  public List<CacheKey> cacheKeys() {
    return keys;
  }

  @Override
  public Verdict run(Run run) {
    // Every loop and call minds the budget, so the watchdog has nothing to interrupt.
    return run.metered(() -> {}, () -> execute(run));
  }

  /** An error at the innermost place in the script that an exception passed. */
  private RuleException placed(RuleException error, Throwable thrown) {
    for (StackTraceElement frame : thrown.getStackTrace()) {
      if (Language.FILE.equals(frame.getFileName()) && frame.getLineNumber() > 0) {
        return positions.at(error, positions.offsetOfCode(frame.getLineNumber()));
      }
    }
    return error.at(1, 1);
  }

  private BitSet execute(Run run) {
    Class<?> type = constructor.getDeclaringClass();
    try (ScriptRun state =
        new ScriptRun(
            run,
            (ScriptBody) constructor.newInstance(),
            ((RuleLoader) type.getClassLoader()).members(),
            sites)) {
      Object result = RuleLoader.functionsOf(type).has("run") ? state.runScript() : null;
      return run.providersIn(result instanceof Object[] array ? Arrays.asList(array) : result);
    } catch (RuleException e) {
      throw placed(e, e);
    } catch (StackOverflowError e) {
      throw placed(run.exceed(Limit.CALL_DEPTH), e);
    } catch (OutOfMemoryError e) {
      throw placed(run.exceed(Limit.ALLOCATED_BYTES), e);
    } catch (Exception | AssertionError e) {
      throw placed(
          new RuleException(
              RuleError.Kind.FAILED,
              e.getClass().getSimpleName() + ": " + ScriptValues.messageOf(e)),
          e);
    }
  }
}
