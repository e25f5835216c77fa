package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.engine.CallData;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.internal.derived.DerivedRead;
import io.routebox.engine.internal.derived.Registers;
import io.routebox.engine.internal.derived.Values;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.RandomAccess;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Answers the reads of one run, each always the same way, and keeps them in order. */
final class ReadRecorder implements Read.Source {
  private static final int MAX_DEPTH = 64;

  private final CallReader reader;
  private final Call call;
  private final IntPredicate available;
  private final long seed;
  private final Map<Read, Object> answers = new LinkedHashMap<>();
  private @Nullable Map<Read, Object> containers;
  private boolean repeatable = true;
  private boolean beyondMethod;
  private boolean neededRealCall;
  private boolean interrupted;

  ReadRecorder(CallReader reader, Call call, IntPredicate available, long seed) {
    this.seed = seed;
    this.reader = reader;
    this.call = call;
    this.available = available;
  }

  @Override
  public Object answer(Read read) {
    checkDepth(read);
    Object answer = answers.get(read);
    if (answer != null) {
      return answer;
    }
    beyondMethod |= read.kind() != Read.Kind.METHOD;
    if (call instanceof CallAhead ahead && !ahead.knows(read)) {
      neededRealCall = true;
      repeatable = false;
      throw CallAhead.needsRealCall();
    }
    try {
      answer = ask(read);
    } catch (RuleException e) {
      // A denied accessor follows from the argument's class, which is on record.
      repeatable &= e.error().kind() == RuleError.Kind.DENIED;
      throw e;
    } catch (Throwable e) {
      repeatable = false;
      throw RuleException.passing(
          RuleError.Kind.FAILED,
          "reading the " + CallData.of(read) + " threw " + e.getClass().getName());
    } finally {
      interrupted |= Thread.interrupted();
    }
    answers.put(read, answer);
    return answer;
  }

  private static void checkDepth(Read read) {
    int depth = 0;
    for (Read at = read; at != null; at = at.parent()) {
      if (++depth > MAX_DEPTH) {
        throw new RuleException(
            RuleError.Kind.LIMIT,
            "the rule reads more than " + MAX_DEPTH + " levels into an argument");
      }
    }
  }

  private Object ask(Read read) {
    return switch (read.kind()) {
      case AVAILABLE -> available.test((Integer) requireNonNull(read.key()));
      case CLOCK -> FixedCall.clockOf(call);
      case RANDOM -> seed;
      default -> reader.answerFor(find(read));
    };
  }

  private Object find(Read read) {
    Read parent = read.parent();
    if (parent == null) {
      return reader.find(read, call);
    }
    Object container = container(parent);
    return reader.findIn(
        container instanceof Walked walked
            ? (read.kind() == Read.Kind.INSTANCE ? walked.original() : walked.items())
            : container,
        read);
  }

  /** A collection without an index, and its items in an array. */
  private record Walked(Object original, Object items) {}

  /**
   * Memoizes the objects that reads look into, so that an accessor runs once and a set is walked
   * once.
   */
  private Object container(Read read) {
    if (read.parent() == null) {
      return find(read);
    }
    if (containers == null) {
      containers = new HashMap<>();
    }
    Map<Read, Object> known = containers;
    Object container = known.get(read);
    if (container == null) {
      container = find(read);
      container =
          container instanceof Collection<?> items && !(items instanceof RandomAccess)
              ? new Walked(items, items.toArray())
              : container;
      known.put(read, container);
    }
    return container;
  }

  /**
   * Sets the interrupt flag again if the application's own code had set it. It was cleared to keep
   * it from the engine.
   */
  void restoreInterrupt() {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The reads, in the order of their first asking. */
  Collection<Read> reads() {
    return answers.keySet();
  }

  /**
   * The answer to each read and derived read. Null if no later call could give the same ones, as
   * with the raw clock.
   */
  @Nullable Map<Object, Object> answersTo(Collection<?> keys) {
    Map<Object, Object> path = new LinkedHashMap<>();
    Registers registers =
        new Registers(read -> answers.getOrDefault(read, Values.Special.DECLINED));
    for (Object key : keys) {
      Object answer =
          key instanceof DerivedRead derived ? registers.answer(derived) : answers.get((Read) key);
      if (answer == null
          || !(key instanceof DerivedRead derived
              ? derived.mayRepeat(answer)
              : CallData.of((Read) key).repeats())) {
        return null;
      }
      path.put(key, answer);
    }
    return repeatable ? path : null;
  }

  /** Whether the run asked for anything but the method's name. */
  boolean beyondMethod() {
    return beyondMethod;
  }

  /** Whether the run asked a {@link CallAhead} for what it cannot know. */
  boolean neededRealCall() {
    return neededRealCall;
  }
}
