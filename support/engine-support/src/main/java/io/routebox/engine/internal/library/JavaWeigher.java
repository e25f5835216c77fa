package io.routebox.engine.internal.library;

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
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures Java's values. It also pays for the results that a script's callbacks give to the
 * library, and denies hashes and texts that would show an address.
 */
public final class JavaWeigher extends Weigher {
  /**
   * The containers that the library is hashing or comparing just now. A callback could enlarge them
   * after they were paid for.
   */
  private final List<@Nullable Object> held = new ArrayList<>();

  private @Nullable Set<Object> heldInside;
  private @Nullable Set<Object> hashOrderedViews;
  private final IdentityMethod identityHash = IdentityMethod.hash();
  private final IdentityMethod identityText = IdentityMethod.text();
  private int holders;
  private boolean changed;
  private boolean ordering;

  /** The list behind each stream. Streams are evaluated eagerly, so that their size is known. */
  private @Nullable IdentityHashMap<Object, List<?>> streams;

  JavaWeigher(JavaRun state) {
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
    if (value == null || !JavaValues.isContainer(value)) {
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
            : value instanceof Collection<?> many ? many : JavaValues.asList(value);
  }

  @Override
  protected long textLengthOf(@Nullable Object value) {
    if (value instanceof BigDecimal decimal) {
      return textLengthOf(decimal.unscaledValue()) + Math.abs(decimal.scale());
    }
    if (value instanceof Throwable thrown && JavaValues.hasText(thrown)) {
      return String.valueOf(thrown.getMessage()).length();
    }
    return value instanceof BigInteger number
        ? 1 + number.bitLength() / 3
        : value instanceof Pattern pattern
            ? pattern.pattern().length()
            : value instanceof Provider || value instanceof ServiceUrl ? 50 : 1;
  }

  @SuppressWarnings("ModifiedButNotUsed") // Filling the set is the trial.
  @Override
  protected void tryHashing(@Nullable Object value) {
    if ((value instanceof Map<?, ?> map ? map.keySet() : contents(value))
        instanceof Collection<?> items) {
      Set<@Nullable Object> trial = new HashSet<>();
      for (Object item : items) {
        charge(0);
        trial.add(item);
      }
    }
  }

  /**
   * To compare two sets or maps, Java looks each key of one up in the other. It then meets every
   * key of the same hash, and looks a second time if the value is null. Both multiply with nesting.
   */
  @Override
  protected void payForRevisits(@Nullable Object container, Consumer<@Nullable Object> again) {
    if (container instanceof ArgumentView
        || !((container instanceof Map<?, ?> map ? map.keySet() : container) instanceof Set<?> keys)
        || areOfOneOrder(keys)) {
      return;
    }
    Map<Integer, Integer> earlier = new HashMap<>();
    for (Object key : keys) {
      int rivals = earlier.merge(Objects.hashCode(key), 1, Integer::sum) - 1;
      charge(rivals / 8.0);
      for (int i = 0; i < rivals && partsOf(key) != null; i++) {
        again.accept(key);
      }
    }
    if (container instanceof Map<?, ?> map) {
      map.forEach(
          (key, item) -> {
            if (item == null) {
              again.accept(key);
            }
          });
    }
  }

  /**
   * Whether keys are comparable with each other, so that a hash table copes with collisions among
   * them. A script cannot make providers collide.
   */
  private static boolean areOfOneOrder(Set<?> keys) {
    Class<?> type = null;
    for (Object key : keys) {
      if (!(key instanceof Comparable || key instanceof Provider)
          || (type != null && key.getClass() != type)) {
        return false;
      }
      type = key.getClass();
    }
    return true;
  }

  /**
   * A pass over a set or a map may put its keys into a new one, and a key may have grown since it
   * went in.
   */
  @Override
  public void scan(@Nullable Object value) {
    super.scan(value);
    if ((value instanceof Map<?, ?> map ? map.keySet() : value) instanceof Set<?> keys
        && !(value instanceof ArgumentView)
        && !keys.stream().allMatch(JavaValues::isPlain)) {
      weigh(keys);
      tryHashing(keys);
    }
  }

  /** Pays for turning a value into text, which must not show an address. */
  public void print(@Nullable Object value, boolean arraysHaveText) {
    text((double) weigh(value).characters());
    require(value, this::mayPrint, identityText, arraysHaveText, "the text of ");
  }

  private boolean mayPrint(@Nullable Object value) {
    if (value instanceof Provider || value instanceof ServiceUrl) {
      state().run().require(value instanceof Provider ? "Invoker.toString" : "URL.toString");
    }
    return JavaValues.hasText(value);
  }

  /** Denies a value, which has been weighed, whose hash or order would rest on an address. */
  void requirePlain(@Nullable Object value) {
    require(value, JavaValues::isPlain, identityHash, false, "the hash or the order of ");
  }

  private void require(
      @Nullable Object value,
      Predicate<@Nullable Object> leaf,
      IdentityMethod method,
      boolean arrays,
      String use) {
    Collection<?> parts =
        value instanceof BaseStream
                || (!arrays
                    && value != null
                    && (value.getClass().isArray() || method.isUsedBy(value)))
            ? null
            : partsOf(value);
    if (parts != null) {
      // Groovy leaves the text of these two to Java, in which an array shows its address.
      boolean inside = arrays && !(value instanceof Optional) && !(value instanceof Map.Entry);
      if (value instanceof Map<?, ?> map) {
        map.forEach((key, item) -> require(Arrays.asList(key, item), leaf, method, inside, use));
      } else {
        parts.forEach(part -> require(part, leaf, method, inside, use));
      }
    } else if (value != null && !leaf.test(value)) {
      throw state()
          .deny(
              use
                  + (value instanceof ScriptFunction
                      ? "a function"
                      : value.getClass().isArray()
                          ? "an array"
                          : "a " + JavaKinds.of(value).get(0).getSimpleName()));
    }
  }

  /** Denies a hash table whose keys hash by address, since its iteration order would show that. */
  void requirePlainOrder(@Nullable Object value) {
    if (isHashOrdered(value)) {
      Object keys = value instanceof Map<?, ?> map ? map.keySet() : value;
      weigh(keys);
      requirePlainItems(keys);
    }
  }

  /** As {@link #requirePlain}, for a collection or an array whose own hash nobody asks for. */
  void requirePlainItems(@Nullable Object value) {
    if (value instanceof Object[] items) {
      requirePlainItems(Arrays.asList(items));
    } else if (value instanceof Collection<?> items) {
      items.forEach(this::requirePlain);
    } else {
      requirePlain(value);
    }
  }

  private boolean isHashOrdered(@Nullable Object value) {
    return value != null
        && (value.getClass() == HashMap.class
            || value.getClass() == HashSet.class
            || value instanceof ConcurrentHashMap
            || (hashOrderedViews != null && hashOrderedViews.contains(value)));
  }

  /** Notes a view through which keys can be put into a map. */
  public void wraps(Object view, Object map) {
    if (isHashOrdered(map)) {
      if (hashOrderedViews == null) {
        hashOrderedViews = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      hashOrderedViews.add(view);
    }
  }

  /** Pays a member's price, runs it, and admits its result. */
  public @Nullable Object payFor(Price price, Operands call, Supplier<@Nullable Object> member) {
    try {
      return admitted(price, call, member);
    } catch (RuntimeException e) {
      throw screened(e);
    }
  }

  /** An exception of the library, without what its message would reveal. */
  public RuntimeException screened(RuntimeException thrown) {
    return ((JavaRun) state()).messages().screened(thrown);
  }

  private @Nullable Object admitted(Price price, Operands call, Supplier<@Nullable Object> member) {
    JavaRun state = (JavaRun) state();
    boolean hashes = price.includes(Cost.HASH);
    if (!hashes && !price.includes(Cost.DEEP) && !price.includes(Cost.PAIRS)) {
      return JavaValues.admit(state, paid(price, call, member));
    }
    int before = held.size();
    boolean outerOrdering = ordering;
    if (holders++ == 0) {
      heldInside = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    try {
      ordering = price.includes(JavaCharge.ORDERED);
      List<@Nullable Object> operands = call.all();
      operands.forEach(this::keep);
      for (Object operand : operands) {
        if (!hashes && (operand instanceof Set || operand instanceof Map)) {
          scan(operand);
        }
      }
      // A stream does its work when it is drawn, which has to be now.
      Object result;
      try {
        result = JavaValues.admit(state, paid(price, call, member));
      } finally {
        // Any table that the member was given may have new keys, even if it threw.
        if (hashes && state.budget().breach() == null) {
          List.copyOf(held.subList(before, held.size())).forEach(this::requirePlainOrder);
        }
      }
      if (hashes) {
        requirePlainOrder(result);
      }
      return result;
    } finally {
      ordering = outerOrdering;
      held.subList(before, held.size()).clear();
      if (--holders == 0) {
        heldInside = null;
      }
    }
  }

  private @Nullable Object paid(Price price, Operands call, Supplier<@Nullable Object> member) {
    price.pay(this, call);
    Object self = call.self();
    if (isHashOrdered(self) && price.includes(Cost.KEY)) {
      requirePlain(call.argument(0));
    }
    Object result = member.get();
    if ((result instanceof Collection || result instanceof Map)
        && result.getClass().getName().startsWith("java.util.Collections$Unmodifiable")) {
      identityHash.passOn(call, result);
      identityText.passOn(call, result);
    }
    // Any member may have changed its receiver.
    if (self instanceof Collection || self instanceof Map || self instanceof StringBuilder) {
      touched(self);
    }
    return result;
  }

  private void keep(@Nullable Object value) {
    if (JavaValues.isContainer(contents(value)) || value instanceof Map.Entry) {
      held.add(value);
    }
  }

  /** Pays for a callback's result, which the library is about to hash or compare. */
  public @Nullable Object handedBack(@Nullable Object result) {
    if (holders > 0) {
      if (changed) {
        changed = false;
        held.forEach(this::weigh);
      }
      weigh(result);
      keep(result);
      if (ordering) {
        requirePlain(result);
      }
    }
    return result;
  }

  /**
   * Notes that a receiver may have changed. It must be within the limits, and is weighed again if
   * the library is working on it.
   */
  public void touched(Object receiver) {
    changed |= heldInside != null && heldInside.contains(receiver);
    if (!(receiver instanceof ArgumentView) && !receiver.getClass().getName().endsWith("Range")) {
      state()
          .budget()
          .check(
              receiver instanceof CharSequence ? Limit.STRING_LENGTH : Limit.COLLECTION_SIZE,
              sizeOf(receiver));
    }
  }

  /** Evaluates a stream in full, and returns a new one over its items. */
  Object drawn(BaseStream<?, ?> stream) {
    if (streams == null) {
      streams = new IdentityHashMap<>();
    }
    IdentityHashMap<Object, List<?>> known = streams;
    if (known.containsKey(stream)) {
      return stream;
    }
    Stream<?> boxed =
        stream instanceof IntStream ints
            ? ints.boxed()
            : stream instanceof LongStream longs
                ? longs.boxed()
                : stream instanceof DoubleStream doubles ? doubles.boxed() : (Stream<?>) stream;
    List<?> items = boxed.limit(state().run().sandbox().limit(Limit.COLLECTION_SIZE) + 1).toList();
    items(items.size());
    Object again =
        stream instanceof IntStream
            ? items.stream().mapToInt(Integer.class::cast)
            : stream instanceof LongStream
                ? items.stream().mapToLong(Long.class::cast)
                : stream instanceof DoubleStream
                    ? items.stream().mapToDouble(Double.class::cast)
                    : items.stream();
    known.put(again, items);
    return again;
  }

  @Nullable Object contents(@Nullable Object value) {
    return streams != null && value instanceof BaseStream ? streams.get(value) : value;
  }
}
