package io.routebox.engine.ruby.library;

import io.routebox.engine.internal.library.ScriptLocale;
import java.util.Arrays;
import java.util.List;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.jruby.Ruby;
import org.jruby.RubyFixnum;
import org.jruby.RubyFloat;
import org.jruby.RubyHash;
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
        (state, self, arguments, block) -> now(state, arguments));
    around(
        ruby.getTime().getSingletonClass(),
        "new",
        (state, arguments, original) ->
            arguments.length == 0 || arguments[0] instanceof RubyHash
                ? now(state, arguments)
                : original.apply(arguments));
    around(
        ruby.getRandomClass().getSingletonClass(),
        "new",
        (state, arguments, original) ->
            original.apply(
                arguments.length > 0
                    ? arguments
                    : new IRubyObject[] {state.wrap(state.run().random().nextLong())}));
    for (String name : List.of("shuffle", "shuffle!", "sample")) {
      around(
          ruby.getArray(),
          name,
          (state, arguments, original) -> original.apply(withGenerator(state, arguments)));
    }
    // For a long receiver, JRuby's message has its address.
    around(
        ruby.getNameErrorMessage(),
        "to_str",
        (state, arguments, original) ->
            state.wrap(original.apply(arguments).toString().replaceAll(":0x\\p{XDigit}+", "")));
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

  private interface Wrapper {
    IRubyObject call(
        RubyRun state,
        IRubyObject[] arguments,
        java.util.function.Function<IRubyObject[], IRubyObject> original);
  }

  private static void around(RubyModule owner, String name, Wrapper wrapper) {
    org.jruby.runtime.callsite.CacheEntry entry = owner.searchWithCache(name);
    owner.addMethodInternal(
        name,
        new NativeMethod(
            owner,
            name,
            org.jruby.runtime.Visibility.PUBLIC,
            entry,
            (state, self, arguments, block) ->
                wrapper.call(
                    state,
                    arguments,
                    given ->
                        PaidMethod.callOriginal(state, name, entry, self, name, given, block))));
  }

  private static IRubyObject now(RubyRun state, IRubyObject[] arguments) {
    IRubyObject zone =
        arguments.length == 1 && arguments[0] instanceof RubyHash options && options.size() == 1
            ? options.fastARef(state.ruby().newSymbol("in"))
            : null;
    if (arguments.length > 0 && zone == null) {
      throw state.deny("Time.now with an option other than in");
    }
    // Joda has its own default zone and its own rules for it. Where they differ, the JVM's count.
    DateTime time = new DateTime(state.run().clock(), RubyTime.getLocalTimeZone(state.ruby()));
    int offset = ScriptLocale.timeZone(state.run().sandbox()).getOffset(time.getMillis());
    IRubyObject now =
        RubyTime.newTime(
            state.ruby(),
            time.getZone().getOffset(time) == offset
                ? time
                : time.withZone(DateTimeZone.forOffsetMillis(offset)));
    return zone == null ? now : now.callMethod(state.context(), "getlocal", zone);
  }

  /** The arguments with a generator of the script's own, or else the run's, in place of JRuby's. */
  private static IRubyObject[] withGenerator(RubyRun state, IRubyObject[] arguments) {
    IRubyObject key = state.ruby().newSymbol("random");
    if (arguments.length > 0 && arguments[arguments.length - 1] instanceof RubyHash options) {
      if (!(options.fastARef(key) instanceof org.jruby.RubyRandom)) {
        throw state.deny("a generator that is no Random");
      }
      return arguments;
    }
    IRubyObject[] all = Arrays.copyOf(arguments, arguments.length + 1);
    all[arguments.length] =
        RubyHash.newKwargs(state.ruby(), "random", state.ruby().getRandomClass().callMethod("new"));
    return all;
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
