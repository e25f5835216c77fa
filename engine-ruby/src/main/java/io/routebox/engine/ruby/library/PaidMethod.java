package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Price;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;

/** An allowed method: it pays before it works, and what it makes is measured afterwards. */
public record PaidMethod(String entry, String name, CacheEntry original, Price price)
    implements NativeMethod.Body {
  @Override
  public IRubyObject call(RubyRun state, IRubyObject receiver, IRubyObject[] given, Block block) {
    state.budget().charge(0);
    IRubyObject self = receiver;
    IRubyObject[] arguments = given;
    if (!price.isFree()) {
      Operands operands = new Operands(entry, self, arguments, block);
      price.pay(state.weigher(), operands);
      self = (IRubyObject) requireNonNull(operands.self());
      arguments = (IRubyObject[]) operands.arguments();
    }
    IRubyObject result =
        original.method.call(state.context(), self, original.sourceModule, name, arguments, block);
    state.weigher().measure(self);
    return state.weigher().measure(result);
  }
}
