package io.routebox;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Candidates;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.Chain;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.load.RuleSet;
import io.routebox.internal.watch.Shadow;
import io.routebox.internal.watch.ShadowRunner;
import io.routebox.internal.watch.Tally;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One set of rules over one provider list: the chain that decides calls, and one for each shadow.
 */
final class Chains<P> {
  private record Shaded<P>(Shadow shadow, Chain<P, Decision<P>> chain) {}

  private final ShadowRunner runner;
  private final List<ChainedRule> steps;
  private final Chain<P, Decision<P>> live;
  private final List<Shaded<P>> shadows = new ArrayList<>();
  private final int providers;

  Chains(
      SharedParts shared,
      ShadowRunner runner,
      List<ChainedRule> steps,
      List<Shadow> shadows,
      ServiceUrl consumer,
      List<P> providers,
      Candidates candidates,
      Predicate<? super P> isAvailable,
      DecisionReports<P> reports) {
    this.runner = runner;
    this.providers = providers.size();
    this.steps = RuleSet.stepsOver(steps, consumer, candidates);
    this.live = new Chain<>(shared, this.steps, providers, candidates, isAvailable, reports);
    for (Shadow shadow : shadows) {
      if (shadow.step().rule().scope().excludes(consumer, candidates.all()).isEmpty()) {
        SharedParts quiet = shared.quiet();
        this.shadows.add(
            new Shaded<>(
                shadow,
                new Chain<>(
                    quiet,
                    RuleSet.stepsOver(shadow.steps(), consumer, candidates),
                    providers,
                    candidates,
                    isAvailable,
                    new DecisionReports<>(List.of(), quiet.audit(), null, null))));
      }
    }
  }

  Chain<P, Decision<P>> live() {
    return live;
  }

  Stream<Chain<P, Decision<P>>> all() {
    return Stream.concat(Stream.of(live), shadows.stream().map(Shaded::chain));
  }

  Decision<P> route(Call call, @Nullable BitSet among) {
    long seed = ThreadLocalRandom.current().nextLong();
    Decision<P> decision = live.route(call, among, seed);
    for (int i = 0; i < shadows.size(); i++) {
      compare(shadows.get(i), call, among, seed, decision);
    }
    return decision;
  }

  /** A shadow gets the random numbers that the call had, so that chance alone changes nothing. */
  private void compare(
      Shaded<P> shaded, Call call, @Nullable BitSet among, long seed, Decision<P> real) {
    Decision<P> stored = shaded.chain().stored(call, among, seed);
    if (stored != null) {
      shaded.shadow().compare(real.end(), stored.end());
      return;
    }
    BitSet same = among == null ? null : (BitSet) among.clone();
    if (!runner.offer(
        call,
        copy ->
            shaded.shadow().compare(real.end(), shaded.chain().route(copy, same, seed).end()))) {
      shaded.shadow().skip();
    }
  }

  Map<Rule, Decision<P>> preview(Call call) {
    Map<Rule, Decision<P>> decisions = new LinkedHashMap<>();
    shadows.forEach(
        shaded ->
            decisions.put(
                shaded.shadow().step().rule(),
                shaded.chain().route(call, null, ThreadLocalRandom.current().nextLong())));
    return Collections.unmodifiableMap(decisions);
  }

  RouterStatus status(String service, Tally tally, Set<Rule> standingIn) {
    tally.settle();
    List<RuleStatus> rules = new ArrayList<>();
    for (ChainedRule step : steps) {
      Optional<Shadow> shadow =
          shadows.stream()
              .map(Shaded::shadow)
              .filter(one -> one.step().rule().equals(step.rule()))
              .findAny();
      rules.add(
          shadow.isPresent()
              ? statusOf(
                  shadow.get().step(), RuleStatus.State.SHADOW, shadow.get().counts().named())
              : statusOf(
                  step,
                  standingIn.contains(step.rule())
                      ? RuleStatus.State.STANDING_IN
                      : RuleStatus.State.IN_FORCE,
                  tally.countsOf(step.rule())));
    }
    long calls = tally.calls();
    return new RouterStatus(
        service,
        providers,
        calls,
        Math.max(0, calls - tally.misses()),
        rules,
        tally.lastEmptyCalls());
  }

  /** {@code usual} is the state of a rule that runs as it should. */
  private static RuleStatus statusOf(
      ChainedRule step, RuleStatus.State usual, Map<String, Long> counts) {
    Rule rule = step.rule();
    GuardedRule guarded = step.guarded();
    if (guarded == null) {
      RuleEffect effect = requireNonNull(step.fixed());
      return effect.error() == null
          ? new RuleStatus(rule, RuleStatus.State.NOT_FOR_THIS_CONSUMER, effect.reason(), counts)
          : new RuleStatus(
              rule,
              RuleStatus.State.REFUSED,
              effect.error()
                  + "; "
                  + (rule.shadow() ? "it is a shadow, and has no effect" : effect.reason()),
              counts);
    }
    RuleError setAside =
        guarded.slots().stopped() != null
            ? guarded.slots().stopped()
            : guarded.quarantine().active() ? guarded.quarantine().error() : null;
    if (setAside != null) {
      return new RuleStatus(
          rule,
          RuleStatus.State.QUARANTINED,
          setAside.message() + (rule.shadow() ? "; it is a shadow" : ""),
          counts);
    }
    return new RuleStatus(
        rule,
        usual,
        usual == RuleStatus.State.STANDING_IN ? "a later version was refused" : "",
        counts);
  }
}
