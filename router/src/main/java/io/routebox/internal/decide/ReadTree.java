package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.Call;
import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.DerivedRead;
import io.routebox.engine.internal.derived.Registers;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.derived.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The decision cache of one rule on one set of candidates. The technique is memoization with
 * dynamic dependency tracking: results are kept in a decision tree over what the runs really read.
 *
 * <pre>
 * invocation.getMethodName() == 'find' &amp;&amp; invocation.getArguments()[0] % 100 &lt; 5 ? canaries : others
 *
 * after three runs:  method is 'find'? -- no --&gt; others
 *                       | yes
 *                    arguments[0] % 100 &lt; 5? -- no --&gt; others
 *                       | yes
 *                    canaries
 * </pre>
 *
 * <p>This is why Routebox is fast, and why it is never stale. A script learns of a call only by
 * reads, and runs share nothing, so a run is a pure function of its answers. Its first read is
 * therefore always the same one, and each later read follows from the answers before it. The runs
 * of a rule thus form a tree: a <i>fork</i> asks one read, each answer leads on, and a <i>leaf</i>
 * holds the result. A call that reaches a leaf has given every answer that the stored run got, so
 * running the script would repeat that run exactly. Nothing is ever invalidated: a new rule or new
 * providers get new trees.
 *
 * <p>A fork may ask a {@link DerivedRead}, as both do above. A script that asked it was given only
 * the answer; {@link Requests} has that half of the argument.
 *
 * <p>Thread-safe. Walking takes no lock, and allocates only for derived reads. Growing takes the
 * tree's lock.
 *
 * @param <T> the type of result
 */
final class ReadTree<T> {
  /**
   * How many results a tree stores before it has shown any reuse. Beyond that, it grows in
   * proportion to the leaves that are reused.
   */
  private static final int FREE_LEAVES = 1024;

  private static final int LEAVES_PER_REUSE = 8;

  /** A tree without enough reuse still stores one result in this many, in case the calls change. */
  private static final int SAMPLE = 64;

  private static final int MAX_ANSWER_BYTES = 2048;
  private static final int MAX_TERM_BYTES = 256 << 10;
  private static final int MAX_CALL_READS = 256;
  private static final int FORK_BYTES = 160;

  private sealed interface Node<T> {}

  private static final class Leaf<T> implements Node<T> {
    final T result;
    final boolean provisional;
    boolean reused;

    Leaf(T result, boolean provisional) {
      this.result = result;
      this.provisional = provisional;
    }
  }

  /** Most forks only ever see one answer, which they keep without a map. */
  private static final class Fork<T> implements Node<T> {
    final Object key;
    final Object firstAnswer;
    volatile @Nullable Node<T> first;
    volatile @Nullable Map<Object, Node<T>> others;

    Fork(Object key, Object answer, @Nullable Node<T> next) {
      this.key = key;
      this.firstAnswer = answer;
      this.first = next;
    }

    @Nullable Node<T> next(Object answer) {
      if (answer == firstAnswer || answer.equals(firstAnswer)) {
        return first;
      }
      Map<Object, Node<T>> more = others;
      return more == null || (answer instanceof String text && text.length() > MAX_ANSWER_BYTES)
          ? null
          : more.get(answer);
    }

    void put(Object answer, Node<T> next) {
      if (answer.equals(firstAnswer)) {
        first = next;
        return;
      }
      Map<Object, Node<T>> more = requireNonNullElse(others, new ConcurrentHashMap<>());
      more.put(answer, next);
      others = more;
    }
  }

  /**
   * Consecutive reads of providers' availability. They make one fork, whose answer is how many of
   * them a call answers as the first run did.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record AvailabilityBatch(int[] providers, boolean[] answers) {
    static AvailabilityBatch of(List<Map.Entry<Object, Object>> steps) {
      AvailabilityBatch batch =
          new AvailabilityBatch(new int[steps.size()], new boolean[steps.size()]);
      for (int i = 0; i < steps.size(); i++) {
        batch.providers[i] = providerIn(steps.get(i));
        batch.answers[i] = (Boolean) steps.get(i).getValue();
      }
      return batch;
    }

    int agreeing(IntPredicate available) {
      int count = 0;
      while (count < providers.length && available.test(providers[count]) == answers[count]) {
        count++;
      }
      return count;
    }

    /** The same for a run's recorded steps, or -1 if they read something else. */
    int agreeing(List<Map.Entry<Object, Object>> steps) {
      for (int i = 0; i < providers.length; i++) {
        if (i == steps.size() || providerIn(steps.get(i)) != providers[i]) {
          return -1;
        }
        if (!steps.get(i).getValue().equals(answers[i])) {
          return i;
        }
      }
      return providers.length;
    }
  }

  /** The provider whose availability a step asks, or -1. */
  private static int providerIn(Map.Entry<Object, Object> step) {
    return step.getKey() instanceof Read read && read.kind() == Read.Kind.AVAILABLE
        ? (Integer) requireNonNull(read.key())
        : -1;
  }

  private volatile @Nullable Node<T> root;

  // Updated without a lock: a lost count only shifts the moment at which the tree stops growing.
  private int leaves;
  private int reusedLeaves;

  @GuardedBy("this")
  private long bytesHeld;

  /** Whether the latest run left a leaf. If not, the next one is not worth waiting for. */
  private volatile boolean growing = true;

  /** The branch of a fork that an answer would take. */
  private record Branch(Fork<?> fork, Object answer) {}

  /** Whether a run that is under way is likely to leave a leaf that other calls can use. */
  boolean isGrowing() {
    return growing && hasRoom();
  }

  private boolean hasRoom() {
    return leaves < FREE_LEAVES + (long) LEAVES_PER_REUSE * reusedLeaves;
  }

  /** The stored result for a call, if there is one. */
  @Nullable T find(CallReader reader, Call call, IntPredicate available, long seed) {
    return walk(reader, call, available, seed, null);
  }

  /**
   * As {@link #find}. If the tree lacks the call's branch, {@code gap} gets a value that is equal
   * for all calls that lack the same one.
   */
  @Nullable T walk(
      CallReader reader,
      Call call,
      IntPredicate available,
      long seed,
      @Nullable Consumer<Object> gap) {
    Node<T> node = root;
    if (node == null && gap != null) {
      gap.accept(this);
    }
    Registers registers = null;
    while (node instanceof Fork<T> fork) {
      Object answer;
      try {
        if (fork.key instanceof Read read) {
          answer = reader.answerFor(reader.find(read, call));
        } else if (fork.key instanceof DerivedRead derived) {
          registers =
              registers != null ? registers : new Registers(new LiveReads(reader, call, seed));
          answer = registers.answer(derived);
        } else {
          AvailabilityBatch batch = (AvailabilityBatch) fork.key;
          int agreeing = batch.agreeing(available);
          answer = agreeing == batch.providers.length ? fork.firstAnswer : (Object) agreeing;
        }
        node = fork.next(answer);
      } catch (Throwable e) {
        // The run will meet this too, and report it.
        return null;
      }
      if (node == null && gap != null && bytesOf(answer) <= MAX_ANSWER_BYTES) {
        gap.accept(new Branch(fork, answer));
      }
    }
    if (!(node instanceof Leaf<T> leaf)) {
      return null;
    }
    if (!leaf.reused) {
      leaf.reused = true;
      reusedLeaves++;
    }
    return leaf.result;
  }

  /**
   * Notes a run whose result no later call can use, which counts as a leaf that is never reused.
   */
  void passOver() {
    leaves += hasRoom() ? 1 : 0;
    if (growing) {
      growing = false;
    }
  }

  /** Whether storing another result is likely to pay. */
  boolean wantsMore() {
    return hasRoom() || ThreadLocalRandom.current().nextInt(SAMPLE) == 0;
  }

  /**
   * Stores the result of a run, unless its reads are too many or too large.
   *
   * @param provisional whether the run was cut short, so that a whole run may replace its result
   * @return about how many bytes the tree grew by, or -1 if it cannot hold the result
   */
  synchronized long add(Map<Object, Object> answers, T result, boolean provisional) {
    List<Map.Entry<Object, Object>> path = List.copyOf(answers.entrySet());
    if (!fits(path)) {
      return -1;
    }
    Fork<T> parent = null;
    Object answer = "";
    Node<T> node = root;
    while (node instanceof Fork<T> fork) {
      int taken = 1;
      if (fork.key instanceof AvailabilityBatch batch) {
        int agreeing = batch.agreeing(path);
        if (agreeing < 0) {
          return -1;
        }
        answer = agreeing;
        taken = Math.min(agreeing + 1, batch.providers.length);
      } else if (!path.isEmpty() && fork.key.equals(path.get(0).getKey())) {
        answer = path.get(0).getValue();
      } else if (!path.isEmpty()
          && fork.key instanceof Read
          && path.get(0).getKey() instanceof DerivedRead) {
        // This fork came from a lifted run that ran out of time. Replace it, or no other run could
        // be stored.
        break;
      } else {
        return -1;
      }
      parent = fork;
      node = fork.next(answer);
      path = path.subList(taken, path.size());
    }
    if (node instanceof Leaf<T> leaf && !leaf.provisional) {
      return 0;
    }
    Node<T> branch = new Leaf<>(result, provisional);
    long bytes = FORK_BYTES + bytesOf(answer);
    for (int end = path.size(); end > 0; ) {
      int start = end;
      while (start > 0 && providerIn(path.get(start - 1)) >= 0) {
        start--;
      }
      if (start < end) {
        branch = new Fork<>(AvailabilityBatch.of(path.subList(start, end)), end - start, branch);
        bytes += FORK_BYTES + 5L * (end - start);
        end = start;
      } else {
        Map.Entry<Object, Object> step = path.get(--end);
        branch = new Fork<>(step.getKey(), step.getValue(), branch);
        bytes += FORK_BYTES + bytesOf(step.getKey()) + bytesOf(step.getValue());
      }
    }
    if (parent == null) {
      root = branch;
    } else {
      parent.put(answer, branch);
    }
    leaves++;
    growing = true;
    bytesHeld += bytes;
    return bytes;
  }

  /** About how much memory the tree takes, apart from its results. */
  synchronized long bytes() {
    return bytesHeld;
  }

  /** Gives another tree this one's forks in place of its own, with each result converted. */
  <U> void copyTo(ReadTree<U> other, Function<T, U> convert) {
    record Copied<T, U>(Fork<T> from, Fork<U> to) {}
    Deque<Copied<T, U>> open = new ArrayDeque<>();
    Function<Node<T>, Node<U>> copy =
        node -> {
          if (node instanceof Leaf<T> leaf) {
            Leaf<U> made = new Leaf<>(convert.apply(leaf.result), leaf.provisional);
            made.reused = leaf.reused;
            return made;
          }
          Fork<T> fork = (Fork<T>) node;
          Fork<U> made = new Fork<>(fork.key, fork.firstAnswer, null);
          open.push(new Copied<>(fork, made));
          return made;
        };
    Node<U> top;
    long bytes;
    synchronized (this) {
      Node<T> first = root;
      top = first == null ? null : copy.apply(first);
      // A path can be as long as the list of providers, so this does not recurse.
      while (!open.isEmpty()) {
        Copied<T, U> fork = open.pop();
        fork.to().first = copy.apply(requireNonNull(fork.from().first));
        requireNonNullElse(fork.from().others, Map.<Object, Node<T>>of())
            .forEach((answer, next) -> fork.to().put(answer, copy.apply(next)));
      }
      bytes = bytesHeld;
    }
    synchronized (other) {
      other.root = top;
      other.bytesHeld = bytes;
      other.leaves = leaves;
      other.reusedLeaves = reusedLeaves;
    }
  }

  private static boolean fits(List<Map.Entry<Object, Object>> path) {
    int callReads = 0;
    for (Map.Entry<Object, Object> step : path) {
      if (providerIn(step) < 0
          && (++callReads > MAX_CALL_READS
              || bytesOf(step.getKey()) + bytesOf(step.getValue())
                  > (step.getKey() instanceof DerivedRead ? MAX_TERM_BYTES : MAX_ANSWER_BYTES))) {
        return false;
      }
    }
    return true;
  }

  private static long bytesOf(@Nullable Object value) {
    if (value instanceof Read read) {
      return bytesOf(read.key());
    }
    if (value instanceof DerivedRead derived) {
      return derived.bytes();
    }
    if (value instanceof String text) {
      return 40 + 2L * text.length();
    }
    if (value instanceof BigInteger number) {
      return 64L + number.bitLength() / 8;
    }
    if (value instanceof BigDecimal number) {
      return 40 + bytesOf(number.unscaledValue());
    }
    return value instanceof List<?> keys
        ? 24 + keys.stream().mapToLong(key -> 24 + bytesOf(key)).sum()
        : value == null ? 0 : Values.bytesOf(value);
  }
}
