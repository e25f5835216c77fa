package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.engine.Candidates;
import io.routebox.engine.Provider;
import io.routebox.rule.Rule;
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

/** One set of rules over one provider list, with the decisions made so far. Thread-safe. */
public final class Chain<P, D> extends CacheMemory.Account {
  /** Makes the API's decisions from the ends of a chain, and reports them. */
  public interface Decisions<P, D> {
    D at(Waypoint<P, D> end);

    void count(D decision, boolean cached);

    void ran(Rule rule);

    /** Whether anyone wants the reports. */
    boolean observed();

    void report(String service, D decision, boolean cached, long nanos);
  }

  private static final long MIN_SHARE_BYTES = 4 << 20;
  private static final long SHARE_BYTES_PER_PROVIDER = 2048;
  private static final int MAX_METHODS_AHEAD = 256;
  private static final RuleEffect NOBODY_LEFT = RuleEffect.skipped("no provider is left");

  private final SharedParts shared;
  private final CallReader reader;
  private final List<RuleGroup> groups;
  private final List<P> providers;
  private final Candidates candidates;
  private final IntPredicate available;
  private final String service;
  private final Decisions<P, D> decisions;
  private final boolean observed;
  private final Map<BitSet, Waypoint<P, D>> partialStarts = new ConcurrentHashMap<>();
  private volatile Waypoint<P, D> start;

  public Chain(
      SharedParts shared,
      List<ChainedRule> steps,
      List<P> providers,
      Candidates candidates,
      Predicate<? super P> isAvailable,
      Decisions<P, D> decisions) {
    this.decisions = decisions;
    this.shared = shared;
    this.reader = shared.reader();
    this.groups = RuleGroup.split(steps);
    this.providers = providers;
    this.candidates = candidates;
    this.available = index -> isAvailable.test(providers.get(index));
    this.service = candidates.consumer().service();
    this.observed = decisions.observed();
    this.start = new Waypoint<>(decisions, groups, providers, candidates);
  }

  @Override
  long share() {
    return Math.max(MIN_SHARE_BYTES, SHARE_BYTES_PER_PROVIDER * providers.size());
  }

  @Override
  void forget() {
    start = new Waypoint<>(decisions, groups, providers, candidates);
    partialStarts.clear();
  }

  /**
   * Decides a call.
   *
   * @param among the providers to start from, unless all are
   * @param seed what the rules' random numbers follow from. A run gets those that found no result,
   *     or stored results would be favoured.
   */
  public D route(Call call, @Nullable BitSet among, long seed) {
    return route(among == null ? start : startAmong(among), call, seed);
  }

  /** The decision for a call, if no rule has to run for it. */
  public @Nullable D stored(Call call, @Nullable BitSet among, long seed) {
    Waypoint<P, D> waypoint = among == null ? start : partialStarts.get(among);
    while (waypoint != null && waypoint.decision() == null) {
      waypoint = waypoint.tree().find(reader, call, available, seed + waypoint.group().salt());
    }
    return waypoint == null ? null : waypoint.decision();
  }

  private Waypoint<P, D> startAmong(BitSet among) {
    Waypoint<P, D> first = partialStarts.get(among);
    if (first == null) {
      first = new Waypoint<>(decisions, groups, providers, candidates.narrow(among));
      if (shared.memory().enabled()) {
        partialStarts.put((BitSet) among.clone(), first);
        shared.memory().charge(this, first.bytes() + among.size() / 8);
      }
    }
    return first;
  }

  private D route(Waypoint<P, D> first, Call call, long callSeed) {
    long startedAt = observed ? System.nanoTime() : 0;
    boolean cached = true;
    Waypoint<P, D> waypoint = first;
    D decision;
    while ((decision = waypoint.decision()) == null) {
      long seed = callSeed + waypoint.group().salt();
      Waypoint<P, D> next = waypoint.tree().find(reader, call, available, seed);
      if (next == null || next.followsQuarantine()) {
        Waypoint<P, D> stored = next;
        next = advance(waypoint, call, seed, stored);
        cached &= next == stored || !waypoint.group().runs();
      }
      waypoint = requireNonNull(next);
    }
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
    if (!shared.memory().enabled()) {
      return;
    }
    for (String method : methods()) {
      Call call = new CallAhead(method);
      Waypoint<P, D> waypoint = start;
      while (waypoint != null
          && inForce.getAsBoolean()
          && waypoint.decision() == null
          && waypoint.group().runsAhead()) {
        Waypoint<P, D> next =
            waypoint
                .tree()
                .find(
                    reader,
                    call,
                    unused -> {
                      throw CallAhead.needsRealCall();
                    },
                    0);
        waypoint = next != null ? next : advance(waypoint, call, 0, null);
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

  /**
   * Takes a call past one group for which the cache has no final answer.
   *
   * @param setAside where the call goes if the rule is still in quarantine for its input
   * @return null if a {@link CallAhead} is not enough for the rule
   */
  private @Nullable Waypoint<P, D> advance(
      Waypoint<P, D> waypoint, Call call, long seed, @Nullable Waypoint<P, D> setAside) {
    boolean storing = shared.memory().enabled() && waypoint.tree().wantsMore();
    List<ChainedRule> steps = waypoint.group().steps();
    RuleEffect[] effects = new RuleEffect[steps.size()];
    Candidates left = waypoint.candidates();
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
              () -> new ReadRecorder(reader, call, available, seed),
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
    Waypoint<P, D> known = waypoint.successor(Arrays.asList(effects));
    return storing
        ? store(waypoint, known, effects, answers)
        : known != null ? known : waypoint.after(List.of(effects));
  }

  /**
   * The answers of two rules in the order of their first asking, unless either has none to store.
   */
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

  private Waypoint<P, D> store(
      Waypoint<P, D> waypoint,
      @Nullable Waypoint<P, D> known,
      RuleEffect[] effects,
      @Nullable Map<Object, Object> answers) {
    Waypoint<P, D> next = known;
    long bytes = 0;
    if (next == null) {
      bytes = waypoint.group().share(effects);
      next = waypoint.adopt(waypoint.after(List.of(effects)));
      bytes += next.bytes();
    }
    long added = answers == null ? 0 : waypoint.tree().add(answers, next, next.followsQuarantine());
    if (added == 0) {
      waypoint.tree().passOver();
    }
    bytes += added;
    if (bytes > 0) {
      shared.memory().charge(this, bytes);
    }
    return next;
  }
}
