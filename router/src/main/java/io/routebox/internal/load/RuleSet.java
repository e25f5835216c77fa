package io.routebox.internal.load;

import io.routebox.AuditEvent;
import io.routebox.Review;
import io.routebox.document.Text;
import io.routebox.engine.Candidates;
import io.routebox.engine.Limit;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.Quarantine;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rules that one router holds, with the last good version of each keyed rule. Not thread-safe.
 */
public final class RuleSet {
  /** What the versions of one rule have in common. */
  private record Identity(String key, String kind, Scope scope) {
    static @Nullable Identity of(Rule rule) {
      // A document that cannot be read shows neither its kind nor its scope.
      return rule.key()
          .filter(key -> !rule.shadow())
          .map(
              key ->
                  rule.bundle().isPresent()
                      ? new Identity(rule.title().orElseThrow(), "bundle", Scope.EVERYONE)
                      : rule.isYaml()
                          ? new Identity(key, "yaml", Scope.EVERYONE)
                          : new Identity(key, "url", rule.scope()))
          .orElse(null);
    }
  }

  private final SharedParts shared;
  private final RuleLoader loader;
  private final ServiceUrl consumer;
  private List<LoadedRule> loaded = List.of();
  private List<ChainedRule> steps = List.of();
  private Set<Rule> standingIn = Set.of();
  private Map<Identity, List<Rule>> lastGood = Map.of();
  private final Map<String, Quarantine> quarantines = new HashMap<>();

  public RuleSet(SharedParts shared, RuleLoader loader, ServiceUrl consumer) {
    this.shared = shared;
    this.loader = loader;
    this.consumer = consumer;
  }

  /** Takes a new list of rules in place of the old one. */
  public List<Review> replace(Collection<Rule> rules, Approved approved, long nowMillis) {
    List<ChainedRule> next = new ArrayList<>();
    List<LoadedRule> arrived = load(rules, approved, nowMillis, next);
    Set<Identity> restored = new HashSet<>();
    List<LoadedRule> all = new ArrayList<>(arrived);
    all.addAll(restoreLastGood(arrived, approved, nowMillis, restored));

    standingIn =
        all.stream()
            .skip(arrived.size())
            .map(LoadedRule::rule)
            .collect(Collectors.toUnmodifiableSet());
    Set<LoadedRule> superseded = Collections.newSetFromMap(new IdentityHashMap<>());
    arrived.stream()
        .filter(rule -> restored.contains(Identity.of(rule.rule())))
        .forEach(superseded::add);
    List<LoadedRule> standing =
        all.stream().filter(rule -> !superseded.contains(rule) || rule.guarded() == null).toList();
    Warnings warnings = new Warnings(standing, shared.policy());
    for (LoadedRule rule : standing) {
      RuleEffect refusal =
          rule.guarded() != null
              ? null
              : superseded.contains(rule)
                  ? RuleEffect.superseded(rule.refusal())
                  : RuleEffect.failed(rule.refusal(), shared.onFailure(), false);
      next.add(new ChainedRule(rule.rule(), warnings.of(rule), refusal, rule.guarded()));
    }
    next.sort(Comparator.comparing(ChainedRule::rule, Rule.RUN_ORDER));
    report(steps, next);
    loaded.forEach(loader::release);
    loaded = all;
    quarantines.clear();
    for (LoadedRule rule : all) {
      if (rule.guarded() != null) {
        quarantines.put(quarantineKeyOf(rule.rule()), rule.guarded().quarantine());
      }
    }
    steps = List.copyOf(next);
    return arrived.stream()
        .map(rule -> warnings.review(rule, approved.allows(rule.rule(), consumer.service())))
        .toList();
  }

  /**
   * Loads the rules that can apply here. The others go to {@code skipped} without being compiled.
   */
  private List<LoadedRule> load(
      Collection<Rule> rules, Approved approved, long nowMillis, List<ChainedRule> skipped) {
    long maxRules = shared.sandbox().limit(Limit.RULES);
    Set<Rule> running =
        loaded.stream()
            .filter(rule -> rule.guarded() != null)
            .map(LoadedRule::rule)
            .collect(Collectors.toSet());
    List<LoadedRule> arrived = new ArrayList<>();
    // In a flood, the rules in force keep their places.
    for (Rule rule :
        rules.stream()
            .sorted(
                Comparator.comparing(Rule::shadow)
                    .thenComparing(rule -> !running.contains(rule))
                    .thenComparing(Rule.RUN_ORDER))
            .toList()) {
      Optional<String> reason = reasonToSkip(rule);
      if (reason.isPresent()) {
        skipped.add(ChainedRule.fixed(rule, rule.warnings(), RuleEffect.skipped(reason.get())));
      } else if (ChainedRule.hasEnded(rule, nowMillis)) {
        skipped.add(ChainedRule.ended(rule));
      } else {
        arrived.add(
            arrived.size() < maxRules
                ? loader.load(rule, consumer.service(), approved, quarantines)
                : LoadedRule.refused(rule, Limit.RULES.exceeded(maxRules)));
      }
    }
    arrived.sort(Comparator.comparing(LoadedRule::rule, Rule.RUN_ORDER));
    return arrived;
  }

  /** Why a rule cannot apply here, whatever the providers are. */
  private Optional<String> reasonToSkip(Rule rule) {
    if (!rule.enabled()) {
      return Optional.of("the rule is disabled");
    }
    boolean providersCannotTell =
        rule.scope() instanceof Scope.Service
            || (rule.scope() instanceof Scope.Selector selector
                && !selector.mayInclude(consumer.service()));
    return rule.skipReason()
        .or(
            () ->
                providersCannotTell
                    ? rule.scope().excludes(consumer, List.of())
                    : Optional.empty());
  }

  /**
   * Loads the last good version of each refused update, and notes its identity in {@code restored}.
   */
  private List<LoadedRule> restoreLastGood(
      List<LoadedRule> arrived, Approved approved, long nowMillis, Set<Identity> restored) {
    Map<Identity, List<LoadedRule>> versions = new HashMap<>();
    for (LoadedRule rule : arrived) {
      Identity identity = Identity.of(rule.rule());
      if (identity != null) {
        versions.computeIfAbsent(identity, unused -> new ArrayList<>()).add(rule);
      }
    }
    Map<Identity, List<Rule>> good = new HashMap<>();
    List<LoadedRule> kept = new ArrayList<>();
    versions.forEach(
        (identity, version) -> {
          List<Rule> before = lastGood.get(identity);
          if (version.stream().allMatch(rule -> rule.guarded() != null)) {
            good.put(identity, version.stream().map(LoadedRule::rule).toList());
          } else if (before != null) {
            // It is remembered even while it is not approved, because that may pass.
            good.put(identity, before);
            if (before.stream()
                .allMatch(
                    rule ->
                        approved.allows(rule, consumer.service())
                            && !ChainedRule.hasEnded(rule, nowMillis))) {
              restored.add(identity);
              before.forEach(
                  rule -> kept.add(loader.load(rule, consumer.service(), approved, quarantines)));
            }
          }
        });
    lastGood = good;
    return kept;
  }

  private void report(List<ChainedRule> before, List<ChainedRule> after) {
    String service = consumer.service();
    Map<Rule, ChainedRule> old = new HashMap<>();
    before.forEach(chained -> old.put(chained.rule(), chained));
    for (ChainedRule chained : after) {
      Rule rule = chained.rule();
      ChainedRule previous = old.get(rule);
      RuleEffect fixed = chained.fixed();
      if (previous != null && Objects.equals(previous.fixed(), fixed)) {
        continue;
      }
      if (fixed == null) {
        shared
            .audit()
            .report(
                AuditEvent.Type.LOADED,
                rule,
                service,
                rule.type()
                    + ", priority "
                    + rule.priority()
                    + (rule.shadow() ? ", as a shadow" : ""));
        chained
            .warnings()
            .forEach(
                warning -> shared.audit().report(AuditEvent.Type.WARNING, rule, service, warning));
      } else if (fixed.error() != null) {
        shared
            .audit()
            .report(
                AuditEvent.Type.REFUSED,
                rule,
                service,
                fixed.error() + " (" + (rule.shadow() ? "it is a shadow" : fixed.reason()) + ")");
      }
    }
    after.stream()
        .filter(chained -> chained.guarded() != null)
        .forEach(chained -> old.remove(chained.rule()));
    old.values().stream()
        .filter(chained -> chained.guarded() != null)
        .forEach(
            chained ->
                shared
                    .audit()
                    .report(
                        AuditEvent.Type.REMOVED, chained.rule(), service, chained.rule().type()));
  }

  /** Those of the rules that some consumer which got them all would find past its limit. */
  public static Set<Rule> pastTheLimit(List<Rule> rules, long limit) {
    List<Rule> live =
        rules.stream()
            .filter(rule -> rule.enabled() && rule.skipReason().isEmpty())
            .sorted(Rule.RUN_ORDER)
            .toList();
    Set<Rule> past = Collections.newSetFromMap(new IdentityHashMap<>());
    if (live.size() > limit) {
      live.stream()
          .map(Rule::scope)
          .distinct()
          .forEach(
              scope ->
                  live.stream()
                      .filter(rule -> covers(rule.scope(), scope))
                      .skip(limit)
                      .forEach(past::add));
    }
    return past;
  }

  private static boolean covers(Scope wide, Scope narrow) {
    return wide.equals(narrow)
        || wide.equals(Scope.EVERYONE)
        || wide.equals(new Scope.Selector(List.of(), List.of()))
        || (narrow instanceof Scope.Service service
            && wide.equals(
                new Scope.Service(
                    Scope.Service.ANY_HOST, service.name(), service.group(), service.version())));
  }

  /** The rules in order, with each shadow as it would run. */
  public List<ChainedRule> steps() {
    return steps;
  }

  /** Readies the engines of the live scripts for calls. */
  public void warmUp() {
    loaded.stream()
        .filter(rule -> rule.guarded() != null && rule.rule().isScript() && !rule.rule().shadow())
        .forEach(rule -> loader.warmUp(rule.rule().type()));
  }

  /**
   * Whether a rule was refused for something that may pass, such as a worker that did not start.
   */
  public boolean worthRetrying() {
    return loaded.stream().anyMatch(LoadedRule::worthRetrying);
  }

  /** The last good versions that run in place of refused ones. */
  public Set<Rule> standingIn() {
    return standingIn;
  }

  /** What a shadow does must not set aside a live rule with the same text. */
  static String quarantineKeyOf(Rule rule) {
    return rule.hash() + (rule.shadow() ? " shadow" : "");
  }

  /** A chain's steps over a provider list, which decides whether an application's rules apply. */
  public static List<ChainedRule> stepsOver(
      List<ChainedRule> steps, ServiceUrl consumer, Candidates candidates) {
    return steps.stream()
        .map(
            chained ->
                (chained.rule().scope() instanceof Scope.Application
                            || chained.rule().scope() instanceof Scope.Selector)
                        && chained.rule().skipReason().isEmpty()
                    ? chained
                        .rule()
                        .scope()
                        .excludes(consumer, candidates.all())
                        .or(() -> wrongEnd(chained.rule(), consumer, candidates))
                        .map(
                            reason ->
                                ChainedRule.fixed(
                                    chained.rule(), chained.warnings(), RuleEffect.skipped(reason)))
                        .orElse(chained)
                    : chained)
        .toList();
  }

  /**
   * Dubbo finds a YAML script by the providers' application, and a YAML condition by the consumer's
   * own.
   */
  private static Optional<String> wrongEnd(Rule rule, ServiceUrl consumer, Candidates candidates) {
    if (!rule.isYaml() || !(rule.scope() instanceof Scope.Application application)) {
      return Optional.empty();
    }
    String name = Text.shorten(application.name(), 200);
    if (!rule.isScript()) {
      return application.name().equals(consumer.parameter("application"))
          ? Optional.empty()
          : Optional.of(
              "a YAML condition is found by the consumer's application, and "
                  + name
                  + " is the providers'");
    }
    return application
        .excludes(consumer.without("application"::equals), candidates.all())
        .map(
            unused ->
                "a YAML script is found by the providers' application, and "
                    + name
                    + " is the consumer's own");
  }

  public void close() {
    loaded.forEach(loader::release);
    loaded = List.of();
  }
}
