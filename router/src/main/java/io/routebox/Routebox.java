package io.routebox;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleKind;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.audit.Audit;
import io.routebox.internal.decide.CacheMemory;
import io.routebox.internal.decide.CallCapture;
import io.routebox.internal.decide.CallReader;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.internal.load.ApprovalsFile;
import io.routebox.internal.load.Approved;
import io.routebox.internal.load.CompiledRules;
import io.routebox.internal.load.Compilers;
import io.routebox.internal.load.HiddenReads;
import io.routebox.internal.load.LoadedRule;
import io.routebox.internal.load.RuleLoader;
import io.routebox.internal.load.RuleSet;
import io.routebox.internal.load.Warnings;
import io.routebox.internal.watch.ShadowRunner;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs routing rules under one policy. Thread-safe; make one for the application, and close it when
 * the application stops.
 *
 * <pre>{@code
 * try (Routebox routebox = Routebox.create()) {
 *   Router<Server> router = routebox.router("consumer://10.0.0.9/com.foo.BarService", Server::url);
 *   router.setProviders(servers);
 *   router.setRules(List.of(Rule.condition("method = find* => zone = east")));
 *   List<Server> chosen = router.route(Call.of("findOrder", 42)).selected();
 * }
 * }</pre>
 */
public final class Routebox implements AutoCloseable {
  private final SharedParts shared;
  private final CompiledRules compiledRules;
  private final RuleLoader loader;
  private final Routers routers;
  private final ShadowRunner shadows = new ShadowRunner();
  private final List<DecisionListener> decisionListeners;

  private Routebox(Builder builder) {
    Policy policy = builder.policy != null ? builder.policy : Policy.defaults();
    decisionListeners = List.copyOf(builder.decisionListeners);
    shared =
        new SharedParts(
            policy,
            policy.onFailure(),
            new PolicySandbox(policy),
            new CallReader(policy),
            new CacheMemory(builder.cacheBytes),
            new Audit(builder.auditListeners, builder.clock),
            new PlatformThreads(),
            builder.runAhead,
            builder.capture == null
                ? null
                : new CallCapture(builder.capture, new CallReader(policy)));
    compiledRules =
        new CompiledRules(
            new Compilers(
                shared,
                builder.kinds,
                builder.engines,
                requireNonNullElse(builder.isolation, policy.isolation()),
                builder.clock),
            shared,
            builder.clock);
    loader =
        new RuleLoader(
            new ApprovalsFile(policy.approvals().orElse(null), builder.clock), compiledRules);
    routers =
        new Routers(
            shared,
            loader.approvals(),
            Stream.of(builder.statusListeners, builder.auditListeners, builder.decisionListeners)
                .flatMap(List::stream)
                .filter(StatusListener.class::isInstance)
                .map(StatusListener.class::cast)
                .distinct()
                .toList());
  }

  /** A Routebox with the default policy and the engines on the class path. */
  public static Routebox create() {
    return builder().build();
  }

  /** Starts to set up a Routebox. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * A router for providers that are always available.
   *
   * @param consumer such as {@code consumer://10.0.0.9/com.foo.BarService?application=web}
   * @param urlOf gives a provider's URL, such as {@code dubbo://10.0.0.1:20880/com.foo.BarService}
   * @throws IllegalArgumentException if the consumer's URL is malformed
   */
  public <P> Router<P> router(String consumer, Function<? super P, String> urlOf) {
    return router(
        ServiceUrl.parse(consumer),
        provider -> ServiceUrl.parse(urlOf.apply(provider)),
        provider -> true);
  }

  /**
   * A router.
   *
   * @param isAvailable asked during calls, from any thread, by the rules that want to know
   */
  public <P> Router<P> router(
      ServiceUrl consumer,
      Function<? super P, ServiceUrl> urlOf,
      Predicate<? super P> isAvailable) {
    Router<P> router =
        new Router<>(
            shared, loader, routers, shadows, decisionListeners, consumer, urlOf, isAvailable);
    routers.add(router);
    return router;
  }

  /** The status of each router that is open, by service. */
  public List<RouterStatus> status() {
    return consumerStatus().services();
  }

  /** The status of each router that is open, with that of their sources. */
  public ConsumerStatus consumerStatus() {
    return routers.status();
  }

  /** Checks rules against the policy without running any, and returns their reviews in order. */
  public List<Review> review(List<Rule> rules) {
    Approved approvals = loader.approvals().read();
    Predicate<Rule> approved =
        rule -> servicesOf(rule).allMatch(service -> approvals.allows(rule, service));
    List<LoadedRule> loaded = new ArrayList<>();
    for (Rule rule : rules) {

      LoadedRule one = rule.skipReason().isPresent() ? LoadedRule.skipped(rule) : loader.load(rule);
      loader.release(one);
      loaded.add(one);
    }
    Warnings warnings = new Warnings(loaded, shared.policy());
    long most = shared.policy().limit(Limit.RULES);
    Set<Rule> tooMany = RuleSet.pastTheLimit(rules, most);
    return loaded.stream()
        .map(
            one -> {
              List<String> remarks = new ArrayList<>(warnings.of(one));
              if (!one.rule().force() && one.analysis().maySelectNobody()) {
                remarks.add(Warnings.NO_FORCE);
              }
              List<RuleError> violations = new ArrayList<>(one.analysis().violations());
              if (tooMany.contains(one.rule())) {
                violations.add(Limit.RULES.exceeded(most).error());
              }
              if (!approved.test(one.rule())) {
                violations.add(loader.approvals().refusal(one.rule(), approvals));
              }
              Analysis found =
                  one.rule().isScript() && one.guarded() != null
                      ? HiddenReads.widen(one.analysis(), one.rule().text())
                      : one.analysis();
              return Warnings.review(
                  one.rule(), found, remarks, violations, approved.test(one.rule()));
            })
        .toList();
  }

  /** The services that a rule names in full, or else an empty name for some service. */
  private static Stream<String> servicesOf(Rule rule) {
    Stream<Scope> named =
        rule.scope() instanceof Scope.Selector selector && !selector.services().isEmpty()
            ? selector.services().stream().map(Scope.Service::parse)
            : Stream.of(rule.scope());
    return named.map(
        scope ->
            scope instanceof Scope.Service service && !service.name().contains("*")
                ? service.name()
                : "");
  }

  /**
   * What a script's text shows of the keys under which its decisions are stored. Empty for any
   * other rule, and for one that is refused.
   */
  public List<CacheKey> cacheKeys(Rule rule) {
    if (!rule.isScript() || rule.skipReason().isPresent()) {
      return List.of();
    }
    LoadedRule loaded = loader.load(rule);
    loader.release(loaded);
    return loaded.guarded() == null ? List.of() : loaded.guarded().compiled().cacheKeys();
  }

  /** About how many bytes the decision caches hold. */
  public long cachedBytes() {
    return shared.memory().heldBytes();
  }

  /** Releases every thread, engine and worker. A script that runs after this fails. */
  @Override
  public void close() {
    routers.close();
    shadows.close();
    Optional.ofNullable(shared.capture()).ifPresent(CallCapture::close);
    shared.sandbox().close();
    shared.threads().close();
    compiledRules.close();
    shared.memory().clear();
  }

  /** Sets up a {@link Routebox}. */
  public static final class Builder {
    private final List<ScriptEngine> engines = new ArrayList<>();
    private final List<RuleKind> kinds = new ArrayList<>();
    private final List<AuditListener> auditListeners = new ArrayList<>();
    private final List<DecisionListener> decisionListeners = new ArrayList<>();
    private final List<StatusListener> statusListeners = new ArrayList<>();
    private @Nullable Capture capture;
    private @Nullable Policy policy;
    private Policy.@Nullable Isolation isolation;
    private long cacheBytes = 32 << 20;
    private Executor runAhead = Runnable::run;
    private LongSupplier clock = System::nanoTime;

    private Builder() {}

    /** The policy, in place of the default one. */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /** Where scripts run, in place of what the policy says. */
    public Builder isolation(Policy.Isolation isolation) {
      this.isolation = isolation;
      return this;
    }

    /** Adds an engine, or replaces the one on the class path for its language. */
    public Builder engine(ScriptEngine engine) {
      engines.add(engine);
      return this;
    }

    /** Adds a kind of rule, or replaces the one on the class path for its scheme. */
    public Builder kind(RuleKind kind) {
      if (kind.scheme().equals("script") || kind.scheme().equals("route")) {
        throw new IllegalArgumentException("the scheme '" + kind.scheme() + "' is reserved");
      }
      kinds.add(kind);
      return this;
    }

    /** Adds a listener for what happens to rules. */
    public Builder onAudit(AuditListener listener) {
      auditListeners.add(listener);
      return this;
    }

    /** Adds a listener for every decision. */
    public Builder onDecision(DecisionListener listener) {
      decisionListeners.add(listener);
      return this;
    }

    /** Adds a listener for the status, such as the meters for each rule. */
    public Builder onStatus(StatusListener listener) {
      statusListeners.add(listener);
      return this;
    }

    /** Records a sample of the calls in a local file. */
    public Builder capture(Capture capture) {
      this.capture = capture;
      return this;
    }

    /**
     * The most that all decision caches hold together: 32 MB unless set. With 0, every call runs
     * its rules.
     */
    public Builder cacheBytes(long bytes) {
      if (bytes < 0) {
        throw new IllegalArgumentException("cacheBytes must be 0 or more, not " + bytes);
      }
      cacheBytes = bytes;
      return this;
    }

    /**
     * Where {@code runtime=false} rules run after a change of rules or providers. Unless set, the
     * thread that makes the change waits for them. A call that comes first runs them itself, so the
     * executor may reject or drop the work.
     */
    public Builder runAheadOn(Executor executor) {
      runAhead = executor;
      return this;
    }

    Builder clock(LongSupplier nanos) {
      clock = nanos;
      return this;
    }

    /**
     * Makes the Routebox. No engine boots and no thread starts until a router needs it.
     *
     * @throws IllegalStateException if the isolation that is asked for is not installed, or this
     *     machine cannot give it
     * @throws DocumentException if the policy's approvals file is malformed
     */
    public Routebox build() {
      return new Routebox(this);
    }
  }
}
