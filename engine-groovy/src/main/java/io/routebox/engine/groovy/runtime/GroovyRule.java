package io.routebox.engine.groovy.runtime;

import static java.util.stream.Collectors.toUnmodifiableSet;

import io.routebox.engine.Analysis;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.groovy.library.Language;
import io.routebox.engine.groovy.library.ScriptBody;
import io.routebox.engine.groovy.library.ScriptValues;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.lift.CompiledScript;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A compiled script. Each run makes a new instance, and the class has no static state. */
public final class GroovyRule extends CompiledScript<GroovyRule.Form> {
  /** A script's class, and the identities of the variables and methods that it no longer has. */
  public record Form(Constructor<?> constructor, Set<Object> deleted) {
    public Form(Class<?> script, Set<Object> deleted) {
      this(
          script.getConstructors()[0],
          deleted.stream().filter(String.class::isInstance).collect(toUnmodifiableSet()));
    }
  }

  private final Positions positions;

  public GroovyRule(
      Class<?> script, Plan.Lifted<Form> lifted, Analysis analysis, Positions positions) {
    super(Dialect.GROOVY, new Form(script, Set.of()), lifted, analysis);
    this.positions = positions;
  }

  @Override
  protected Verdict run(Form form, Run run, Requests.@Nullable Session requests) {
    // Every loop and call checks the budget, so the watchdog has nothing to interrupt.
    return run.metered(
        () -> {}, () -> Requests.serve(requests, () -> execute(form, run, requests)));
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

  private BitSet execute(Form form, Run run, Requests.@Nullable Session requests) {
    Class<?> type = form.constructor().getDeclaringClass();
    try (ScriptRun state =
        new ScriptRun(
            run,
            (ScriptBody) form.constructor().newInstance(),
            ((RuleLoader) type.getClassLoader()).members(),
            requests,
            form.deleted())) {
      Object result = RuleLoader.functionsOf(type).has("run") ? state.runScript() : null;
      return run.providersIn(result instanceof Object[] array ? Arrays.asList(array) : result);
    } catch (RuleException e) {
      throw placed(e, e);
    } catch (StackOverflowError e) {
      throw placed(run.exceed(Limit.CALL_DEPTH), e);
    } catch (OutOfMemoryError e) {
      throw placed(run.budget().abort(RuleException.heapRanOut()), e);
    } catch (Exception | AssertionError e) {
      throw placed(
          new RuleException(
              RuleError.Kind.FAILED,
              e.getClass().getSimpleName() + ": " + ScriptValues.messageOf(e)),
          e);
    }
  }
}
