package io.routebox.engine.groovy;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The cost classes of the allowlist: what a member pays for before it works. */
enum Cost {
  /** Nothing: the work is constant, or the member pays as it goes. */
  CHEAP,
  /** The items or characters of the receiver and the arguments. */
  WALK,

  /** The first argument, to its depths, as a key to be hashed. */
  KEY,
  /** All that is in the receiver, the arguments and the results of closures, to its depths. */
  DEEP,
  /** As {@link #DEEP}, and the collisions of hashing each item. */
  HASH,
  /** Each item against each other. */
  PAIRS,
  /** The length of the text that the receiver and the arguments print as. */
  PRINT,
  /** Each character of the receiver against each of the arguments'. */
  SEARCH,
  /** The receiver, as many times as the first argument says. */
  REPEAT,
  /** As many characters as the first argument says. */
  PAD,
  /** Digits: no string may be long, and no number that says how many. */
  DIGITS,
  /** A trial of the first argument as a regular expression over the receiver. */
  REGEX;

  private static final int MAX_DIGITS = 1000;

  static Cost named(String name) {
    return name.isEmpty() ? CHEAP : valueOf(name.toUpperCase(Locale.ROOT));
  }

  @Nullable Object apply(
      Session session, Action action, @Nullable Object receiver, @Nullable Object[] arguments) {
    Scales scales = session.scales();
    Object first = arguments.length == 0 ? null : arguments[0];
    switch (this) {
      case CHEAP -> {}
      case WALK -> each(receiver, arguments, scales::walk);
      case KEY -> scales.weigh(first);
      case DEEP, HASH, PAIRS -> {
        return scales.holding(
            receiver,
            arguments,
            () -> {
              if (this == HASH) {
                each(receiver, arguments, scales::hash);
              }
              if (this == PAIRS) {
                scales.pairs(
                    receiver,
                    first instanceof RuleClosure
                            || first == null
                            || first instanceof Boolean
                            || first instanceof Comparator
                        ? receiver
                        : first);
              }
              Object result = action.apply(session, receiver, arguments);
              scales.touched(receiver);
              return result;
            });
      }
      case PRINT -> each(receiver, arguments, scales::print);
      case SEARCH -> {
        each(receiver, arguments, scales::print);
        session.budget().charge(Scales.sizeOf(receiver) * Scales.sizeOf(first) / 4096);
      }
      case REPEAT -> scales.repeat(receiver, Casts.number(first).doubleValue());
      case PAD -> scales.repeat(" ", Casts.number(first).doubleValue());
      case DIGITS -> {
        if (receiver instanceof String text) {
          Values.numeral(session, text);
        }
        if (first instanceof String text) {
          Values.numeral(session, text);
        }
        if (receiver instanceof Number
            && first instanceof Number count
            && Math.abs(count.doubleValue()) > MAX_DIGITS) {
          throw Values.tooManyDigits(session);
        }
      }
      case REGEX -> Regexes.trial(session, first, receiver);
    }
    Object result = action.apply(session, receiver, arguments);
    // Any member may have changed its receiver.
    if (receiver instanceof Collection
        || receiver instanceof Map
        || receiver instanceof StringBuilder) {
      scales.touched(receiver);
    }
    return result;
  }

  private static void each(
      @Nullable Object receiver, @Nullable Object[] arguments, Consumer<@Nullable Object> payment) {
    payment.accept(receiver);
    for (Object argument : arguments) {
      payment.accept(argument);
    }
  }
}
