package io.routebox.engine.groovy;

import io.routebox.engine.Analysis;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.BitSet;

/** A compiled script. Each run makes a new instance, and the class has no static state. */
final class GroovyRule implements CompiledRule {
  private final Constructor<?> constructor;
  private final Analysis analysis;
  private final Places places;

  GroovyRule(Class<?> script, Analysis analysis, Places places) {
    this.constructor = script.getConstructors()[0];
    this.analysis = analysis;
    this.places = places;
  }

  @Override
  public Analysis analysis() {
    return analysis;
  }

  @Override
  public Verdict run(Run run) {
    // Every loop and call minds the budget, so the watchdog has nothing to interrupt.
    return run.metered(() -> {}, () -> execute(run));
  }

  private BitSet execute(Run run) {
    Class<?> type = constructor.getDeclaringClass();
    try (Session session =
        Session.open(
            run,
            (Body) constructor.newInstance(),
            ((RuleLoader) type.getClassLoader()).members())) {
      Object result = RuleLoader.functionsOf(type).has("run") ? session.runScript() : null;
      return run.providersIn(result instanceof Object[] array ? Arrays.asList(array) : result);
    } catch (RuleException e) {
      throw places.at(e, e);
    } catch (StackOverflowError e) {
      throw places.at(run.exceed(Limit.CALL_DEPTH), e);
    } catch (OutOfMemoryError e) {
      throw places.at(run.exceed(Limit.ALLOCATED_BYTES), e);
    } catch (Exception | AssertionError e) {
      throw places.at(
          new RuleException(
              RuleError.Kind.FAILED, e.getClass().getSimpleName() + ": " + Values.messageOf(e)),
          e);
    }
  }
}
