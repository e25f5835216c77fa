package io.routebox.engine.ruby;

import io.routebox.engine.Limit;
import io.routebox.engine.View;
import java.util.List;
import java.util.function.BiConsumer;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyException;
import org.jruby.RubyNumeric;
import org.jruby.RubyProc;
import org.jruby.RubyRegexp;
import org.jruby.RubyString;
import org.jruby.runtime.builtin.IRubyObject;

/** The methods that {@link ScriptWriter} writes calls to. Scripts cannot name them. */
final class Hooks {
  private Hooks() {}

  static void define(RubyClass script) {
    Native.define(script, "invokers", (session, self, arguments, block) -> session.invokers());
    Native.define(
        script, "invocation", (session, self, arguments, block) -> session.wrap(View.INVOCATION));
    Native.define(
        script, "context", (session, self, arguments, block) -> session.wrap(View.CONTEXT));
    Native.define(
        script,
        "url",
        (session, self, arguments, block) -> session.wrap(session.run().candidates().consumer()));
    Native.define(script, "inspect", (session, self, arguments, block) -> session.wrap("main"));
    effect(script, "__at", (session, arguments) -> session.at(RubyNumeric.fix2int(arguments[0])));
    effect(script, "__step", (session, arguments) -> session.budget().charge(1));
    effect(script, "__enter", (session, arguments) -> session.enter());
    effect(script, "__leave", (session, arguments) -> session.leave());
    effect(script, "__rescued", (session, arguments) -> rescued(session));
    Native.define(
        script,
        "__sized",
        (session, self, arguments, block) -> session.scales().measure(arguments[0]));
    Native.define(
        script,
        "__key",
        (session, self, arguments, block) -> {
          session.scales().weigh(List.of(arguments));
          return arguments[0];
        });
    Native.define(
        script,
        "__splat",
        (session, self, arguments, block) -> {
          RubyArray<?> items =
              org.jruby.ir.runtime.IRRuntimeHelpers.irSplat(session.context(), arguments[0]);
          session.budget().charge(items.size());
          return items;
        });
    Native.define(script, "__join", (session, self, arguments, block) -> join(session, arguments));
    Native.define(
        script,
        "__regex",
        (session, self, arguments, block) -> {
          RubyString pattern = arguments[0].convertToString();
          Regexes.admit(session, pattern);
          return RubyRegexp.newRegexp(
              session.ruby(),
              pattern.getByteList().dup(),
              org.jruby.util.RegexpOptions.fromJoniOptions(RubyNumeric.fix2int(arguments[1])));
        });
    Native.define(
        script,
        "__block",
        (session, self, arguments, block) -> {
          if (!(arguments[0] instanceof RubyProc) && !arguments[0].isNil()) {
            throw session.deny("a computed method name after &");
          }
          return arguments[0];
        });
    Native.define(
        script,
        "__property",
        (session, self, arguments, block) ->
            arguments[0].isNil() && arguments[2].isTrue()
                ? arguments[0]
                : Arguments.property(session, arguments[0], arguments[1].toString()));
  }

  private static void effect(
      RubyClass script, String name, BiConsumer<Session, IRubyObject[]> effect) {
    Native.define(
        script,
        name,
        (session, self, arguments, block) -> {
          effect.accept(session, arguments);
          return session.context().nil;
        });
  }

  /** A {@code rescue} must not get hold of a Java exception, or outlive the end of the stack. */
  private static void rescued(Session session) {
    session.budget().charge(1);
    if (!(session.context().getErrorInfo() instanceof RubyException raised)
        || session.ruby().getSystemStackError().isInstance(raised)) {
      throw session.run().exceed(Limit.CALL_DEPTH);
    }
  }

  private static IRubyObject join(Session session, IRubyObject[] parts) {
    RubyString joined = RubyString.newUnicodeString(session.ruby(), "");
    for (IRubyObject part : parts) {
      RubyString text = part.asString();
      session.budget().check(Limit.STRING_LENGTH, (long) joined.size() + text.size());
      session.scales().makeString(text.size());
      joined.append(text);
    }
    return joined;
  }
}
