package io.routebox;

import io.routebox.engine.Candidates;
import io.routebox.engine.Limit;
import io.routebox.engine.ServiceUrl;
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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rules that one router holds, with the last good version of each keyed rule. Not thread-safe.
 */
final class RuleSet {
  /** What the versions of one rule have in common. */
  private record Identity(String key, String kind, Scope scope) {
    static @Nullable Identity of(Rule rule) {
      // A document that cannot be read shows neither its kind nor its scope.
      return rule.key()
          .map(
              key ->
                  rule.isYaml()
                      ? new Identity(key, "yaml", Scope.EVERYONE)
                      : new Identity(key, "url", rule.scope()))
          .orElse(null);
    }
  }

  private final Services services;
  private final Loader loader;
  private final ServiceUrl consumer;
  private List<Loaded> loaded = List.of();
  private List<Step> steps = List.of();
  private Map<Identity, List<Rule>> lastGood = Map.of();
  private final Map<String, Quarantine> quarantines = new HashMap<>();

  RuleSet(Services services, Loader loader, ServiceUrl consumer) {
    this.services = services;
    this.loader = loader;
    this.consumer = consumer;
  }

  /** Takes a new list of rules in place of the old one. */
  List<Review> replace(Collection<Rule> rules) {
    Predicate<Rule> approved = loader.approved();
    List<Step> next = new ArrayList<>();
    List<Loaded> arrived = load(rules, approved, next);
    Set<Identity> restored = new HashSet<>();
    List<Loaded> all = new ArrayList<>(arrived);
    all.addAll(restoreLastGood(arrived, approved, restored));

    Set<Loaded> superseded = Collections.newSetFromMap(new IdentityHashMap<>());
    arrived.stream()
        .filter(rule -> restored.contains(Identity.of(rule.rule())))
        .forEach(superseded::add);
    List<Loaded> standing =
        all.stream().filter(rule -> !superseded.contains(rule) || rule.program() == null).toList();
    Warnings warnings = new Warnings(standing);
    for (Loaded rule : standing) {
      Effect refusal =
          rule.program() != null
              ? null
              : superseded.contains(rule)
                  ? Effect.superseded(rule.refusal())
                  : Effect.failed(rule.refusal(), services.onFailure(), false);
      next.add(new Step(rule.rule(), warnings.of(rule), refusal, rule.program()));
    }
    next.sort(Comparator.comparing(Step::rule, Rule.RUN_ORDER));
    report(steps, next);
    loaded.forEach(loader::release);
    loaded = all;
    quarantines.clear();
    for (Loaded rule : all) {
      if (rule.program() != null) {
        quarantines.put(rule.rule().hash(), rule.program().quarantine());
      }
    }
    steps = List.copyOf(next);
    return arrived.stream().map(rule -> warnings.review(rule, approved.test(rule.rule()))).toList();
  }

  /**
   * Loads the rules that can apply here. The others go to {@code skipped} without being compiled.
   */
  private List<Loaded> load(Collection<Rule> rules, Predicate<Rule> approved, List<Step> skipped) {
    long maxRules = services.sandbox().limit(Limit.RULES);
    Set<Rule> running =
        loaded.stream()
            .filter(rule -> rule.program() != null)
            .map(Loaded::rule)
            .collect(Collectors.toSet());
    List<Loaded> arrived = new ArrayList<>();
    // In a flood, the rules in force keep their places.
    for (Rule rule :
        rules.stream()
            .sorted(
                Comparator.comparing((Rule rule) -> !running.contains(rule))
                    .thenComparing(Rule.RUN_ORDER))
            .toList()) {
      Optional<String> reason =
          !rule.enabled()
              ? Optional.of("the rule is disabled")
              : rule.scope() instanceof Scope.Service service && rule.skipReason().isEmpty()
                  ? service.excludes(consumer, List.of())
                  : rule.skipReason();
      if (reason.isPresent()) {
        skipped.add(Step.fixed(rule, rule.warnings(), Effect.skipped(reason.get())));
      } else {
        arrived.add(
            arrived.size() < maxRules
                ? loader.load(rule, approved, quarantines)
                : Loaded.refused(rule, Limit.RULES.exceeded(maxRules)));
      }
    }
    arrived.sort(Comparator.comparing(Loaded::rule, Rule.RUN_ORDER));
    return arrived;
  }

  /**
   * Loads the last good version of each refused update, and notes its identity in {@code restored}.
   */
  private List<Loaded> restoreLastGood(
      List<Loaded> arrived, Predicate<Rule> approved, Set<Identity> restored) {
    Map<Identity, List<Loaded>> versions = new HashMap<>();
    for (Loaded rule : arrived) {
      Identity identity = Identity.of(rule.rule());
      if (identity != null) {
        versions.computeIfAbsent(identity, unused -> new ArrayList<>()).add(rule);
      }
    }
    Map<Identity, List<Rule>> good = new HashMap<>();
    List<Loaded> kept = new ArrayList<>();
    versions.forEach(
        (identity, version) -> {
          List<Rule> before = lastGood.get(identity);
          if (version.stream().allMatch(rule -> rule.program() != null)) {
            good.put(identity, version.stream().map(Loaded::rule).toList());
          } else if (before != null && before.stream().allMatch(approved)) {
            good.put(identity, before);
            restored.add(identity);
            before.forEach(rule -> kept.add(loader.load(rule, approved, quarantines)));
          }
        });
    lastGood = good;
    return kept;
  }

  private void report(List<Step> before, List<Step> after) {
    String service = consumer.service();
    Map<Rule, Step> old = new HashMap<>();
    before.forEach(step -> old.put(step.rule(), step));
    for (Step step : after) {
      Rule rule = step.rule();
      Step previous = old.get(rule);
      Effect fixed = step.fixed();
      if (previous != null && Objects.equals(previous.fixed(), fixed)) {
        continue;
      }
      if (fixed == null) {
        services
            .audit()
            .report(
                AuditEvent.Type.LOADED,
                rule,
                service,
                rule.type() + ", priority " + rule.priority());
        step.warnings()
            .forEach(
                warning ->
                    services.audit().report(AuditEvent.Type.WARNING, rule, service, warning));
      } else if (fixed.error() != null) {
        services
            .audit()
            .report(
                AuditEvent.Type.REFUSED,
                rule,
                service,
                fixed.error() + " (" + fixed.reason() + ")");
      }
    }
    after.stream().filter(step -> step.program() != null).forEach(step -> old.remove(step.rule()));
    old.values().stream()
        .filter(step -> step.program() != null)
        .forEach(
            step ->
                services
                    .audit()
                    .report(AuditEvent.Type.REMOVED, step.rule(), service, step.rule().type()));
  }

  List<Step> steps() {
    return steps;
  }

  /** A chain's steps over a provider list, which decides whether an application's rules apply. */
  static List<Step> stepsOver(List<Step> steps, ServiceUrl consumer, Candidates candidates) {
    return steps.stream()
        .map(
            step ->
                step.rule().scope() instanceof Scope.Application application
                        && step.rule().skipReason().isEmpty()
                    ? application
                        .excludes(consumer, candidates.all())
                        .map(
                            reason ->
                                Step.fixed(step.rule(), step.warnings(), Effect.skipped(reason)))
                        .orElse(step)
                    : step)
        .toList();
  }

  void close() {
    loaded.forEach(loader::release);
    loaded = List.of();
  }
}
