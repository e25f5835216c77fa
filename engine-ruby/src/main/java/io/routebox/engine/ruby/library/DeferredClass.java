package io.routebox.engine.ruby.library;

import io.routebox.engine.internal.derived.Deferred;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.derived.Values;
import java.util.ArrayList;
import java.util.List;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyNumeric;
import org.jruby.RubyObject;
import org.jruby.RubyString;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * The requests of a lifted form, and the deferred values that it holds. A request copies strings,
 * so it freezes those that pass it: a change to one ends the run, and the plain form runs.
 */
public final class DeferredClass {
  @SuppressWarnings("serial") // Never serialized.
  private static final class Holder extends RubyObject {
    private final Deferred value;

    Holder(RubyClass type, Deferred value) {
      super(type);
      this.value = value;
    }
  }

  private final RubyClass type;

  DeferredClass(Ruby ruby) {
    type = NativeMethod.newClass(ruby, "Deferred", ruby.getBasicObject());
    for (String name : List.of("method_missing", "==", "!=", "!")) {
      NativeMethod.define(
          type,
          name,
          (state, self, given, block) -> {
            throw state.requests().abandon();
          });
    }
    NativeMethod.define(type, "respond_to?", (state, self, given, block) -> state.wrap(false));
  }

  /** The first argument is the number of the site. */
  public IRubyObject request(RubyRun state, IRubyObject[] arguments) {
    List<Object> given = new ArrayList<>(arguments.length);
    for (int i = 1; i < arguments.length; i++) {
      given.add(arguments[i] instanceof Holder holder ? holder.value : arguments[i]);
    }
    Object reply =
        state
            .requests()
            .request(
                RubyNumeric.fix2int(arguments[0]),
                given,
                value -> TermValues.of(state, frozen((IRubyObject) value)));
    return reply instanceof Requests.Same same ? arguments[same.index() + 1] : wrap(state, reply);
  }

  private IRubyObject wrap(RubyRun state, Object reply) {
    if (reply instanceof List<?> items) {
      return RubyArray.newArray(
          state.ruby(), items.stream().map(item -> wrap(state, item)).toList());
    }
    return reply instanceof Deferred value
        ? new Holder(type, value)
        : frozen(state.wrap(reply == Values.Special.NULL ? null : reply));
  }

  private static IRubyObject frozen(IRubyObject value) {
    if (value instanceof RubyString) {
      value.setFrozen(true);
    }
    return value;
  }
}
