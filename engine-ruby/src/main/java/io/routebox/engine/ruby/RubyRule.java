package io.routebox.engine.ruby;

import io.routebox.engine.Analysis;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import java.util.BitSet;
import org.jruby.RubyClass;
import org.jruby.RubyException;
import org.jruby.RubyObject;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A compiled script. Each run makes a new instance, which holds all that the script stores. */
record RubyRule(Interpreter interpreter, RubyClass script, Analysis analysis, Places places)
    implements CompiledRule {
  @Override
  public Verdict run(Run run) {
    ThreadContext context = interpreter.ruby().getCurrentContext();
    try (Session session = new Session(run, context, interpreter.views())) {
      return InterruptKeeper.around(
          () -> run.metered(session.searches()::interrupt, () -> execute(session)));
    } finally {
      context.setErrorInfo(context.nil);
    }
  }

  private BitSet execute(Session session) {
    try {
      try {
        IRubyObject result =
            new RubyObject(interpreter.ruby(), script)
                .callMethod(session.context(), Interpreter.MAIN);
        return session.run().providersIn(Views.resultOf(result));
      } catch (RaiseException e) {
        RubyException raised = e.getException();
        throw new RuleException(
            RuleError.Kind.FAILED,
            raised.getType().getName()
                + ": "
                + raised.callMethod(session.context(), "message").asJavaString());
      }
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw places.at(session.errorOf(e), session.line(), "");
    }
  }
}
