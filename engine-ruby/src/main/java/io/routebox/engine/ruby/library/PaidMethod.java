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
    // The prelude's methods lack some of the signatures of those that they replace.
    if (original.method instanceof org.jruby.internal.runtime.AbstractIRMethod written
        && written.getSignature().isFixed()
        && written.getSignature().required() != given.length) {
      throw state.deny(entry + " with these arguments");
    }
    if (!price.isFree()) {
      Operands operands = new Operands(entry, self, arguments, block);
      price.pay(state.weigher(), operands);
      self = (IRubyObject) requireNonNull(operands.self());
      arguments = (IRubyObject[]) operands.arguments();
    }
    IRubyObject result = callOriginal(state, entry, original, self, name, arguments, block);
    state.weigher().measure(self);
    // A charge may have replaced a range by an array.
    return result == self && name.contains("each") ? receiver : state.weigher().measure(result);
  }

  /** JRuby leaves some arguments unchecked, and Java's own exception comes out. */
  static IRubyObject callOriginal(
      RubyRun state,
      String entry,
      CacheEntry original,
      IRubyObject self,
      String name,
      IRubyObject[] arguments,
      Block block) {
    try {
      return original.method.call(
          state.context(), self, original.sourceModule, name, arguments, block);
    } catch (ClassCastException | IllegalArgumentException | ArithmeticException e) {
      throw state.deny(entry + " with these arguments");
    }
  }
}
