package io.routebox.engine.ruby.runtime;

import io.routebox.engine.Analysis;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.lift.CompiledScript;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import io.routebox.engine.ruby.library.Language;
import io.routebox.engine.ruby.library.RubyRun;
import io.routebox.engine.ruby.library.ViewClasses;
import java.util.BitSet;
import org.jruby.RubyClass;
import org.jruby.RubyException;
import org.jruby.RubyObject;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/** A compiled script. Each run makes a new instance, which holds all that the script stores. */
public final class RubyRule extends CompiledScript<RubyClass> {
  private final Interpreter interpreter;
  private final Positions positions;

  public RubyRule(
      Interpreter interpreter,
      RubyClass plain,
      Plan.Lifted<RubyClass> lifted,
      Analysis analysis,
      Positions positions) {
    super(Dialect.RUBY, plain, lifted, analysis);
    this.interpreter = interpreter;
    this.positions = positions;
  }

  @Override
  protected Verdict run(RubyClass script, Run run, Requests.@Nullable Session requests) {
    ThreadContext context = interpreter.ruby().getCurrentContext();
    try (RubyRun state = new RubyRun(run, context, interpreter.views(), requests)) {
      return InterruptKeeper.around(
          () ->
              run.metered(
                  state.searches()::interrupt,
                  () -> Requests.serve(requests, () -> execute(state, script))));
    } finally {
      context.setErrorInfo(context.nil);
    }
  }

  private BitSet execute(RubyRun state, RubyClass script) {
    try {
      try {
        IRubyObject result =
            new RubyObject(interpreter.ruby(), script).callMethod(state.context(), Language.MAIN);
        return state.run().providersIn(ViewClasses.resultOf(result));
      } catch (RaiseException e) {
        RubyException raised = e.getException();
        throw new RuleException(
            RuleError.Kind.FAILED,
            raised.getType().getName()
                + ": "
                + raised.callMethod(state.context(), "message").asJavaString());
      }
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw positions.at(state.endFor(e), positions.offsetOf(state.line(), ""));
    }
  }
}
