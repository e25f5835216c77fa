package io.routebox.engine.ruby.runtime;

import io.routebox.engine.Limit;
import io.routebox.engine.View;
import io.routebox.engine.ruby.library.ArgumentClass;
import io.routebox.engine.ruby.library.JavaObjects;
import io.routebox.engine.ruby.library.NativeMethod;
import io.routebox.engine.ruby.library.Regexes;
import io.routebox.engine.ruby.library.RubyRun;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyException;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.RubyProc;
import org.jruby.RubyRegexp;
import org.jruby.RubyString;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.util.ByteList;

/** The methods that the first layer writes calls to. Scripts cannot name them. */
final class MeterHooks {
  private static final ByteList OBJECT = ByteList.create("#<");
  private static final ByteList ADDRESS = ByteList.create(":0x");

  private MeterHooks() {}

  static void define(RubyClass script) {
    NativeMethod.define(script, "invokers", (state, self, arguments, block) -> state.invokers());
    NativeMethod.define(
        script, "invocation", (state, self, arguments, block) -> state.wrap(View.INVOCATION));
    NativeMethod.define(
        script, "context", (state, self, arguments, block) -> state.wrap(View.CONTEXT));
    NativeMethod.define(
        script,
        "url",
        (state, self, arguments, block) -> state.wrap(state.run().candidates().consumer()));
    NativeMethod.define(script, "inspect", (state, self, arguments, block) -> state.wrap("main"));
    effect(script, "__at", (state, arguments) -> state.at(RubyNumeric.fix2int(arguments[0])));
    effect(script, "__step", (state, arguments) -> state.budget().charge(1));
    effect(script, "__enter", (state, arguments) -> state.enter());
    effect(script, "__leave", (state, arguments) -> state.leave());
    NativeMethod.define(
        script,
        "__request",
        (state, self, arguments, block) -> state.views().deferred().request(state, arguments));
    effect(script, "__rescued", (state, arguments) -> rescued(state));
    NativeMethod.define(
        script,
        "__sized",
        (state, self, arguments, block) -> state.weigher().measure(arguments[0]));
    NativeMethod.define(
        script,
        "__key",
        (state, self, arguments, block) -> {
          state.weigher().weighAll(List.of(arguments));
          return arguments[0];
        });
    NativeMethod.define(
        script,
        "__splat",
        (state, self, arguments, block) -> {
          RubyArray<?> items =
              org.jruby.ir.runtime.IRRuntimeHelpers.irSplat(state.context(), arguments[0]);
          state.budget().charge(items.size());
          return items;
        });
    NativeMethod.define(
        script, "__join", (state, self, arguments, block) -> join(state, arguments));
    NativeMethod.define(
        script,
        "__regex",
        (state, self, arguments, block) -> {
          RubyString pattern = arguments[0].convertToString();
          Regexes.admit(state, pattern);
          return RubyRegexp.newRegexp(
              state.ruby(),
              pattern.getByteList().dup(),
              org.jruby.util.RegexpOptions.fromJoniOptions(RubyNumeric.fix2int(arguments[1])));
        });
    NativeMethod.define(
        script,
        "__block",
        (state, self, arguments, block) -> {
          if (!(arguments[0] instanceof RubyProc) && !arguments[0].isNil()) {
            throw state.deny("a computed method name after &");
          }
          return arguments[0];
        });
    NativeMethod.define(
        script,
        "__property",
        (state, self, arguments, block) ->
            arguments[0].isNil() && arguments[2].isTrue()
                ? arguments[0]
                : ArgumentClass.property(
                    state,
                    arguments[0],
                    arguments[1].toString(),
                    Arrays.copyOfRange(arguments, 3, arguments.length),
                    block));
    NativeMethod.define(
        script,
        "__keywords",
        (state, self, arguments, block) ->
            keywords(
                state,
                (RubyHash) arguments[0],
                (RubyArray<?>) arguments[1],
                (RubyArray<?>) arguments[2],
                arguments[3].isTrue()));
    NativeMethod.define(
        script,
        "__has",
        (state, self, arguments, block) ->
            state.wrap(((RubyHash) arguments[0]).fastARef(arguments[1]) != null));
    NativeMethod.define(
        script,
        "__take",
        (state, self, arguments, block) ->
            ((RubyHash) arguments[0]).delete(state.context(), arguments[1], Block.NULL_BLOCK));
  }

  static void defineForPrelude(RubyModule kernel) {
    NativeMethod.define(
        kernel,
        "__class",
        (state, self, arguments, block) -> JavaObjects.classNamed(state, arguments[0].toString()));
    NativeMethod.define(
        kernel,
        "__decode64",
        (state, self, arguments, block) ->
            arguments[0]
                .convertToString()
                .unpack1(state.context(), arguments[1], Block.NULL_BLOCK));
    NativeMethod.define(
        kernel,
        "__deny",
        (state, self, arguments, block) -> {
          throw state.deny(arguments[0].toString());
        });
  }

  /** Checks a call's keywords, which a written method takes as one hash. */
  private static IRubyObject keywords(
      RubyRun state,
      RubyHash given,
      RubyArray<?> required,
      RubyArray<?> optional,
      boolean takesOthers) {
    state.budget().charge(required.size() + optional.size());
    if (Stream.of(required.toJavaArray()).anyMatch(name -> given.fastARef(name) == null)) {
      throw state.ruby().newArgumentError("missing keyword");
    }
    if (!takesOthers
        && given.size()
            > required.size()
                + Stream.of(optional.toJavaArray())
                    .filter(name -> given.fastARef(name) != null)
                    .count()) {
      throw state.ruby().newArgumentError("unknown keyword");
    }
    return given;
  }

  private static void effect(
      RubyClass script, String name, BiConsumer<RubyRun, IRubyObject[]> effect) {
    NativeMethod.define(
        script,
        name,
        (state, self, arguments, block) -> {
          effect.accept(state, arguments);
          return state.context().nil;
        });
  }

  /** A {@code rescue} must not get hold of a Java exception, or outlive the end of the stack. */
  private static void rescued(RubyRun state) {
    if (state.isLifted()) {
      // What failed may have been a mistake in writing that form.
      throw state.requests().abandon();
    }
    state.budget().charge(1);
    if (!(state.context().getErrorInfo() instanceof RubyException raised)
        || state.ruby().getSystemStackError().isInstance(raised)) {
      throw state.run().exceed(Limit.CALL_DEPTH);
    }
    // JRuby quotes some operands as "#<Proc:0x5ffbbee0>", and an address is a random number.
    if (raised.getMessage() instanceof RubyString message) {
      state.weigher().text(message.size());
      int address = message.getByteList().indexOf(ADDRESS);
      if (address >= 0 && message.getByteList().indexOf(OBJECT) >= 0) {
        raised.setMessage(message.makeShared(state.ruby(), 0, address).catString("...>"));
      }
    }
  }

  private static IRubyObject join(RubyRun state, IRubyObject[] parts) {
    RubyString joined = RubyString.newUnicodeString(state.ruby(), "");
    for (IRubyObject part : parts) {
      RubyString text = part.asString();
      state.budget().check(Limit.STRING_LENGTH, (long) joined.size() + text.size());
      state.weigher().text(text.size());
      joined.append(text);
    }
    return joined;
  }
}
