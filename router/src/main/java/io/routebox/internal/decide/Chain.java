package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.routebox.Call;
import io.routebox.engine.Candidates;
import io.routebox.engine.Provider;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One set of rules over one list of provider URLs, with the decisions made so far. Thread-safe. */
public final class Chain<P, D> extends CacheMemory.Account {
  /** Makes the API's decisions from the ends of a chain, and reports them. */
  public interface Decisions<P, D> {
    D at(ChainState<P, D> end, Providers<P> providers);

    void count(D decision, boolean cached);

    void ran(Rule rule);

    /** Whether anyone wants the reports. */
    boolean observed();

    void report(String service, D decision, boolean cached, long nanos);
  }

  private static final long MIN_SHARE_BYTES = 4 << 20;
  private static final long SHARE_BYTES_PER_PROVIDER = 2048;
  private static final int MAX_METHODS_AHEAD = 256;
  private static final int MAX_WAITS = 8;
  private static final RuleEffect NOBODY_LEFT = RuleEffect.skipped("no provider is left");

  private final SharedParts shared;

  private final List<RuleGroup> groups;

  private final Candidates candidates;

  private final String service;
  private final Decisions<P, D> decisions;
  private final boolean observed;
  private final Map<BitSet, ChainState<P, D>> partialStarts = new ConcurrentHashMap<>();
  private final Inheritance inheritance = new Inheritance();
  private volatile ChainState<P, D> start;

  public Chain(
      SharedParts shared,
      List<ChainedRule> steps,
      Candidates candidates,
      Decisions<P, D> decisions) {
    this.decisions = decisions;
    this.shared = shared;

    this.groups = RuleGroup.split(steps, shared.reader());

    this.candidates = candidates;

    this.service = candidates.consumer().service();
    this.observed = decisions.observed();
    this.start = new ChainState<>(groups, candidates);
  }

  @Override
  long share() {
    return Math.max(MIN_SHARE_BYTES, SHARE_BYTES_PER_PROVIDER * candidates.all().size());
  }

  @Override
  void forget() {
    start = new ChainState<>(groups, candidates);
    partialStarts.clear();
    inheritance.clear();
  }

  /**
   * Keeps what an earlier chain has stored for the rules that both have, over the same providers.
   */
  public void inheritFrom(Chain<P, D> old) {
    if (old.candidates == candidates && stores()) {
      List<ChainState<P, D>> starts = new ArrayList<>(old.partialStarts.values());
      starts.add(old.start);
      shared.memory().charge(this, inheritance.collect(groups, old.inheritance, starts));
    }
  }

  /** The stored successor of a state, which may have been inherited. */
  private @Nullable ChainState<P, D> find(
      ChainState<P, D> from, Call call, IntPredicate available, long seed) {
    ChainState<P, D> next = from.tree().find(from.group().reader(), call, available, seed);
    return next == null && claimFor(from)
        ? from.tree().find(from.group().reader(), call, available, seed)
        : next;
  }

  private boolean claimFor(ChainState<P, D> heir) {
    ReadTree<List<RuleEffect>> inherited = inheritance.claim(heir);
    if (inherited != null) {
      inherited.copyTo(
          heir.tree(),
          effects ->
              requireNonNullElseGet(
                  heir.successor(effects), () -> heir.adopt(heir.after(effects))));
      shared.memory().charge(this, heir.successors().stream().mapToLong(ChainState::bytes).sum());
    }
    return inherited != null;
  }

  /**
   * Decides a call.
   *
   * @param among the providers to start from, unless all are
   * @param seed the seed of the rules' random numbers. A miss reuses the look-up's seed, so that
   *     random rules are not biased toward cached results.
   */
  public D route(Providers<P> providers, Call call, @Nullable BitSet among, long seed) {
    return route(among == null ? start : startAmong(among), providers, call, seed);
  }

  /** The final state for a call, if the cache can answer for every rule. */
  public @Nullable ChainState<P, D> stored(
      Providers<P> providers, Call call, @Nullable BitSet among, long seed) {
    return stored(providers, call, among, seed, unused -> true);
  }

  private @Nullable ChainState<P, D> stored(
      Providers<P> providers,
      Call call,
      @Nullable BitSet among,
      long seed,
      Predicate<ChainState<P, D>> usable) {
    ChainState<P, D> chainState = among == null ? start : partialStarts.get(among);
    while (chainState != null && !chainState.isEnd()) {
      ChainState<P, D> next =
          find(chainState, call, providers.available(), seed + chainState.group().salt());
      chainState = next != null && usable.test(next) ? next : null;
    }
    return chainState;
  }

  private ChainState<P, D> startAmong(BitSet among) {
    ChainState<P, D> first = partialStarts.get(among);
    if (first == null) {
      first = new ChainState<>(groups, candidates.narrow(among));
      if (stores()) {
        partialStarts.put((BitSet) among.clone(), first);
        shared.memory().charge(this, first.bytes() + among.size() / 8);
      }
    }
    return first;
  }

  private boolean stores() {
    return shared.memory().enabled() && !isFreed();
  }

  private D route(ChainState<P, D> first, Providers<P> providers, Call call, long callSeed) {
    long startedAt = observed ? System.nanoTime() : 0;
    IntPredicate available = providers.available();
    boolean cached = true;
    ChainState<P, D> chainState = first;
    while (!chainState.isEnd()) {
      long seed = callSeed + chainState.group().salt();
      ChainState<P, D> next = find(chainState, call, available, seed);
      if (next == null || next.followsQuarantine()) {
        Miss miss = new Miss(chainState, call, available, seed);
        next = next == null ? miss.shareOrRun() : miss.run(next);
        cached &= !miss.ran;
      }
      chainState = requireNonNull(next);
    }
    return finish(chainState, providers, cached, startedAt);
  }

  /**
   * Decides a call if that takes no run and writes no log, and else returns null.
   *
   * @param seed as for {@link #route}, which has to get the same one after a null
   */
  public @Nullable D routeIfStored(
      Providers<P> providers, Call call, @Nullable BitSet among, long seed) {
    long startedAt = observed ? System.nanoTime() : 0;
    ChainState<P, D> chainState =
        stored(providers, call, among, seed, next -> !next.followsQuarantine());
    return chainState == null || chainState.candidates().count() == 0
        ? null
        : finish(chainState, providers, true, startedAt);
  }

  private D finish(
      ChainState<P, D> chainState, Providers<P> providers, boolean cached, long startedAt) {
    D decision = chainState.decision(providers, decisions);
    decisions.count(decision, cached);
    if (observed) {
      decisions.report(service, decision, cached, System.nanoTime() - startedAt);
    }
    return decision;
  }

  /**
   * Runs the leading {@code runtime=false} rules for each method, so that calls find them done.
   *
   * @param inForce whether that is still of use
   */
  public void runAhead(BooleanSupplier inForce) {
    IntPredicate unknown =
        unused -> {
          throw CallAhead.needsRealCall();
        };
    for (String method : stores() ? methods() : List.<String>of()) {
      Call call = new CallAhead(method);
      ChainState<P, D> chainState = start;
      while (chainState != null
          && inForce.getAsBoolean()
          && !chainState.isEnd()
          && chainState.group().runsAhead()) {
        ChainState<P, D> next = find(chainState, call, unknown, 0);
        chainState = next != null ? next : new Miss(chainState, call, unknown, 0).shareOrRun();
      }
    }
  }

  private List<String> methods() {
    Optional<String> listed =
        Stream.concat(
                Stream.of(candidates.consumer()), candidates.all().stream().map(Provider::url))
            .map(url -> url.parameter("methods"))
            .filter(Objects::nonNull)
            .findFirst();
    return Stream.of(listed.orElse("").split(",", -1))
        .map(String::strip)
        .distinct()
        .limit(MAX_METHODS_AHEAD)
        .toList();
  }

  /** A call at a group for which the cache has no final answer. */
  private final class Miss {
    private final ChainState<P, D> chainState;
    private final Call call;
    private final IntPredicate available;
    private final long seed;
    private @Nullable Object gap;
    boolean ran;

    Miss(ChainState<P, D> chainState, Call call, IntPredicate available, long seed) {
      this.chainState = chainState;
      this.call = call;
      this.available = available;
      this.seed = seed;
    }

    /**
     * As {@link #run}, unless another call's run stores the answer first. Conditions are quicker to
     * run than to wait for.
     */
    @Nullable ChainState<P, D> shareOrRun() {
      ReadTree<ChainState<P, D>> tree = chainState.tree();
      for (int waits = 0; chainState.group().listsCandidates() && stores(); waits++) {
        boolean worthWaiting = waits < MAX_WAITS && tree.isGrowing();
        if (waits == 0 && !worthWaiting) {
          break;
        }
        gap = null;
        ChainState<P, D> found =
            tree.walk(chainState.group().reader(), call, available, seed, place -> gap = place);
        if (found != null) {
          return found.followsQuarantine() ? run(found) : found;
        }
        if (gap == null || !worthWaiting) {
          break;
        }
        try (SharedRuns.Flight flight = chainState.sharedRuns().leadOrAwait(gap)) {
          if (flight != null) {
            return run(null);
          }
        }
      }
      return run(null);
    }

    /**
     * Runs the group's rules for the call, and returns the next state.
     *
     * @param setAside where the call goes if the rule is still in quarantine for its input
     * @return null if a {@link CallAhead} is not enough for the rule
     */
    @Nullable ChainState<P, D> run(@Nullable ChainState<P, D> setAside) {
      boolean storing = stores() && chainState.tree().wantsMore();
      List<ChainedRule> steps = chainState.group().steps();
      RuleEffect[] effects = new RuleEffect[steps.size()];
      Candidates left = chainState.candidates();
      Map<Object, Object> answers = Map.of();
      for (int i = 0; i < effects.length; i++) {
        ChainedRule chained = steps.get(i);
        left = i == 0 ? left : effects[i - 1].applyTo(left);
        if (chained.guarded() == null || left.count() == 0) {
          effects[i] = requireNonNullElse(chained.fixed(), NOBODY_LEFT);
          continue;
        }
        UncachedRun attempt =
            new UncachedRun(
                shared,
                chained.rule(),
                chained.guarded(),
                left,
                () -> new ReadRecorder(chainState.group().reader(), call, available, seed),
                storing);
        RuleEffect effect = attempt.run(setAside != null);
        if (effect == null) {
          return setAside;
        }
        if (!(call instanceof CallAhead)) {
          decisions.ran(chained.rule());
        }
        effects[i] = effect;
        answers = join(answers, attempt.repeatableAnswers());
      }
      ChainState<P, D> known = chainState.successor(Arrays.asList(effects));
      ChainState<P, D> next =
          storing
              ? store(chainState, known, effects, answers)
              : known != null ? known : chainState.after(List.of(effects));
      ran = next != setAside && chainState.group().runs();
      return next;
    }
  }

  /** Merges the recorded answers of two rules, in order. Null if either cannot be cached. */
  private static @Nullable Map<Object, Object> join(
      @Nullable Map<Object, Object> earlier, @Nullable Map<Object, Object> later) {
    if (earlier == null || later == null) {
      return null;
    }
    if (earlier.isEmpty()) {
      return later;
    }
    later.forEach(earlier::putIfAbsent);
    return earlier;
  }

  private ChainState<P, D> store(
      ChainState<P, D> chainState,
      @Nullable ChainState<P, D> known,
      RuleEffect[] effects,
      @Nullable Map<Object, Object> answers) {
    ChainState<P, D> next = known;
    long bytes = 0;
    if (next == null) {
      bytes = chainState.group().share(effects);
      next = chainState.adopt(chainState.after(List.of(effects)));
      bytes += next.bytes();
    }
    long added =
        answers == null ? -1 : chainState.tree().add(answers, next, next.followsQuarantine());
    if (added < 0) {
      chainState.tree().passOver();
    }
    bytes += Math.max(0, added);
    if (bytes > 0) {
      shared.memory().charge(this, bytes);
    }
    return next;
  }
}
