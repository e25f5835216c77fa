package io.routebox.engine.ruby.library;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Limit;
import io.routebox.engine.internal.cost.Weigher;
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

/** How Ruby's values measure. Strings are measured in bytes of UTF-8. */
public final class RubyWeigher extends Weigher {
  private static final int MAX_BITS = 16_384;

  private final RubyRun state;

  RubyWeigher(RubyRun state) {
    super(state);
    this.state = state;
  }

  @Override
  public long sizeOf(@Nullable Object value) {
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

  @Override
  public @Nullable CharSequence textOf(@Nullable Object value) {
    return value instanceof RubyString text
        ? text.getByteList()
        : value instanceof RubySymbol symbol ? symbol.getBytes() : null;
  }

  @Override
  protected long textLengthOf(@Nullable Object value) {
    return value instanceof RubyBignum number
        ? number.getValue().bitLength()
        : Math.max(0, sizeOf(value));
  }

  @Override
  public double numberOf(@Nullable Object value) {
    return value instanceof RubyNumeric number ? number.getDoubleValue() : 0;
  }

  /** At least the number of a range's items. */
  double lengthOf(RubyRange range) {
    IRubyObject begin = range.begin(state.context());
    IRubyObject end = range.end(state.context());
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
  public IRubyObject measure(IRubyObject value) {
    if (value instanceof RubyString text) {
      state.budget().check(Limit.STRING_LENGTH, text.size());
    } else if (value instanceof RubyBignum number) {
      number(number.getValue().bitLength());
    } else if (value instanceof RubyArray<?>
        || value instanceof RubyHash
        || value instanceof RubySet) {
      state.budget().check(Limit.COLLECTION_SIZE, sizeOf(value));
    }
    return value;
  }

  /** Pays for making a whole number. */
  void number(double bits) {
    if (bits > MAX_BITS) {
      throw state.bound("a number of more than " + MAX_BITS + " bits");
    }
    state.budget().charge(Math.max(0, (long) bits / 256));
  }

  @Override
  protected @Nullable Collection<IRubyObject> partsOf(@Nullable Object given) {
    IRubyObject value =
        given instanceof IRubyObject object ? ArgumentClass.contentsOf(state, object) : null;
    if (value instanceof RubyArray<?> array) {
      return Arrays.asList(array.toJavaArrayMaybeUnsafe());
    }
    if (value instanceof RubySet set) {
      return partsOf(set.to_a(state.context()));
    }
    if (value instanceof RubyRange range) {
      return List.of(range.begin(state.context()), range.end(state.context()));
    }
    if (value instanceof RubyHash hash) {
      List<IRubyObject> parts = new ArrayList<>(Arrays.asList(hash.keys().toJavaArray()));
      parts.addAll(Arrays.asList(hash.values(state.context()).toJavaArray()));
      return parts;
    }
    return null;
  }

  @Override
  protected void tryHashing(@Nullable Object value) {
    RubyHash trial = RubyHash.newHash(state.ruby());
    Object items =
        value instanceof RubyRange || value instanceof RubyEnumerator
            ? ((IRubyObject) value).callMethod(state.context(), "to_a")
            : value;
    for (IRubyObject item : requireNonNullElse(partsOf(items), List.<IRubyObject>of())) {
      charge(0);
      trial.fastASet(item, item);
      if (item instanceof RubyArray<?> pair && pair.size() == 2) {
        trial.fastASet(pair.eltInternal(0), item);
      }
    }
  }
}
