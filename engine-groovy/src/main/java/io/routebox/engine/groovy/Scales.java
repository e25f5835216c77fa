package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.Run;
import io.routebox.engine.ServiceUrl;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weighs a run's values, and charges its budget for work on them before the work is done. */
final class Scales {
  private static final int ITEMS_PER_STEP = 16;
  private static final int CHARACTERS_PER_STEP = 64;

  private final Run run;
  private final Budget budget;

  /** What the library is hashing or comparing just now, while it calls the script's closures. */
  private final List<@Nullable Object> held = new ArrayList<>();

  private @Nullable Set<Object> heldInside;
  private int holders;
  private boolean changed;

  /** Every stream is over a list that was made in full, and checked, when the stream was. */
  private @Nullable IdentityHashMap<Object, List<?>> streams;

  Scales(Run run) {
    this.run = run;
    this.budget = run.budget();
  }

  static long sizeOf(@Nullable Object value) {
    if (value instanceof CharSequence text) {
      return text.length();
    }
    if (value instanceof Collection<?> items) {
      return items.size();
    }
    return value instanceof Map<?, ?> map
        ? map.size()
        : value != null && value.getClass().isArray()
            ? java.lang.reflect.Array.getLength(value)
            : 1;
  }

  void items(long count) {
    budget.check(Limit.COLLECTION_SIZE, count);
    budget.charge(Math.max(0, count) / ITEMS_PER_STEP);
  }

  void text(long length) {
    budget.check(Limit.STRING_LENGTH, length);
    budget.charge(Math.max(0, length) / CHARACTERS_PER_STEP);
  }

  void walk(@Nullable Object given) {
    Object value = contents(given);
    if (value instanceof CharSequence characters) {
      text(characters.length());
    } else {
      items(sizeOf(value));
    }
  }

  void repeat(@Nullable Object value, double times) {
    // Repeating nothing still takes a turn each time.
    long size = (long) (Math.max(1, sizeOf(value)) * times);
    if (value instanceof CharSequence) {
      text(size);
    } else {
      items(size);
    }
  }

  /** Pays for a walk over all that is inside a value. Returns about how long it prints. */
  long weigh(@Nullable Object given) {
    Object value = contents(given);
    if (value instanceof CharSequence text) {
      if (text.length() >= CHARACTERS_PER_STEP) {
        budget.charge(text.length() / CHARACTERS_PER_STEP);
      }
      return text.length();
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      budget.charge(1);
      return weigh(entry.getKey()) + weigh(entry.getValue());
    }
    if (!Values.isContainer(value)) {
      return value instanceof BigInteger || value instanceof BigDecimal
          ? weighNumber((Number) value)
          : value instanceof Provider || value instanceof ServiceUrl ? 100 : 1;
    }
    Collection<?> items =
        value instanceof Optional<?> optional
            ? optional.stream().toList()
            : value instanceof Map<?, ?> map
                ? map.entrySet()
                : value instanceof Collection<?> many ? many : Values.asList(requireNonNull(value));
    items(items.size());
    budget.charge(1 + items.size() / ITEMS_PER_STEP);
    if (heldInside != null) {
      heldInside.add(value);
    }
    long length = 2;
    for (Object item : items) {
      length += weigh(item);
    }
    return length;
  }

  private long weighNumber(Number number) {
    int bits =
        (number instanceof BigDecimal decimal ? decimal.unscaledValue() : (BigInteger) number)
            .bitLength();
    int digits = bits / 3 + (number instanceof BigDecimal decimal ? Math.abs(decimal.scale()) : 0);
    budget.charge(digits / 16);
    return digits + 1L;
  }

  void print(@Nullable Object value) {
    text(weigh(value));
  }

  void pairs(@Nullable Object one, @Nullable Object other) {
    budget.charge(
        Math.max(
                    weigh(one) * (other instanceof CharSequence ? 1 : sizeOf(contents(other))),
                    weigh(other))
                / 2048
            + sizeOf(contents(one)) * sizeOf(contents(other)) / 64);
  }

  /** Hashes the items once here, where colliding keys can be stopped. */
  @SuppressWarnings("ModifiedButNotUsed") // Filling the set is the trial.
  void hash(@Nullable Object given) {
    if (contents(given) instanceof List<?> items) {
      Set<@Nullable Object> trial = new HashSet<>();
      for (Object item : items) {
        budget.charge(0);
        trial.add(item);
      }
    }
  }

  /** Runs a member that looks deep into its operands, and into what closures hand back to it. */
  @Nullable Object holding(
      @Nullable Object receiver, @Nullable Object[] arguments, Supplier<@Nullable Object> member) {
    int before = held.size();
    if (holders++ == 0) {
      heldInside = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    try {
      hold(receiver);
      for (Object argument : arguments) {
        hold(argument);
      }
      Object result = member.get();
      // A stream does its work when it is drawn, which has to be now.
      return result instanceof BaseStream<?, ?> stream ? drawn(stream) : result;
    } finally {
      held.subList(before, held.size()).clear();
      if (--holders == 0) {
        heldInside = null;
      }
    }
  }

  private void hold(@Nullable Object value) {
    weigh(value);
    if (Values.isContainer(contents(value)) || value instanceof Map.Entry) {
      held.add(value);
    }
  }

  /** Called with a closure's result on its way to the library. */
  @Nullable Object handedBack(@Nullable Object result) {
    if (holders > 0) {
      if (changed) {
        changed = false;
        held.forEach(this::weigh);
      }
      hold(result);
    }
    return result;
  }

  /**
   * Notes a member's receiver, which must be within the limits, and weighed again if it is held.
   */
  void touched(@Nullable Object receiver) {
    changed |= heldInside != null && heldInside.contains(receiver);
    if (!(receiver instanceof ArgumentView) && !(receiver instanceof groovy.lang.Range)) {
      budget.check(
          receiver instanceof CharSequence ? Limit.STRING_LENGTH : Limit.COLLECTION_SIZE,
          sizeOf(receiver));
    }
  }

  /** Draws a stream in full, and returns a new one over its items. */
  Object drawn(BaseStream<?, ?> stream) {
    if (streams == null) {
      streams = new IdentityHashMap<>();
    }
    IdentityHashMap<Object, List<?>> known = streams;
    if (known.containsKey(stream)) {
      return stream;
    }
    Stream<?> boxed = stream instanceof IntStream numbers ? numbers.boxed() : (Stream<?>) stream;
    List<?> items = boxed.limit(run.sandbox().limit(Limit.COLLECTION_SIZE) + 1).toList();
    items(items.size());
    Object again =
        stream instanceof IntStream ? items.stream().mapToInt(Integer.class::cast) : items.stream();
    known.put(again, items);
    return again;
  }

  private @Nullable Object contents(@Nullable Object value) {
    return streams != null && value instanceof BaseStream ? streams.get(value) : value;
  }
}
