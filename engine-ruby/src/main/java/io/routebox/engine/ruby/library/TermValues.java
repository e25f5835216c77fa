package io.routebox.engine.ruby.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.View;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Values;
import java.util.stream.IntStream;
import org.jruby.RubyArray;
import org.jruby.RubyBoolean;
import org.jruby.RubyFixnum;
import org.jruby.RubyFloat;
import org.jruby.RubyHash;
import org.jruby.RubyRange;
import org.jruby.RubyRegexp;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.RubyTime;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.util.RegexpOptions;

/**
 * A script's values as terms take them in. No code of the script's runs, and nothing is charged.
 */
public final class TermValues {
  private TermValues() {}

  static Object of(RubyRun state, IRubyObject value) {
    if (value instanceof RubySet set
        && set.size() <= ConstantSet.MAX_ITEMS
        && !set.compare_by_identity_p(state.context()).isTrue()) {
      return membersOf(ConstantSet.Kind.SET, set.to_a(state.context()));
    }
    if (value instanceof RubyArray<?> array && array.size() <= ConstantSet.MAX_ITEMS) {
      return membersOf(ConstantSet.Kind.LIST, array);
    }
    if (value instanceof RubyHash hash
        && hash.size() <= ConstantSet.MAX_ITEMS
        && hash.default_proc(state.context()).isNil()
        && !hash.compare_by_identity_p(state.context()).isTrue()) {
      return membersOf(ConstantSet.Kind.MAP, hash.keys(state.context()));
    }
    if (value instanceof RubyRegexp regex) {
      return regex(scalar(regex.source()), regex.getOptions());
    }
    if (value instanceof RubyRange range
        && range.begin(state.context()) instanceof RubyFixnum first
        && range.end(state.context()) instanceof RubyFixnum last) {
      return last.getLongValue() == Long.MAX_VALUE
          ? Values.Special.DECLINED
          : new Values.Span(first.getLongValue(), last.getLongValue(), range.isExcludeEnd());
    }
    if (value instanceof RubyTime time && time.getNSec() == 0) {
      return new Values.Moment("ruby", time.getDateTime().getMillis());
    }
    return ViewClasses.viewIn(value) instanceof View view ? view : scalar(value);
  }

  public static Object regex(Object source, RegexpOptions options) {
    return source instanceof String text
            && !options.isExtended()
            && !options.isMultiline()
            && !options.isEncodingNone()
        ? Regex.of(Dialect.RUBY, text, options.isIgnorecase() ? "i" : "")
        : Values.Special.DECLINED;
  }

  private static Object membersOf(ConstantSet.Kind kind, RubyArray<?> array) {
    return ConstantSet.of(
        kind,
        IntStream.range(0, array.size()).mapToObj(i -> scalar(array.eltInternal(i))).toList());
  }

  private static Object scalar(IRubyObject value) {
    if (value instanceof RubyString text) {
      return text.size() < 4096
              && (text.isAsciiOnly()
                  || (text.getEncoding().isUTF8()
                      && text.scanForCodeRange() != org.jruby.util.StringSupport.CR_BROKEN))
          ? Dialect.RUBY.of(text.decodeString())
          : Values.Special.DECLINED;
    }
    if (value instanceof RubySymbol symbol && symbol.getBytes().length() < 4096) {
      return new Values.Symbol(new String(symbol.getBytes().bytes(), UTF_8));
    }
    if (value instanceof RubyFixnum || value instanceof RubyFloat) {
      return value instanceof RubyFixnum whole
          ? (Object) whole.getLongValue()
          : (Object) ((RubyFloat) value).getDoubleValue();
    }
    return value instanceof RubyBoolean
        ? (Object) value.isTrue()
        : value.isNil() ? Values.Special.NULL : Values.Special.DECLINED;
  }
}
