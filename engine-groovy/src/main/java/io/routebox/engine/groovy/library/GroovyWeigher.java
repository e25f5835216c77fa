package io.routebox.engine.groovy.library;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.internal.cost.Cost;
import io.routebox.engine.internal.cost.Operands;
import io.routebox.engine.internal.cost.Price;
import io.routebox.engine.internal.cost.Weigher;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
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

/**
 * How Java's values measure. It also pays for what a script's closures hand to the library while
 * that works.
 */
public final class GroovyWeigher extends Weigher {
  /** What the library is hashing or comparing just now, while it calls the script's closures. */
  private final List<@Nullable Object> held = new ArrayList<>();

  private @Nullable Set<Object> heldInside;
  private int holders;
  private boolean changed;

  /** Every stream is over a list that was made in full, and checked, when the stream was. */
  private @Nullable IdentityHashMap<Object, List<?>> streams;

  GroovyWeigher(GroovyRun state) {
    super(state);
  }

  @Override
  public long sizeOf(@Nullable Object given) {
    Object value = contents(given);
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
            : -1;
  }

  @Override
  public @Nullable CharSequence textOf(@Nullable Object value) {
    return value instanceof CharSequence text ? text : null;
  }

  @Override
  public double numberOf(@Nullable Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : value instanceof Character letter ? letter : 0;
  }

  @Override
  protected @Nullable Collection<?> partsOf(@Nullable Object given) {
    Object value = contents(given);
    if (value instanceof Map.Entry<?, ?> entry) {
      return Arrays.asList(entry.getKey(), entry.getValue());
    }
    if (value == null || !ScriptValues.isContainer(value)) {
      return null;
    }
    state().budget().check(Limit.COLLECTION_SIZE, sizeOf(value));
    if (heldInside != null) {
      heldInside.add(value);
    }
    return value instanceof Optional<?> optional
        ? optional.stream().toList()
        : value instanceof Map<?, ?> map
            ? map.entrySet()
            : value instanceof Collection<?> many ? many : ScriptValues.asList(value);
  }

  @Override
  protected long widthOf(@Nullable Object value) {
    if (value instanceof BigDecimal decimal) {
      return widthOf(decimal.unscaledValue()) + Math.abs(decimal.scale());
    }
    return value instanceof BigInteger number
        ? 1 + number.bitLength() / 3
        : value instanceof Provider || value instanceof ServiceUrl ? 50 : 1;
  }

  @SuppressWarnings("ModifiedButNotUsed") // Filling the set is the trial.
  @Override
  protected void tryHashing(@Nullable Object value) {
    if (contents(value) instanceof List<?> items) {
      Set<@Nullable Object> trial = new HashSet<>();
      for (Object item : items) {
        charge(0);
        trial.add(item);
      }
    }
  }

  /** Pays for turning a value into text. */
  public void print(@Nullable Object value) {
    text((double) weigh(value).characters());
  }

  /** Pays a member's price, and runs it. */
  @Nullable Object payFor(Price price, Operands call, Action action) {
    Supplier<@Nullable Object> member =
        () -> {
          price.pay(this, call);
          Object self = call.self();
          Object result = action.apply((GroovyRun) state(), self, call.arguments());
          // Any member may have changed its receiver.
          if (self instanceof Collection || self instanceof Map || self instanceof StringBuilder) {
            touched(self);
          }
          return result;
        };
    return price.includes(Cost.DEEP) || price.includes(Cost.HASH) || price.includes(Cost.PAIRS)
        ? holding(call.self(), call.arguments(), member)
        : member.get();
  }

  /** Runs a member that looks deep into its operands, and into what closures hand back to it. */
  private @Nullable Object holding(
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
    if (ScriptValues.isContainer(contents(value)) || value instanceof Map.Entry) {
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
      state()
          .budget()
          .check(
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
    List<?> items = boxed.limit(state().run().sandbox().limit(Limit.COLLECTION_SIZE) + 1).toList();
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
