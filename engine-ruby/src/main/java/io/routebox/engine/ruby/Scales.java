package io.routebox.engine.ruby;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Limit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jruby.RubyArray;
import org.jruby.RubyBignum;
import org.jruby.RubyEnumerator;
import org.jruby.RubyHash;
import org.jruby.RubyInteger;
import org.jruby.RubyMatchData;
import org.jruby.RubyNumeric;
import org.jruby.RubyRange;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.builtin.IRubyObject;
import org.jspecify.annotations.Nullable;

/** Measures Ruby values against a run's budget. Strings are measured in bytes of UTF-8. */
final class Scales {
  static final int MAX_BITS = 16_384;
  private static final int ITEMS_PER_STEP = 8;
  private static final int BYTES_PER_STEP = 128;

  /** All that is inside some values, counted each time that it is reached. */
  record Weight(long items, long characters) {}

  private final Session session;

  Scales(Session session) {
    this.session = session;
  }

  /** The size of a string or a collection; -1 for anything else. */
  static long sizeOf(IRubyObject value) {
    if (value instanceof RubyString text) {
      return text.size();
    }
    if (value instanceof RubyArray<?> array) {
      return array.size();
    }
    if (value instanceof RubyHash hash) {
      return hash.size();
    }
    if (value instanceof RubySymbol symbol) {
      return symbol.getBytes().length();
    }
    if (value instanceof RubyMatchData match) {
      return match.string().convertToString().size();
    }
    return value instanceof RubySet set ? set.size() : -1;
  }

  /** The value of a number; 0 for anything else. */
  static double numberOf(IRubyObject value) {
    return value instanceof RubyNumeric number ? number.getDoubleValue() : 0;
  }

  /** At least the number of a range's items. */
  double lengthOf(RubyRange range) {
    IRubyObject begin = range.begin(session.context());
    IRubyObject end = range.end(session.context());
    if (begin instanceof RubyInteger low && end instanceof RubyInteger high) {
      return Math.max(
          0,
          high.getBigIntegerValue().subtract(low.getBigIntegerValue()).doubleValue()
              + (range.isExcludeEnd() ? 0 : 1));
    }
    if (begin instanceof RubyString low
        && end instanceof RubyString high
        && low.size() <= 2
        && high.size() <= 2) {
      return 128 * 128;
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Checks a value that has been made. */
  IRubyObject measure(IRubyObject value) {
    if (value instanceof RubyString text) {
      session.budget().check(Limit.STRING_LENGTH, text.size());
    } else if (value instanceof RubyBignum number) {
      makeNumber(number.getValue().bitLength());
    } else if (value instanceof RubyArray<?>
        || value instanceof RubyHash
        || value instanceof RubySet) {
      session.budget().check(Limit.COLLECTION_SIZE, sizeOf(value));
    }
    return value;
  }

  void scan(IRubyObject value) {
    long size = sizeOf(value);
    if (size > 0) {
      session
          .budget()
          .charge(size / (value instanceof RubyString ? BYTES_PER_STEP / 8 : ITEMS_PER_STEP));
    }
  }

  /** Pays for a string or a collection, whichever the model is. */
  void make(IRubyObject model, double size) {
    if (model instanceof RubyString) {
      makeString(size);
    } else {
      makeCollection(size);
    }
  }

  void makeString(double size) {
    session.budget().check(Limit.STRING_LENGTH, (long) size);
    session.budget().charge((long) size / BYTES_PER_STEP);
  }

  void makeCollection(double size) {
    session.budget().check(Limit.COLLECTION_SIZE, (long) size);
    session.budget().charge((long) size / ITEMS_PER_STEP);
  }

  void makeNumber(double bits) {
    if (bits > MAX_BITS) {
      throw session.bound("a number of more than " + MAX_BITS + " bits");
    }
    session.budget().charge(Math.max(0, (long) bits / 256));
  }

  /** Checks the most that a call could allocate, where the true amount is not known before. */
  void reserve(double bytes) {
    session.budget().check(Limit.ALLOCATED_BYTES, (long) bytes);
  }

  /** Pays for a walk through all that is inside some values. */
  Weight weigh(List<IRubyObject> values) {
    long[] total = new long[2];
    for (IRubyObject value : values) {
      walk(value, total, 0);
    }
    return new Weight(total[0], total[1]);
  }

  private void walk(IRubyObject value, long[] total, int depth) {
    Collection<IRubyObject> parts = partsOf(value);
    if (parts == null) {
      long size =
          value instanceof RubyBignum number
              ? number.getValue().bitLength()
              : Math.max(0, sizeOf(value));
      total[1] += size;
      if (size >= BYTES_PER_STEP) {
        session.budget().charge(size / BYTES_PER_STEP);
      }
      return;
    }
    session.budget().check(Limit.CALL_DEPTH, depth);
    session.budget().charge(1 + parts.size() / ITEMS_PER_STEP);
    total[0] += parts.size();
    for (IRubyObject part : parts) {
      walk(part, total, depth + 1);
    }
  }

  private @Nullable Collection<IRubyObject> partsOf(IRubyObject given) {
    IRubyObject value = Arguments.contentsOf(session, given);
    if (value instanceof RubyArray<?> array) {
      return Arrays.asList(array.toJavaArrayMaybeUnsafe());
    }
    if (value instanceof RubySet set) {
      return partsOf(set.to_a(session.context()));
    }
    if (value instanceof RubyRange range) {
      return List.of(range.begin(session.context()), range.end(session.context()));
    }
    if (value instanceof RubyHash hash) {
      List<IRubyObject> parts = new ArrayList<>(Arrays.asList(hash.keys().toJavaArray()));
      parts.addAll(Arrays.asList(hash.values(session.context()).toJavaArray()));
      return parts;
    }
    return null;
  }

  /** Hashes the operands' items once here, where colliding keys can be stopped. */
  void hash(List<IRubyObject> operands) {
    if (weigh(operands).items() < 500) {
      return;
    }
    RubyHash trial = RubyHash.newHash(session.ruby());
    for (IRubyObject operand : operands) {
      IRubyObject items =
          operand instanceof RubyRange || operand instanceof RubyEnumerator
              ? operand.callMethod(session.context(), "to_a")
              : operand;
      for (IRubyObject item : requireNonNullElse(partsOf(items), List.<IRubyObject>of())) {
        session.budget().charge(0);
        trial.fastASet(item, item);
        if (item instanceof RubyArray<?> pair && pair.size() == 2) {
          trial.fastASet(pair.eltInternal(0), item);
        }
      }
    }
  }
}
