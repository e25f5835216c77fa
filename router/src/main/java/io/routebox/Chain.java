package io.routebox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.Provider;
import io.routebox.engine.Read;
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
final class Chain<P> extends CacheMemory.Account {
  private static final long MIN_SHARE_BYTES = 4 << 20;
  private static final long SHARE_BYTES_PER_PROVIDER = 2048;
  private static final int MAX_METHODS_AHEAD = 256;
  private static final Effect NOBODY_LEFT = Effect.skipped("no provider is left");

  private final Services services;
  private final CallReader reader;
  private final List<Leg> legs;
  private final List<P> providers;
  private final Candidates candidates;
  private final IntPredicate available;
  private final String service;
  private final boolean observed;
  private final Map<BitSet, Stage<P>> partialStarts = new ConcurrentHashMap<>();
  private volatile Stage<P> start;

  Chain(
      Services services,
      List<Step> steps,
      List<P> providers,
      Candidates candidates,
      Predicate<? super P> isAvailable) {
    this.services = services;
    this.reader = services.reader();
    this.legs = Leg.split(steps);
    this.providers = providers;
    this.candidates = candidates;
    this.available = index -> isAvailable.test(providers.get(index));
    this.service = candidates.consumer().service();
    this.observed = services.audit().wantsDecisions();
    this.start = new Stage<>(legs, providers, candidates);
  }

  @Override
  long share() {
    return Math.max(MIN_SHARE_BYTES, SHARE_BYTES_PER_PROVIDER * providers.size());
  }

  @Override
  void forget() {
    start = new Stage<>(legs, providers, candidates);
    partialStarts.clear();
  }

  Decision<P> route(Call call) {
    return route(start, call);
  }

  Decision<P> route(Call call, BitSet among) {
    Stage<P> first = partialStarts.get(among);
    if (first == null) {
      first = new Stage<>(legs, providers, candidates.narrow(among));
      if (services.memory().enabled()) {
        partialStarts.put((BitSet) among.clone(), first);
        services.memory().charge(this, first.bytes() + among.size() / 8);
      }
    }
    return route(first, call);
  }

  private Decision<P> route(Stage<P> first, Call call) {
    long startedAt = observed ? System.nanoTime() : 0;
    boolean cached = true;
    Stage<P> stage = first;
    Decision<P> decision;
    while ((decision = stage.decision()) == null) {
      Stage<P> next = stage.tree().find(reader, call, available);
      if (next == null || next.followsQuarantine()) {
        Stage<P> stored = next;
        next = advance(stage, call, stored);
        cached &= next == stored || !stage.leg().runs();
      }
      stage = requireNonNull(next);
    }
    if (observed) {
      services.audit().decided(service, decision, cached, System.nanoTime() - startedAt);
    }
    return decision;
  }

  /**
   * Runs the leading {@code runtime=false} rules for each method, so that calls find them done.
   *
   * @param inForce whether that is still of use
   */
  void runAhead(BooleanSupplier inForce) {
    if (!services.memory().enabled()) {
      return;
    }
    for (String method : methods()) {
      Call call = new CallAhead(method);
      Stage<P> stage = start;
      while (stage != null
          && inForce.getAsBoolean()
          && stage.decision() == null
          && stage.leg().runsAhead()) {
        Stage<P> next =
            stage
                .tree()
                .find(
                    reader,
                    call,
                    unused -> {
                      throw CallAhead.needsRealCall();
                    });
        stage = next != null ? next : advance(stage, call, null);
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
   * Takes a call past one leg for which the cache has no final answer.
   *
   * @param setAside where the call goes if the rule is still in quarantine for its input
   * @return null if a {@link CallAhead} is not enough for the rule
   */
  private @Nullable Stage<P> advance(Stage<P> stage, Call call, @Nullable Stage<P> setAside) {
    List<Step> steps = stage.leg().steps();
    Effect[] effects = new Effect[steps.size()];
    Candidates left = stage.candidates();
    Map<Read, Object> answers = Map.of();
    for (int i = 0; i < effects.length; i++) {
      Step step = steps.get(i);
      left = i == 0 ? left : effects[i - 1].applyTo(left);
      if (step.program() == null || left.count() == 0) {
        effects[i] = requireNonNullElse(step.fixed(), NOBODY_LEFT);
        continue;
      }
      Attempt attempt =
          new Attempt(
              services,
              step.rule(),
              step.program(),
              left,
              () -> new Recording(reader, call, available));
      Effect effect = attempt.run(setAside != null);
      if (effect == null) {
        return setAside;
      }
      effects[i] = effect;
      answers = join(answers, attempt.repeatableAnswers());
    }
    return store(stage, effects, answers);
  }

  /**
   * The answers of two rules in the order of their first asking, unless either has none to store.
   */
  private static @Nullable Map<Read, Object> join(
      @Nullable Map<Read, Object> earlier, @Nullable Map<Read, Object> later) {
    if (earlier == null || later == null) {
      return null;
    }
    if (earlier.isEmpty()) {
      return later;
    }
    later.forEach(earlier::putIfAbsent);
    return earlier;
  }

  private Stage<P> store(Stage<P> stage, Effect[] effects, @Nullable Map<Read, Object> answers) {
    CacheMemory memory = services.memory();
    Stage<P> next = stage.successor(Arrays.asList(effects));
    if (!memory.enabled() || !stage.tree().wantsMore()) {
      return next != null ? next : stage.after(List.of(effects));
    }
    long bytes = 0;
    if (next == null) {
      bytes = stage.leg().share(effects);
      next = stage.adopt(stage.after(List.of(effects)));
      bytes += next.bytes();
    }
    if (answers != null) {
      bytes += stage.tree().add(answers, next, next.followsQuarantine());
    }
    if (bytes > 0) {
      memory.charge(this, bytes);
    }
    return next;
  }
}
