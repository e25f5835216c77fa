package io.routebox;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Candidates;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.CallCapture;
import io.routebox.internal.decide.CallCopy;
import io.routebox.internal.decide.Chain;
import io.routebox.internal.decide.ChainState;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.FixedCall;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.internal.decide.Providers;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.load.ApprovalsFile;
import io.routebox.internal.load.Approved;
import io.routebox.internal.load.RuleSet;
import io.routebox.internal.watch.RuleCounters;
import io.routebox.internal.watch.Shadow;
import io.routebox.internal.watch.ShadowRunner;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One set of rules over one list of provider URLs: the chain that decides calls, and one for each
 * shadow.
 */
final class Chains<P> {
  private record ShadowChain<P>(Shadow shadow, Chain<P, Decision<P>> chain) {}

  /** The chains that calls go through under some approvals, until the next rule ends. */
  private record Checked<P>(Approved under, long untilMillis, Chains<P> chains) {
    @SuppressWarnings("ReferenceEquality") // The approvals are one object until they change.
    boolean holds(Approved now) {
      return under == now
          && (untilMillis == Long.MAX_VALUE || System.currentTimeMillis() < untilMillis);
    }
  }

  private final SharedParts shared;
  private final ApprovalsFile approvals;
  private final ShadowRunner runner;
  private final RulesInForce rules;
  private final ServiceUrl consumer;
  private final Candidates candidates;
  private final DecisionReports<P> reports;
  private final List<ChainedRule> steps;
  private final @Nullable CallCapture capture;
  private final Chain<P, Decision<P>> live;
  private final List<ShadowChain<P>> shadows = new ArrayList<>();
  private volatile @Nullable Checked<P> checked;

  Chains(
      SharedParts shared,
      ApprovalsFile approvals,
      ShadowRunner runner,
      RulesInForce rules,
      ServiceUrl consumer,
      Candidates candidates,
      DecisionReports<P> reports) {
    this.shared = shared;
    this.approvals = approvals;
    this.runner = runner;
    this.rules = rules;
    this.consumer = consumer;
    this.candidates = candidates;
    this.reports = reports;
    this.capture =
        shared.capture() != null && shared.capture().wants(consumer.service())
            ? shared.capture()
            : null;
    this.steps = RuleSet.stepsOver(rules.steps(), consumer, candidates);
    this.live = new Chain<>(shared, steps, candidates, reports);
    for (Shadow shadow : rules.shadows()) {
      if (shadow.step().rule().scope().excludes(consumer, candidates.all()).isEmpty()) {
        SharedParts quiet = shared.quiet();
        shadows.add(
            new ShadowChain<>(
                shadow,
                new Chain<>(
                    quiet,
                    RuleSet.stepsOver(shadow.steps(), consumer, candidates),
                    candidates,
                    new DecisionReports<>(List.of(), quiet.audit(), null, null))));
      }
    }
    own().forEach(shared.memory()::open);
  }

  /**
   * These chains, less any rule that has ended or lost its approval since it was loaded. Each call
   * asks, so neither waits for a compile, an executor, a listener or a new snapshot.
   */
  Chains<P> stillValid() {
    Checked<P> last = checked;
    return last != null && last.holds(approvals.current()) ? last.chains() : check();
  }

  @SuppressWarnings("ReferenceEquality") // Rules that have not changed are the same object.
  private synchronized Chains<P> check() {
    Approved now = approvals.current();
    Checked<P> last = checked;
    if (last == null || !last.holds(now)) {
      long millis = System.currentTimeMillis();
      RulesInForce left =
          rules.followedBy(
              rules.loaded().stream()
                  .map(
                      step ->
                          ChainedRule.hasEnded(step.rule(), millis)
                              ? ChainedRule.ended(step.rule())
                              : unlessRevoked(step, now))
                  .toList(),
              rules.standingIn());
      last =
          new Checked<>(
              now,
              ChainedRule.nextEnd(rules.loaded(), millis),
              left == rules
                  ? this
                  : new Chains<>(shared, approvals, runner, left, consumer, candidates, reports));
      checked = last;
    }
    return last.chains();
  }

  private ChainedRule unlessRevoked(ChainedRule step, Approved now) {
    if (step.guarded() == null || now.allows(step.rule(), consumer.service())) {
      return step;
    }
    RuleError refusal = approvals.refusal(step.rule(), now);
    // The reload reports it too, unless the approval is back by then.
    shared
        .audit()
        .report(AuditEvent.Type.REFUSED, step.rule(), consumer.service(), refusal.toString());
    return ChainedRule.fixed(
        step.rule(), step.warnings(), RuleEffect.failed(refusal, shared.onFailure(), false));
  }

  boolean needsCalls() {
    return !steps.isEmpty() || capture != null;
  }

  Chain<P, Decision<P>> live() {
    return live;
  }

  /** Every chain that holds a cache for these rules. */
  Stream<Chain<P, Decision<P>>> all() {
    Checked<P> last = checked;
    return last == null || last.chains() == this
        ? own()
        : Stream.concat(own(), last.chains().own());
  }

  private Stream<Chain<P, Decision<P>>> own() {
    return Stream.concat(Stream.of(live), shadows.stream().map(ShadowChain::chain));
  }

  Decision<P> route(Providers<P> providers, Call call, @Nullable BitSet among) {
    long seed = FixedCall.seedOf(call);
    return watch(providers, call, among, seed, live.route(providers, call, among, seed));
  }

  CompletableFuture<Decision<P>> routeAsync(
      Providers<P> providers, Call call, @Nullable BitSet among, Executor misses) {
    long seed = FixedCall.seedOf(call);
    Decision<P> stored = live.routeIfStored(providers, call, among, seed);
    return stored != null
        ? CompletableFuture.completedFuture(watch(providers, call, among, seed, stored))
        : CompletableFuture.supplyAsync(
            () -> {
              Chains<P> now = stillValid();
              return now.watch(
                  providers, call, among, seed, now.live.route(providers, call, among, seed));
            },
            misses);
  }

  /** Shows a call to the capture and the shadows, and returns its decision. */
  private Decision<P> watch(
      Providers<P> providers, Call call, @Nullable BitSet among, long seed, Decision<P> decision) {
    if (capture != null) {
      capture.offer(consumer.service(), call);
    }
    for (int i = 0; i < shadows.size(); i++) {
      compare(shadows.get(i), providers, call, among, seed, decision.end());
    }
    return decision;
  }

  /** A shadow gets the random numbers that the call had, so that chance alone changes nothing. */
  private void compare(
      ShadowChain<P> shaded,
      Providers<P> providers,
      Call call,
      @Nullable BitSet among,
      long seed,
      ChainState<P, ?> real) {
    ChainState<P, ?> stored = shaded.chain().stored(providers, call, among, seed);
    if (stored != null) {
      shaded.shadow().compare(real, stored);
      return;
    }
    BitSet same = among == null ? null : (BitSet) among.clone();
    Consumer<CallCopy> later =
        copy -> {
          ChainState<P, ?> would = shaded.chain().route(providers, copy, same, seed).end();
          if (would.selectsAs(real) || isFaithful(copy, providers, same, seed, real)) {
            shaded.shadow().compare(real, would);
          } else {
            shaded.shadow().skip();
          }
        };
    if (!runner.offer(call, later)) {
      shaded.shadow().skip();
    }
  }

  /**
   * Whether the live rules would route the copy as they did the call, as far as the cache shows. If
   * not, the copy, the clock or a provider's availability has made the difference.
   */
  private boolean isFaithful(
      CallCopy copy,
      Providers<P> providers,
      @Nullable BitSet among,
      long seed,
      ChainState<P, ?> real) {
    ChainState<P, ?> again = live.stored(providers, copy, among, seed);
    return again == null ? !copy.isDoubtful() : again.selectsAs(real);
  }

  Map<Rule, Decision<P>> preview(Providers<P> providers, Call call, @Nullable BitSet among) {
    Map<Rule, Decision<P>> decisions = new LinkedHashMap<>();
    shadows.forEach(
        shaded ->
            decisions.put(
                shaded.shadow().step().rule(),
                shaded.chain().route(providers, call, among, FixedCall.seedOf(call))));
    return Collections.unmodifiableMap(decisions);
  }

  /** {@code latest} gives a rule as it was last delivered. */
  RouterStatus status(String service, RuleCounters counters, UnaryOperator<Rule> latest) {
    counters.settle();
    List<RuleStatus> statuses = new ArrayList<>();
    for (ChainedRule step : steps) {
      Optional<Shadow> shadow =
          shadows.stream()
              .map(ShadowChain::shadow)
              .filter(one -> one.step().rule().equals(step.rule()))
              .findAny();
      statuses.add(
          shadow.isPresent()
              ? statusOf(
                  shadow.get().step(), RuleStatus.State.SHADOW, shadow.get().counts().named())
              : statusOf(
                  step,
                  rules.standingIn().contains(step.rule())
                      ? RuleStatus.State.STANDING_IN
                      : RuleStatus.State.IN_FORCE,
                  counters.countsOf(step.rule())));
    }
    long calls = counters.calls();
    return new RouterStatus(
        service,
        candidates.all().size(),
        calls,
        Math.max(0, calls - counters.misses()),
        statuses.stream()
            .map(
                one ->
                    new RuleStatus(
                        latest.apply(one.rule()), one.state(), one.reason(), one.counts()))
            .toList(),
        counters.lastEmptyCalls());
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
