package io.routebox.dubbo.internal.routing;

import static java.util.stream.Collectors.joining;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Router;
import io.routebox.document.Text;
import io.routebox.policy.Policy;
import java.time.Duration;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.dubbo.common.utils.Holder;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every provider list of an application, found by its identity. Dubbo links its one {@code app}
 * router to the last chain built, so a call may reach Routebox through any chain, even a destroyed
 * one.
 */
public final class ProviderLists {
  private static final Logger LOG = LoggerFactory.getLogger(ProviderLists.class);
  private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final String LAST_DECISION = "routebox.decision";

  /**
   * The decision, kept on the invocation. If a call ends with no provider, Dubbo routes it again
   * only to log why.
   */
  private record Decided(Listing listing, Decision<Invoker<?>> decision) {}

  private final Policy.OnFailure onFailure;

  /** Copied on each change, so that calls take no lock. */
  private volatile IdentityHashMap<List<?>, Listing> current = new IdentityHashMap<>();

  /** Calls that are under way may still bring a list that has been replaced. */
  private final Cache<List<?>, Listing> replaced =
      Caffeine.newBuilder()
          .weakKeys()
          .expireAfterAccess(Duration.ofMinutes(5))
          .executor(Runnable::run)
          .build();

  private final AtomicLong reportedAt = new AtomicLong(System.nanoTime() - 2 * REPORT_NANOS);

  ProviderLists(Policy.OnFailure onFailure) {
    this.onFailure = onFailure;
  }

  synchronized void replace(Listing before, Listing after) {
    IdentityHashMap<List<?>, Listing> next = new IdentityHashMap<>(current);
    List<?> old = before.invokers();
    if (old != null && next.remove(old, before)) {
      replaced.put(old, before);
    }
    List<?> invokers = after.invokers();
    if (invokers != null && !invokers.isEmpty()) {
      next.put(invokers, after);
    }
    current = next;
  }

  boolean has(List<?> invokers) {
    return current.containsKey(invokers);
  }

  int size() {
    return current.size();
  }

  /**
   * Narrows a list, in place, to the providers that the rules leave.
   *
   * @param explanation given when Dubbo builds a router snapshot
   */
  public <T> BitList<Invoker<T>> route(
      BitList<Invoker<T>> invokers, Invocation invocation, @Nullable Holder<String> explanation) {
    List<Invoker<T>> all = invokers.getOriginList();
    if (all.isEmpty()) {
      return invokers;
    }
    Listing listing = current.get(all);
    listing = listing != null ? listing : replaced.getIfPresent(all);
    if (listing == null || !listing.ready()) {
      String cause =
          listing == null
              ? "Dubbo never announced this provider list to Routebox"
              : "the service's first rules are still being compiled";
      return unrouted(invokers, invocation, cause, explanation);
    }
    Router.Snapshot<Invoker<?>> snapshot = listing.snapshot();
    if (snapshot == null) {
      if (explanation != null) {
        explanation.set("no rules");
      }
      return invokers;
    }
    Decision<Invoker<?>> decision = explanation == null ? null : earlier(listing, invocation);
    // Dubbo keeps invokers that were never announced in a tail. No rule has seen them.
    if (invokers.hasMoreElementInTailList()) {
      invokers.getTailList().clear();
    }
    if (decision == null) {
      Call call = DubboCall.of(invocation);
      decision =
          invokers.size() == all.size()
              ? snapshot.route(call)
              : snapshot.route(call, indexesOf(invokers));
    }
    if (explanation == null) {
      invocation.put(LAST_DECISION, new Decided(listing, decision));
      Spans.describe(decision);
    } else {
      explanation.set(explain(decision));
    }
    return invokers.and(new BitList<>(all, decision.indexes(), null));
  }

  /** When a snapshot is asked for, making it is the call's only routing. */
  private static @Nullable Decision<Invoker<?>> earlier(Listing listing, Invocation invocation) {
    return invocation.get(LAST_DECISION) instanceof Decided last
            && last.listing() == listing
            && !RpcContext.getServiceContext().isNeedPrintRouterSnapshot()
        ? last.decision()
        : null;
  }

  /** A call whose rules cannot run ends as if they had failed. */
  private <T> BitList<Invoker<T>> unrouted(
      BitList<Invoker<T>> invokers,
      Invocation invocation,
      String cause,
      @Nullable Holder<String> explanation) {
    boolean block = onFailure == Policy.OnFailure.BLOCK;
    String message =
        cause + (block ? ", so the policy blocks the call" : ", so the call is not routed");
    if (explanation != null) {
      explanation.set(message);
    }
    long now = System.nanoTime();
    long last = reportedAt.get();
    if (now - last > REPORT_NANOS && reportedAt.compareAndSet(last, now)) {
      LOG.error(
          "Routebox cannot apply the rules of {}: {}",
          Text.printable(String.valueOf(invocation.getServiceName())),
          message);
    }
    return block ? new BitList<>(invokers.getOriginList(), /* empty= */ true) : invokers;
  }

  /**
   * The indexes in a BitList. It has no getter for them, but can intersect a given set with its
   * own.
   */
  private static <E> BitSet indexesOf(BitList<E> invokers) {
    BitSet indexes = new BitSet();
    indexes.set(0, invokers.getOriginList().size());
    new BitList<>(invokers.getOriginList(), indexes, null).and(invokers);
    return indexes;
  }

  private static String explain(Decision<Invoker<?>> decision) {
    return decision.rules().stream()
        .map(
            rule ->
                Text.printable(
                    rule.rule().hash()
                        + rule.rule().title().map(title -> " (" + title + ")").orElse("")
                        + " "
                        + rule.outcome()
                        + ", removed "
                        + rule.removed().size()
                        + ": "
                        + rule.error().map(error -> error + ", so ").orElse("")
                        + rule.reason()))
        .collect(joining("; "));
  }
}
