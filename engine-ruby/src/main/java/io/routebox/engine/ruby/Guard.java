package io.routebox.engine.ruby;

import java.util.stream.Stream;
import org.jruby.RubyModule;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;

/** An allowed method: it pays before it works, and what it makes is measured afterwards. */
record Guard(String entry, String name, CacheEntry original, Cost cost) implements Native.Body {
  @Override
  public IRubyObject call(Session session, IRubyObject receiver, IRubyObject[] given, Block block) {
    session.budget().charge(0);
    IRubyObject self = receiver;
    IRubyObject[] arguments = given;
    if (cost != Cost.FIXED) {
      if (self instanceof RubyModule && name.equals("dup")) {
        throw session.deny("copying a class");
      }
      if (entry.startsWith("Enumerable#") && !name.equals("to_a") && Scales.sizeOf(self) < 0) {
        // What a range or an enumerator yields has no size until it is an array.
        self = self.callMethod(session.context(), "to_a");
      }
      if (cost == Cost.KIND) {
        self = Arguments.kindOf(self);
        arguments = Stream.of(given).map(Arguments::kindOf).toArray(IRubyObject[]::new);
      } else if (cost == Cost.ZIP) {
        // JRuby would start a thread to step through anything else.
        arguments =
            Stream.of(given)
                .map(other -> other.callMethod(session.context(), "to_a").convertToArray())
                .toArray(IRubyObject[]::new);
      }
      cost.pay(session, new Cost.Operands(entry, self, arguments, block));
    }
    IRubyObject result =
        original.method.call(
            session.context(), self, original.sourceModule, name, arguments, block);
    session.scales().measure(self);
    return session.scales().measure(result);
  }
}
