package io.routebox.engine.internal.cost;

import io.routebox.engine.Limit;
import io.routebox.engine.internal.run.Bounds;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The cost classes of the catalogs, which all languages share. An entry without one does constant
 * work, or pays as it goes.
 */
public enum Cost implements Charge {
  /** One pass over each operand. */
  SCAN,
  /** All that is inside the arguments, which it hashes or compares. */
  KEYS,
  /** All that is inside the first argument, which is a key. */
  KEY,
  /** All that is inside every operand. */
  DEEP,
  /** As {@link #DEEP}, and the items go into a hash table. */
  HASH,
  /**
   * As {@link #DEEP}, and each item of the first collection is compared with each of the second's,
   * or else with each of its own.
   */
  PAIRS,
  /**
   * As {@link #DEEP}, and the result is all that as one text, with the first argument between the
   * items.
   */
  TEXT,
  /** As {@link #DEEP}, and the result is all that as one list. */
  FLAT,
  /** The result is as large as the operands together. */
  GROW,
  /** The arguments are added to the receiver, in place. */
  APPEND,
  /** The receiver, as many times as the first argument says. */
  REPEAT,
  /** The first argument is a size to reserve or to pad to. */
  COUNT,
  /** Each item is copied as many times as the first argument says. */
  WINDOW,
  /** Each item is paired with one of each argument. */
  ZIP,
  /** Each character of the receiver against each of the arguments'. */
  SEARCH,
  /** As {@link #SEARCH}, and the second argument takes the place of one match. */
  REPLACE,
  /** As {@link #REPLACE}, for every match. */
  REPLACE_ALL,
  /**
   * Each place of the receiver may be a match, for which each reference in the second argument is
   * filled in.
   */
  TEMPLATE,
  /**
   * Changes the letter case of its operands. The JDK copies or searches the whole text for each
   * letter that has special rules.
   */
  CASE,
  /** Collates, which sorts each run of combining marks. */
  COLLATE,
  /** Takes only short texts and lists. */
  SHORT,
  /** The receiver to the power of the first argument. */
  POWER,
  /** Reads a number from a text. */
  DIGITS,
  /** The arguments are numbers of places to shift or round by, apart from a decimal divisor. */
  PLACES;

  private static final int COMPARED_CHARACTERS_PER_STEP = 256;
  private static final int COMPARED_ITEMS_PER_STEP = 8;
  private static final int ITEMS_WORTH_A_TRIAL = 500;
  private static final int MAX_PLACES = 16_384;

  @Override
  public void pay(Weigher weigher, Operands call) {
    Object self = call.self();
    Object first = call.argument(0);
    switch (this) {
      case SCAN -> scan(weigher, call);
      case KEYS -> weigher.weighAll(Arrays.asList(call.arguments()));
      case KEY -> weigher.weigh(first);
      case DEEP -> weigher.weighAll(call.all());
      case HASH -> {
        if (weigher.weighAll(call.all()).items() >= ITEMS_WORTH_A_TRIAL) {
          call.all().forEach(weigher::tryHashing);
        }
      }
      case PAIRS -> pairs(weigher, call);
      case TEXT -> {
        Weigher.Weight weight = weigher.weigh(self);
        weigher.text(
            (double) weight.characters()
                + (double) Math.max(0, weight.items() - 1) * weigher.extentOf(first));
      }
      case FLAT -> weigher.items((double) weigher.weighAll(call.all()).items() / 2);
      case GROW -> weigher.make(self, weigher.extentOf(self) + extentOfArguments(weigher, call));
      case APPEND -> {
        double added = extentOfArguments(weigher, call);
        weigher
            .state()
            .budget()
            .check(Limit.STRING_LENGTH, (long) (weigher.extentOf(self) + added));
        weigher.text(added);
      }
      // Repeating nothing still takes a turn each time.
      case REPEAT ->
          weigher.make(self, Math.max(1, weigher.extentOf(self)) * weigher.numberOf(first));
      case COUNT -> {
        weigher.scan(first);
        weigher.make(self == StringBuilder.class ? "" : self, weigher.numberOf(first));
      }
      case WINDOW ->
          weigher.charge(1 + (1 + weigher.extentOf(self)) * Math.abs(weigher.numberOf(first)) / 8);
      case ZIP -> weigher.charge(1 + weigher.extentOf(self) * (1 + call.arguments().length) / 4);
      case SEARCH -> search(weigher, call);
      case REPLACE -> replace(weigher, call, 1);
      case REPLACE_ALL -> replace(weigher, call, weigher.extentOf(self) + 1);
      case DIGITS -> {
        for (Object operand : call.all()) {
          if (weigher.textOf(operand) != null && weigher.sizeOf(operand) > Bounds.DIGITS) {
            throw Bounds.tooManyDigits(weigher.state());
          }
        }
      }
      case PLACES -> {
        for (Object argument : call.arguments()) {
          bits(
              weigher,
              argument instanceof BigDecimal
                      && self instanceof BigDecimal
                      && call.arguments().length > 1
                  ? 0
                  : Math.abs(weigher.numberOf(argument)));
        }
      }
      case POWER ->
          bits(
              weigher,
              Math.abs(weigher.numberOf(first))
                  * Math.max(
                      3.0 * (double) (weigher.weigh(self).characters() - 1),
                      Math.min(
                          1024,
                          Math.log(Math.max(1, Math.abs(weigher.numberOf(self)))) / Math.log(2))));
      case TEMPLATE ->
          weigher.charge(
              weigher.extentOf(self) * count(weigher.textOf(call.argument(1)), c -> c == '$') / 8);
      case CASE -> {
        for (Object operand : call.all()) {
          weigher.scan(operand);
          weigher.charge(
              weigher.extentOf(operand) * count(weigher.textOf(operand), Cost::hasSpecialCase) / 4);
        }
      }
      case COLLATE -> {
        for (Object operand : call.all()) {
          weigher.charge(
              weigher.extentOf(operand) / 4
                  + Math.pow(count(weigher.textOf(operand), c -> c >= 0x300), 2) / 64);
        }
      }
      case SHORT -> {
        if (call.all().stream().anyMatch(operand -> weigher.sizeOf(operand) > Bounds.DIGITS)) {
          throw weigher
              .state()
              .bound("more than " + Bounds.DIGITS + " characters or items in " + call.entry());
        }
      }
    }
  }

  private static void bits(Weigher weigher, double bits) {
    if (bits > MAX_PLACES) {
      throw weigher.state().bound("a number of more than " + MAX_PLACES + " bits");
    }
    weigher.charge(bits / 16);
  }

  private static double count(@Nullable CharSequence text, IntPredicate test) {
    return text == null ? 0 : (double) text.chars().filter(test).count();
  }

  /** The letters whose other case is longer, or depends on their neighbours. */
  private static boolean hasSpecialCase(int c) {
    return c >= 0xDF
        && ("\u00DF\u0130\u0149\u01F0\u0390\u03A3\u03B0\u0587".indexOf(c) >= 0
            || (c >= 0x1E96 && c <= 0x1E9A)
            || (c >= 0x1F50 && c <= 0x1FFC)
            || (c >= 0xFB00 && c <= 0xFB17));
  }

  private static void scan(Weigher weigher, Operands call) {
    weigher.scan(call.self());
    for (Object argument : call.arguments()) {
      weigher.scan(argument);
    }
  }

  private static double extentOfArguments(Weigher weigher, Operands call) {
    double total = 0;
    for (Object argument : call.arguments()) {
      total += weigher.extentOf(argument);
    }
    return total;
  }

  private static void pairs(Weigher weigher, Operands call) {
    List<@Nullable Object> sized = call.all();
    sized.removeIf(operand -> weigher.sizeOf(operand) < 0);
    if (sized.isEmpty()) {
      weigher.weighAll(call.all());
    } else {
      pairs(weigher, sized.get(0), sized.get(Math.min(1, sized.size() - 1)));
    }
    weigher.weighAll(sized.subList(Math.min(2, sized.size()), sized.size()));
  }

  /** Pays for comparing each item of one value with each of another. */
  public static void pairs(Weigher weigher, @Nullable Object one, @Nullable Object other) {
    Weigher.Weight left = weigher.weigh(one);
    weigher.weigh(other);
    double others =
        weigher.textOf(one) != null || weigher.textOf(other) != null
            ? 1
            : Math.max(1, weigher.extentOf(other));
    weigher.charge(
        others
            * ((double) left.characters() / 2048
                + (double) left.items() / COMPARED_ITEMS_PER_STEP));
  }

  private static void search(Weigher weigher, Operands call) {
    double text = weigher.extentOf(call.self());
    double sought = extentOfArguments(weigher, call);
    weigher.charge(
        (text + sought) / Weigher.CHARACTERS_PER_STEP
            + text * Math.min(text, sought) / COMPARED_CHARACTERS_PER_STEP);
  }

  /** A backslash or a dollar sign in the replacement may stand for the whole text. */
  private static void replace(Weigher weigher, Operands call, double matches) {
    search(weigher, call);
    CharSequence template = weigher.textOf(call.argument(1));
    long references =
        template == null ? 0 : template.chars().filter(c -> c == '\\' || c == '$').count();
    weigher.reserve(
        matches
            * ((double) weigher.weigh(call.argument(1)).characters()
                + (double) references * weigher.extentOf(call.self())));
  }
}
