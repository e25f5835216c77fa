package io.routebox.engine.js.library;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Provider;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaLibrary;
import io.routebox.engine.internal.library.JavaRun;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.ScriptFunction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyArray;
import org.jspecify.annotations.Nullable;

/**
 * Carries values between a realm and Java during one run. Scalars cross as they are. Anything else
 * stays on its side, and crosses as a tag and a number.
 */
final class JavaScriptRun extends JavaRun {
  private static final long MAX_EXACT = (1L << 53) - 1;

  /** Unwinds the library when a script's function has thrown. The realm keeps what it threw. */
  static final class GuestThrew extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GuestThrew() {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  private final Value guest;
  private final List<Object> handles = new ArrayList<>();
  private @Nullable IdentityHashMap<Object, Object> crossed;

  /** {@code guest} is the realm's function that works on its own objects. */
  JavaScriptRun(Run run, JavaLibrary library, Value guest) {
    super(run, library);
    this.guest = guest;
  }

  @Override
  public boolean isTrue(@Nullable Object value) {
    if (value instanceof Number number && !(value instanceof BigDecimal)) {
      return Math.abs(number.doubleValue()) > 0;
    }
    return super.isTrue(value) && !"".equals(value);
  }

  Object handle(int number) {
    return handles.get(number);
  }

  /** URLs are numbered like their providers, and the consumer's comes last. */
  ServiceUrl url(int index) {
    List<Provider> all = run().candidates().all();
    return index < all.size() ? all.get(index).url() : run().candidates().consumer();
  }

  @Nullable Object[] inward(Value[] values, int from) {
    @Nullable Object[] plain = new Object[values.length - from];
    Arrays.setAll(plain, i -> inward(values[from + i]));
    return plain;
  }

  @Nullable Object inward(Value value) {
    if (value.isString()) {
      return value.asString();
    }
    if (value.isNumber()) {
      return value.fitsInInt()
          ? (Object) value.asInt()
          : value.fitsInLong()
              ? (Object) value.asLong()
              : value.fitsInDouble() ? (Object) value.asDouble() : value.asBigInteger();
    }
    if (value.isBoolean()) {
      return value.asBoolean();
    }
    if (!value.hasArrayElements()) {
      return null;
    }
    int number = value.getArrayElement(1).asInt();
    return switch (value.getArrayElement(0).asString()) {
      case "java" -> handle(number);
      case "invoker" -> run().candidates().all().get(number);
      case "url" -> {
        crossed().put(url(number), tagged("url", number));
        yield url(number);
      }
      case "list" -> new GuestList(this, number);
      case "function" -> new GuestFunction(this, number);
      case "size" -> Collections.nCopies(number, 0);
      case "threw" -> throw new GuestThrew();
      default -> new GuestObject(this, number);
    };
  }

  @Nullable Object outward(@Nullable Object value) {
    if (value == null
        || value instanceof String
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Double) {
      return value;
    }
    if (value instanceof Long number) {
      return number >= -MAX_EXACT && number <= MAX_EXACT
          ? (Object) number.doubleValue()
          : tagged("big", number.toString());
    }
    if (value instanceof Byte || value instanceof Short || value instanceof Float) {
      return ((Number) value).doubleValue();
    }
    if (value instanceof Character) {
      return value.toString();
    }
    if (value instanceof Provider provider) {
      return tagged("invoker", provider.index());
    }
    if (value instanceof View) {
      return tagged("context", 0);
    }
    if (value instanceof Held held) {
      return tagged("guest", held.number());
    }
    if (value instanceof ServiceUrl) {
      return crossed().getOrDefault(value, tagged("url", run().candidates().all().size()));
    }
    return value instanceof ArgumentView
        ? handleFor(value)
        : crossed().computeIfAbsent(value, this::handleFor);
  }

  /** As {@link #outward}, for a part of the call, whose wide numbers are JavaScript's own. */
  @Nullable Object outwardData(@Nullable Object value) {
    if (value instanceof BigInteger number && number.bitLength() < 1024) {
      return number.bitLength() < Long.SIZE
          ? outward(number.longValue())
          : tagged("big", number.toString());
    }
    return outward(
        value instanceof BigInteger || value instanceof BigDecimal
            ? (Object) ((Number) value).doubleValue()
            : value);
  }

  /** Keeps a value for the rest of the run, and returns its number. */
  int keep(Object value) {
    handles.add(value);
    return handles.size() - 1;
  }

  private Object handleFor(Object value) {
    String kind =
        value instanceof List || value.getClass().isArray()
            ? "list"
            : value instanceof Collection
                ? "set"
                : value instanceof Map ? "map" : value instanceof Number ? "number" : "object";
    return tagged(value instanceof ArgumentView ? "call's " + kind : kind, keep(value));
  }

  private IdentityHashMap<Object, Object> crossed() {
    if (crossed == null) {
      crossed = new IdentityHashMap<>();
    }
    return crossed;
  }

  /** Has the realm work on one of its objects. */
  @Nullable Object ask(String operation, int number, @Nullable Object... operands) {
    Object[] all = new Object[2 + operands.length];
    Arrays.setAll(
        all, i -> i == 0 ? operation : i == 1 ? (Object) number : outward(operands[i - 2]));
    return inward(guest.execute(all));
  }

  static Object tagged(String tag, @Nullable Object value) {
    return ProxyArray.fromArray(tag, value);
  }

  /** One of the realm's objects, by its number there. */
  interface Held {
    int number();
  }

  private record GuestObject(JavaScriptRun state, int number) implements Held, JavaValues.Guest {
    @Override
    public int hashCode() {
      return number;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof GuestObject object && object.number == number;
    }

    @Override
    public String toString() {
      return String.valueOf(state.ask("text", number));
    }
  }

  private record GuestFunction(JavaScriptRun state, int number) implements Held, ScriptFunction {
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) {
      return state.ask("call", number, arguments);
    }
  }
}
