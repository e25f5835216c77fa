package io.routebox.engine.ruby.library;

import java.util.List;
import org.jruby.Ruby;
import org.jruby.RubyFixnum;
import org.jruby.RubyFloat;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.RubyRange;
import org.jruby.RubyTime;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;

/** The clock, random numbers and output, which go through the run instead of JRuby. */
public final class ClockRandomOutput {
  private ClockRandomOutput() {}

  public static void define(Ruby ruby) {
    NativeMethod.define(
        ruby.getTime().getSingletonClass(),
        "now",
        (state, self, arguments, block) ->
            RubyTime.newTime(ruby, new org.joda.time.DateTime(state.run().clock())));
    NativeMethod.define(ruby.getKernel(), "rand", ClockRandomOutput::random);
    NativeMethod.define(
        ruby.getRandomClass().getSingletonClass(), "rand", ClockRandomOutput::random);
    for (String name : List.of("puts", "print", "p", "warn")) {
      NativeMethod.define(
          ruby.getKernel(),
          name,
          (state, self, arguments, block) -> {
            for (IRubyObject argument : arguments) {
              IRubyObject text =
                  name.equals("p") ? argument.callMethod(state.context(), "inspect") : argument;
              state.run().print(text.asString().toString());
            }
            return name.equals("p") && arguments.length > 0 ? arguments[0] : state.context().nil;
          });
    }
  }

  private static IRubyObject random(
      RubyRun state, IRubyObject self, IRubyObject[] arguments, Block block) {
    double fraction = state.run().random().nextDouble();
    IRubyObject bound = arguments.length == 0 ? state.context().nil : arguments[0];
    if (bound instanceof RubyRange range) {
      IRubyObject low = range.begin(state.context());
      IRubyObject high = range.end(state.context());
      if (low instanceof RubyFixnum first && high instanceof RubyFixnum) {
        double length = state.weigher().lengthOf(range);
        return state.wrap(length == 0 ? null : first.getLongValue() + (long) (fraction * length));
      }
      return state.wrap(
          RubyNumeric.num2dbl(low)
              + fraction * (RubyNumeric.num2dbl(high) - RubyNumeric.num2dbl(low)));
    }
    double limit = Math.abs(state.weigher().numberOf(bound));
    if (bound instanceof RubyFloat && self instanceof RubyModule) {
      return state.wrap(fraction * limit);
    }
    return limit < 1 ? state.wrap(fraction) : state.wrap((long) (fraction * (long) limit));
  }
}
