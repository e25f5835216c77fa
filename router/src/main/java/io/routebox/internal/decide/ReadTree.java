package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.engine.Read;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The results of one rule on one set of candidates, by what its runs read.
 *
 * <p>This is why Routebox is fast, and why it is never stale. A script learns of a call only by
 * reads, and runs share nothing, so a run is a pure function of its answers. Its first read is
 * therefore always the same one, and each later read follows from the answers before it. The runs
 * of a rule thus form a tree: a fork asks one read, each answer leads on, and a leaf holds the
 * result. A call that reaches a leaf has given every answer that the stored run got, so running the
 * script would repeat that run exactly. Nothing is ever invalidated: new rules or providers get new
 * trees.
 *
 * <p>Walking takes no lock and allocates nothing. Growing takes the tree's lock.
 *
 * @param <T> the type of result
 */
final class ReadTree<T> {
  /** Results that a tree takes on trust. Beyond them, it grows as far as its leaves are reused. */
  private static final int FREE_LEAVES = 1024;

  private static final int LEAVES_PER_REUSE = 8;

  /** A tree that does not pay still takes one result in so many, in case the calls change. */
  private static final int SAMPLE = 64;

  private static final int MAX_ANSWER_BYTES = 2048;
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
    final Read read;
    final Object firstAnswer;
    volatile Node<T> first;
    volatile @Nullable Map<Object, Node<T>> others;

    Fork(Read read, Object answer, Node<T> next) {
      this.read = read;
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

  private volatile @Nullable Node<T> root;

  // Updated without a lock: a lost count only shifts the moment at which the tree stops growing.
  private int leaves;
  private int reusedLeaves;

  /** The stored result for a call, if there is one. */
  @Nullable T find(CallReader reader, Call call, IntPredicate available) {
    Node<T> node = root;
    while (node instanceof Fork<T> fork) {
      Read read = fork.read;
      try {
        node =
            fork.next(
                read.kind() == Read.Kind.AVAILABLE
                    ? Boolean.valueOf(available.test((Integer) requireNonNull(read.key())))
                    : reader.answerFor(reader.find(read, call)));
      } catch (Throwable e) {
        // The run will meet this too, and report it.
        return null;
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

  /** Whether storing another result is likely to pay. */
  boolean wantsMore() {
    return leaves < FREE_LEAVES + (long) LEAVES_PER_REUSE * reusedLeaves
        || ThreadLocalRandom.current().nextInt(SAMPLE) == 0;
  }

  /**
   * Stores the result of a run, unless its reads are too many or too large.
   *
   * @param provisional whether the run was cut short, so that a whole run may replace its result
   * @return about how many bytes the tree grew by
   */
  synchronized long add(Map<Read, Object> answers, T result, boolean provisional) {
    List<Map.Entry<Read, Object>> path = List.copyOf(answers.entrySet());
    if (!fits(path)) {
      return 0;
    }
    Fork<T> parent = null;
    Node<T> node = root;
    int depth = 0;
    while (node instanceof Fork<T> fork) {
      if (depth == path.size() || !fork.read.equals(path.get(depth).getKey())) {
        return 0;
      }
      parent = fork;
      node = fork.next(path.get(depth++).getValue());
    }
    if (node instanceof Leaf<T> leaf && !leaf.provisional) {
      return 0;
    }
    Node<T> branch = new Leaf<>(result, provisional);
    long bytes = FORK_BYTES + (depth == 0 ? 0 : bytesOf(path.get(depth - 1).getValue()));
    for (int i = path.size() - 1; i >= depth; i--) {
      branch = new Fork<>(path.get(i).getKey(), path.get(i).getValue(), branch);
      bytes += FORK_BYTES + bytesOf(path.get(i));
    }
    if (parent == null) {
      root = branch;
    } else {
      parent.put(path.get(depth - 1).getValue(), branch);
    }
    leaves++;
    return bytes;
  }

  private static boolean fits(List<Map.Entry<Read, Object>> path) {
    int callReads = 0;
    for (Map.Entry<Read, Object> chained : path) {
      if (chained.getKey().kind() != Read.Kind.AVAILABLE
          && (++callReads > MAX_CALL_READS || bytesOf(chained) > MAX_ANSWER_BYTES)) {
        return false;
      }
    }
    return true;
  }

  private static long bytesOf(Map.Entry<Read, Object> chained) {
    return bytesOf(chained.getKey().key()) + bytesOf(chained.getValue());
  }

  private static long bytesOf(@Nullable Object value) {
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
        : 0;
  }
}
