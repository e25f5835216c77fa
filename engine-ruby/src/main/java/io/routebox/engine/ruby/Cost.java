package io.routebox.engine.ruby;

import io.routebox.engine.Limit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.RubyInteger;
import org.jruby.RubyNumeric;
import org.jruby.RubyRange;
import org.jruby.RubyRegexp;
import org.jruby.RubyString;
import org.jruby.runtime.Block;
import org.jruby.runtime.IRBlockBody;
import org.jruby.runtime.builtin.IRubyObject;

/** What an allowed method pays before it works. The allowlist names one beside each entry. */
enum Cost {
  /** Nothing: the work does not grow with the operands. */
  FIXED,
  /** Nothing. A list or map of the call counts as an array or a hash. */
  KIND,
  /** One pass over each operand. */
  SCAN,
  /** All that is inside the arguments, which it hashes or compares. */
  KEY,
  /** All that is inside every operand. */
  DEEP,
  /** As {@link #DEEP}, and the result is all that as one string. */
  TEXT,
  /** As {@link #DEEP}, and the result is all that as one array. */
  FLAT,
  /** As {@link #DEEP}, and the items go into a hash table. */
  HASH,
  /** The result is as large as the operands together. */
  GROW,
  /** The arguments are added to the receiver, in place. */
  APPEND,
  /** All that is inside the first argument, which is a key. */
  STORE,
  /** As {@link #DEEP}, and the first argument is a size to reserve. */
  BEST,
  /** The receiver, as many times as the argument says. */
  REPEAT,
  /** The first argument is a size to reserve or to pad to. */
  COUNT,
  /** The first argument is a position up to which an array grows. */
  INDEX,
  /** Each item is copied as many times as the argument says. */
  WINDOW,
  /** Each item is paired with one of each argument. */
  ZIP,
  /** Counts through a range or up to a number. A script's block pays for its own turns. */
  TURNS,
  /** Never ends by itself, so it needs a script's block. */
  ENDLESS,
  /** Looks for a string or a pattern in a string. */
  SEARCH,
  /** As {@link #SEARCH}, with a replacement for each match. */
  REPLACE,
  /** The arguments are sets of characters, with ranges that JRuby spells out. */
  LETTERS,
  /** The first operand is a format, with widths. */
  FORMAT,
  /** Reads a number from a string. */
  NUMBER,
  /** Makes a symbol, whose text JRuby keeps for a while after the run. */
  SYMBOL,
  /** Raises to a power. */
  POWER,
  /** Shifts or rounds by a number of places. */
  SHIFT,
  /** Makes a regular expression. */
  PATTERN;

  private static final int MAX_DIGITS = 1000;
  private static final int MAX_SYMBOL_BYTES = 100;
  private static final Pattern YIELDS_EACH = Pattern.compile(".*#(each|times|upto|downto)");
  private static final Pattern COMPARES_ENDS =
      Pattern.compile(".*#(include\\?|member\\?|min|max|first|last|size|count|sum)");
  private static final Pattern WIDE =
      Pattern.compile(
          "%[^%a-zA-Z]{0,20}?(\\*|[0-9]{5})|%[^%a-zA-Z]{20}|[>}][^%a-zA-Z]{0,20}?(\\*|[0-9]{5})|[>}][-+ #.0-9]{20}");

  @SuppressWarnings("ArrayRecordComponent") // JRuby's own array, for the length of one call.
  record Operands(String entry, IRubyObject self, IRubyObject[] arguments, Block block) {
    IRubyObject argument(int index) {
      return index < arguments.length ? arguments[index] : self.getRuntime().getNil();
    }

    List<IRubyObject> all() {
      List<IRubyObject> all = new ArrayList<>(Arrays.asList(arguments));
      all.add(0, self);
      return all;
    }

    boolean hasScriptBlock() {
      return block.getBody() instanceof IRBlockBody;
    }
  }

  static Cost named(String name) {
    return name.isEmpty() ? FIXED : valueOf(name.toUpperCase(Locale.ROOT));
  }

  void pay(Session session, Operands call) {
    Scales scales = session.scales();
    IRubyObject self = call.self();
    double size = Math.max(0, Scales.sizeOf(self));
    double number = Math.abs(Scales.numberOf(call.argument(0)));
    switch (this) {
      case FIXED, KIND -> {}
      case SCAN -> call.all().forEach(scales::scan);
      case KEY -> scales.weigh(Arrays.asList(call.arguments()));
      case DEEP -> scales.weigh(call.all());
      case TEXT -> text(scales, call);
      case FLAT -> scales.makeCollection(scales.weigh(call.all()).items() / 2.0);
      case HASH -> scales.hash(call.all());
      case GROW ->
          scales.make(
              self,
              call.all().stream()
                  .mapToDouble(operand -> Math.max(0, Scales.sizeOf(operand)))
                  .sum());
      case APPEND -> {
        double added =
            Stream.of(call.arguments()).mapToDouble(part -> Math.max(1, Scales.sizeOf(part))).sum();
        session.budget().check(Limit.STRING_LENGTH, (long) (size + added));
        scales.makeString(added);
      }
      case STORE -> scales.weigh(List.of(call.argument(0)));
      case BEST -> {
        scales.weigh(call.all());
        scales.makeCollection(number);
      }
      case REPEAT -> {
        if (call.argument(0) instanceof RubyString) {
          text(scales, call);
        }
        scales.make(self, Math.max(1, size) * number);
      }
      case COUNT -> {
        if (self instanceof RubyString) {
          scales.scan(self);
        }
        scales.scan(call.argument(0));
        scales.make(self, number);
      }
      case INDEX -> {
        scales.scan(call.argument(call.arguments().length > 1 ? call.arguments().length - 1 : 0));
        IRubyObject start =
            call.argument(0) instanceof RubyRange range
                ? range.begin(session.context())
                : call.argument(0);
        session.budget().check(Limit.COLLECTION_SIZE, (long) Scales.numberOf(start));
      }
      case WINDOW -> session.budget().charge((long) (1 + (1 + size) * number / 8));
      case ZIP -> session.budget().charge((long) (1 + size * (1 + call.arguments().length) / 4));
      case TURNS -> turns(session, call);
      case ENDLESS -> {
        if (!call.hasScriptBlock()) {
          throw session.deny(call.entry() + " without a block");
        }
      }
      case SEARCH -> search(session, call);
      case REPLACE -> {
        search(session, call);
        Scales.Weight with = scales.weigh(List.of(call.argument(1)));
        long references = call.argument(1) instanceof RubyString text ? count(text, '\\') : 0;
        scales.reserve(
            (call.entry().contains("gsub") ? size + 1 : 1)
                * (with.characters() + references * size));
      }
      case LETTERS -> {
        call.all().forEach(scales::scan);
        for (IRubyObject letters : call.arguments()) {
          boolean wide = letters instanceof RubyString text && !text.isAsciiOnly();
          session
              .budget()
              .charge(
                  1
                      + (letters instanceof RubyString text ? count(text, '-') : 0)
                          * (wide ? 400_000 : 8));
        }
      }
      case FORMAT -> format(session, call);
      case NUMBER -> {
        if (call.all().stream()
            .anyMatch(operand -> operand instanceof RubyString text && text.size() > MAX_DIGITS)) {
          throw session.bound("a number of more than " + MAX_DIGITS + " digits");
        }
      }
      case SYMBOL -> {
        if (size > MAX_SYMBOL_BYTES) {
          throw session.bound("a symbol of more than " + MAX_SYMBOL_BYTES + " bytes");
        }
      }
      case POWER ->
          scales.makeNumber(
              self instanceof RubyInteger base
                  ? (base.getBigIntegerValue().abs().bitLength() - 1) * number
                  : 0);
      case SHIFT -> scales.makeNumber(number);
      case PATTERN -> Regexes.admit(session, call.argument(0).asString());
    }
  }

  private static void text(Scales scales, Operands call) {
    Scales.Weight weight = scales.weigh(List.of(call.self()));
    scales.makeString(
        weight.characters()
            + (double) Math.max(0, weight.items() - 1)
                * Math.max(0, Scales.sizeOf(call.argument(0))));
  }

  private static void turns(Session session, Operands call) {
    // The others would ignore a block. Without one, these only return an enumerator, which comes
    // back with one.
    if (YIELDS_EACH.matcher(call.entry()).matches()
        && (call.hasScriptBlock() || !call.block().isGiven())) {
      return;
    }
    if (call.self() instanceof RubyRange range) {
      boolean compares =
          COMPARES_ENDS.matcher(call.entry()).matches()
              && call.arguments().length <= (call.entry().endsWith("?") ? 1 : 0)
              && range.begin(session.context()) instanceof RubyNumeric;
      session
          .scales()
          .makeCollection(
              compares && !call.block().isGiven() ? 0 : session.scales().lengthOf(range));
    } else {
      session
          .scales()
          .makeCollection(
              Math.abs(Scales.numberOf(call.self()) - Scales.numberOf(call.argument(0))));
    }
  }

  private static void search(Session session, Operands call) {
    double text = Math.max(0, Scales.sizeOf(call.self()));
    double sought = 0;
    for (IRubyObject argument : call.arguments()) {
      sought += Math.max(1, Scales.sizeOf(argument));
    }
    if (call.argument(0) instanceof RubyString pattern
        && !(call.self() instanceof RubyRegexp)
        && call.entry().contains("#match")) {
      Regexes.admit(session, pattern);
    }
    session.budget().charge((long) ((text + sought) / 64 + text * Math.min(text, sought) / 2048));
  }

  private static void format(Session session, Operands call) {
    RubyString format =
        (call.self() instanceof RubyString ? call.self() : call.argument(0)).convertToString();
    long characters = session.scales().weigh(call.all()).characters();
    session.budget().charge(format.size() / 4);
    if (WIDE.matcher(format.toString()).find()) {
      throw session.bound("a format with a width of * or of more than four digits");
    }
    session.scales().reserve(count(format, '%') * (characters + 10_000.0));
  }

  private static long count(RubyString text, char mark) {
    return text.toString().chars().filter(c -> c == mark).count();
  }
}
