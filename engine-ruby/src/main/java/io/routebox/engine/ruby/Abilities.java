package io.routebox.engine.ruby;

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
import org.jspecify.annotations.Nullable;

/** The clock, random numbers and output, which go through the run instead of JRuby. */
final class Abilities {
  private Abilities() {}

  /** The entry of {@link Sandbox#VIEWS} that a method of this name needs, if any. */
  static @Nullable String entryFor(String method) {
    return switch (method) {
      case "now", "currentTimeMillis" -> "Script.clock";
      case "rand", "random", "sample", "shuffle" -> "Script.random";
      case "puts", "print", "p", "warn" -> "Script.print";
      default -> null;
    };
  }

  static void define(Ruby ruby) {
    Native.define(
        ruby.getTime().getSingletonClass(),
        "now",
        (session, self, arguments, block) ->
            RubyTime.newTime(ruby, new org.joda.time.DateTime(session.run().clock())));
    Native.define(ruby.getKernel(), "rand", Abilities::random);
    Native.define(ruby.getRandomClass().getSingletonClass(), "rand", Abilities::random);
    for (String name : List.of("puts", "print", "p", "warn")) {
      Native.define(
          ruby.getKernel(),
          name,
          (session, self, arguments, block) -> {
            for (IRubyObject argument : arguments) {
              IRubyObject text =
                  name.equals("p") ? argument.callMethod(session.context(), "inspect") : argument;
              session.run().print(text.asString().toString());
            }
            return name.equals("p") && arguments.length > 0 ? arguments[0] : session.context().nil;
          });
    }
  }

  private static IRubyObject random(
      Session session, IRubyObject self, IRubyObject[] arguments, Block block) {
    double fraction = session.run().random().nextDouble();
    IRubyObject bound = arguments.length == 0 ? session.context().nil : arguments[0];
    if (bound instanceof RubyRange range) {
      IRubyObject low = range.begin(session.context());
      IRubyObject high = range.end(session.context());
      if (low instanceof RubyFixnum first && high instanceof RubyFixnum) {
        double length = session.scales().lengthOf(range);
        return session.wrap(length == 0 ? null : first.getLongValue() + (long) (fraction * length));
      }
      return session.wrap(
          RubyNumeric.num2dbl(low)
              + fraction * (RubyNumeric.num2dbl(high) - RubyNumeric.num2dbl(low)));
    }
    double limit = Math.abs(Scales.numberOf(bound));
    if (bound instanceof RubyFloat && self instanceof RubyModule) {
      return session.wrap(fraction * limit);
    }
    return limit < 1 ? session.wrap(fraction) : session.wrap((long) (fraction * (long) limit));
  }
}
