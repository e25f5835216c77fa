package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Limit;
import io.routebox.engine.internal.cost.Charge;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Weigher;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.RubyInteger;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.RubyRange;
import org.jruby.RubyRegexp;
import org.jruby.RubyString;
import org.jruby.runtime.Block;
import org.jruby.runtime.IRBlockBody;
import org.jruby.runtime.builtin.IRubyObject;

/** The words of Ruby's catalog beside the shared cost classes. */
public enum RubyCharge implements Charge {
  /** A list or map of the call counts as an array or a hash. */
  KIND,
  /** The receiver is no class. */
  INSTANCE,
  /** A range or an enumerator has no size until it is an array, so it becomes one. */
  LISTED,
  /** As {@link #LISTED}, unless a script's block pays for each item as it comes. */
  STREAMED,
  /** As {@link #LISTED}, for as many items as the first argument says. */
  FEW_LISTED,
  /** Takes as many of a range's items as the first argument says. */
  FEW,
  /** Each argument is a position, or a range of them. */
  SPANS,
  /** The first argument is one of a few short directives that read numbers or hex digits. */
  PACKED,
  /** Shows the receiver's address, so it is denied wherever no class has a version of its own. */
  ADDRESSED,
  /** No charge. JRuby finds the method by its identity, so it must not be wrapped. */
  PLUMBING,
  /**
   * The arguments become arrays, because JRuby would start a thread to step through anything else.
   */
  ARRAYS,
  /** The first argument is a position up to which an array grows. */
  INDEX,
  /** Counts through a range or up to a number. */
  TURNS,
  /**
   * As {@link #TURNS}, unless a script's block pays for its own turns. Without a block it only
   * makes an enumerator.
   */
  EACH,
  /** As {@link #TURNS}, unless the ends of a range of numbers answer it. */
  ENDS,
  /** As {@link #ENDS}, with one argument to compare with them. */
  BETWEEN_ENDS,
  /**
   * Denies a NaN among the items. JRuby would drop it from a sum, because {@code each} is wrapped.
   */
  NO_NAN,
  /** Each character of the receiver may become a string of its own. */
  PIECES,
  /** Never ends by itself, so it needs a script's block. */
  ENDLESS,
  /** The arguments are sets of characters, with ranges that JRuby spells out. */
  LETTERS,
  /** The first operand is a format, with widths. */
  FORMAT,
  /** Makes a symbol, whose text JRuby keeps for a while after the run. */
  SYMBOL,
  /** Raises to a power. */
  POWER,
  /** The first argument is the text of a regular expression, unless it is one already. */
  PATTERN;

  private static final int MAX_SYMBOL_BYTES = 100;
  private static final Pattern WIDE =
      Pattern.compile(
          "%[^%a-zA-Z]{0,20}?(\\*|[0-9]{5})|%[^%a-zA-Z]{20}|[>}][^%a-zA-Z]{0,20}?(\\*|[0-9]{5})|[>}][-+ #.0-9]{20}");

  @Override
  public void pay(Weigher weigher, Operands call) {
    RubyRun state = (RubyRun) weigher.state();
    IRubyObject self = (IRubyObject) requireNonNull(call.self());
    IRubyObject[] arguments = (IRubyObject[]) call.arguments();
    Block block = (Block) requireNonNull(call.block());
    switch (this) {
      case KIND -> call.replace(ArgumentClass.kindOf(self), each(arguments, ArgumentClass::kindOf));
      case INSTANCE -> {
        if (self instanceof RubyModule) {
          throw state.deny("copying a class");
        }
      }
      case LISTED ->
          call.replace(
              weigher.sizeOf(self) < 0 ? self.callMethod(state.context(), "to_a") : self,
              arguments);
      case STREAMED -> {
        if (!isScripts(block)) {
          LISTED.pay(weigher, call);
        }
      }
      case FEW_LISTED -> {
        shorten(state, call);
        LISTED.pay(weigher, call);
      }
      case FEW -> {
        shorten(state, call);
        if (arguments.length > 0) {
          turns(state, call);
        }
      }
      case SPANS ->
          weigher.items(
              Stream.of(arguments)
                  .mapToDouble(
                      place ->
                          place instanceof RubyRange range
                              ? weigher.extentOf(self)
                                  + Math.abs(weigher.numberOf(range.end(state.context())))
                              : 1)
                  .sum());
      case PACKED -> {
        if (!String.valueOf(call.argument(0)).matches("H\\*|[CNnVvLlQq][<>]?")
            || arguments.length > 1) {
          throw state.deny(call.entry() + " with this directive");
        }
        weigher.scan(self);
      }
      case ADDRESSED -> throw state.deny("the text of a " + self.getType().getName());
      case PLUMBING -> {}
      case ARRAYS ->
          call.replace(
              self,
              each(arguments, other -> other.callMethod(state.context(), "to_a").convertToArray()));
      case INDEX -> {
        weigher.scan(call.argument(arguments.length - 1));
        Object start =
            call.argument(0) instanceof RubyRange range
                ? range.begin(state.context())
                : call.argument(0);
        state.budget().check(Limit.COLLECTION_SIZE, (long) weigher.numberOf(start));
      }
      case TURNS -> turns(state, call);
      case EACH -> {
        if (block.isGiven() && !isScripts(block)) {
          turns(state, call);
        }
      }
      case ENDS, BETWEEN_ENDS -> {
        if (block.isGiven()
            || arguments.length > (this == ENDS ? 0 : 1)
            || !(self instanceof RubyRange range
                && range.begin(state.context()) instanceof RubyNumeric)) {
          turns(state, call);
        }
      }
      case NO_NAN -> {
        if (self instanceof org.jruby.RubyArray<?> items
            && Stream.of(items.toJavaArray())
                .anyMatch(item -> Double.isNaN(weigher.numberOf(item)))) {
          throw state.deny(call.entry() + " over NaN");
        }
      }
      case PIECES -> weigher.reserve(200 * weigher.extentOf(self));
      case ENDLESS -> {
        if (!isScripts(block)) {
          throw state.deny(call.entry() + " without a block");
        }
      }
      case LETTERS -> {
        for (IRubyObject letters : arguments) {
          weigher.charge(
              letters instanceof RubyString text
                  ? 1 + count(text, '-') * (text.isAsciiOnly() ? 8 : 400_000)
                  : 1);
        }
      }
      case FORMAT ->
          format(
              state,
              call,
              self instanceof RubyString || arguments.length == 0 ? self : arguments[0]);
      case SYMBOL -> {
        if (weigher.sizeOf(self) > MAX_SYMBOL_BYTES) {
          throw state.bound("a symbol of more than " + MAX_SYMBOL_BYTES + " bytes");
        }
      }
      case POWER ->
          state
              .weigher()
              .number(
                  self instanceof RubyInteger base
                      ? (base.getBigIntegerValue().abs().bitLength() - 1)
                          * Math.abs(weigher.numberOf(call.argument(0)))
                      : 0);
      case PATTERN -> {
        if (arguments.length > 0 && !(arguments[0] instanceof RubyRegexp)) {
          Regexes.admit(state, arguments[0].asString());
        }
      }
    }
  }

  private static IRubyObject[] each(IRubyObject[] values, UnaryOperator<IRubyObject> change) {
    return Stream.of(values).map(change).toArray(IRubyObject[]::new);
  }

  /** Cuts a range of whole numbers down to the items that will be taken. */
  private static void shorten(RubyRun state, Operands call) {
    if (call.self() instanceof RubyRange range
        && range.begin(state.context()) instanceof RubyInteger start
        && call.argument(0) instanceof org.jruby.RubyFixnum count
        && state.weigher().lengthOf(range) > count.getDoubleValue()
        && (range.end(state.context()).isNil()
            || range.end(state.context()) instanceof RubyInteger
            || state.weigher().numberOf(range.end(state.context())) == Double.POSITIVE_INFINITY)) {
      call.replace(
          RubyRange.newRange(state.context(), start, start.op_plus(state.context(), count), true),
          call.arguments());
    }
  }

  private static boolean isScripts(Block block) {
    return block.getBody() instanceof IRBlockBody;
  }

  private static void turns(RubyRun state, Operands call) {
    RubyWeigher weigher = state.weigher();
    weigher.items(
        call.self() instanceof RubyRange range
            ? weigher.lengthOf(range)
            : Math.abs(weigher.numberOf(call.self()) - weigher.numberOf(call.argument(0))));
  }

  private static void format(RubyRun state, Operands call, IRubyObject written) {
    if (!(written instanceof RubyString format)) {
      return;
    }
    long characters = state.weigher().weighAll(call.all()).characters();
    state.budget().charge(format.size() / 4);
    if (WIDE.matcher(format.toString()).find()) {
      throw state.bound("a format with a width of * or of more than four digits");
    }
    state.weigher().reserve(count(format, '%') * ((double) characters + 10_000));
  }

  private static double count(RubyString text, char mark) {
    return (double) text.getByteList().chars().filter(c -> c == mark).count();
  }
}
