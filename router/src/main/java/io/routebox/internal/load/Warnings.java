package io.routebox.internal.load;

import io.routebox.Review;
import io.routebox.condition.ConditionKind;
import io.routebox.document.Text;
import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.engine.RuleError;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The warnings that come from a rule's settings and its neighbours, added to those of its text. */
public final class Warnings {

  static final String OVERLAP =
      "the service has another allowlist rule, and only consumers that are on both lists get through; merge them into one";
  public static final String NO_FORCE =
      "the rule can yield an empty result, but without force=true that voids the rule and blocks nothing";

  private final List<Rule> allowlists;

  private final Policy policy;

  public Warnings(Collection<LoadedRule> rules, Policy policy) {
    this.policy = policy;
    allowlists = rules.stream().filter(Warnings::isAllowlist).map(LoadedRule::rule).toList();
  }

  private static boolean isAllowlist(LoadedRule loaded) {
    GuardedRule guarded = loaded.guarded();
    return guarded != null
        && loaded.rule().enabled()
        && !loaded.rule().shadow()
        && ConditionKind.isAllowlist(guarded.compiled());
  }

  public List<String> of(LoadedRule loaded) {
    Rule rule = loaded.rule();
    List<String> warnings = new ArrayList<>(rule.warnings());
    warnings.addAll(loaded.analysis().warnings());
    if (!rule.runtime()
        && loaded.analysis().callData().stream().anyMatch(data -> data != CallData.METHOD)) {
      warnings.add(ChainedRule.NEEDS_RUNTIME);
    }
    if (ChainedRule.hasEnded(rule, System.currentTimeMillis())) {
      warnings.add("the rule ended at " + rule.until().orElseThrow() + ", so it has no effect");
    }
    GuardedRule guarded = loaded.guarded();
    if (guarded != null) {
      ConditionKind.hiddenKeys(guarded.compiled(), policy)
          .forEach(
              key ->
                  warnings.add(
                      "the policy hides "
                          + Text.shorten(key, 60)
                          + ", so the rule always finds it absent"));
    }
    if (isAllowlist(loaded)
        && allowlists.stream()
            .anyMatch(
                other -> !other.hash().equals(rule.hash()) && meet(rule.scope(), other.scope()))) {
      warnings.add(OVERLAP);
    }
    return List.copyOf(warnings);
  }

  /** Whether two scopes overlap. */
  private static boolean meet(Scope one, Scope other) {
    if (one instanceof Scope.Service a && other instanceof Scope.Service b) {
      boolean hostsMeet =
          a.host().equals(b.host())
              || a.host().equals(Scope.Service.ANY_HOST)
              || b.host().equals(Scope.Service.ANY_HOST);
      return hostsMeet
          && a.name().equals(b.name())
          && a.group().equals(b.group())
          && a.version().equals(b.version());
    }
    if (one instanceof Scope.Selector a && other instanceof Scope.Selector b) {
      return meet(a.services(), b.services()) && meet(a.applications(), b.applications());
    }
    return one.getClass() != other.getClass() || one.equals(other);
  }

  private static boolean meet(List<String> some, List<String> others) {
    return some.isEmpty() || others.isEmpty() || !Collections.disjoint(some, others);
  }

  public Review review(LoadedRule loaded, boolean approved) {
    return review(loaded, of(loaded), loaded.analysis().violations(), approved);
  }

  public static Review review(
      LoadedRule loaded, List<String> warnings, List<RuleError> violations, boolean approved) {
    Analysis found = loaded.analysis();
    return new Review(
        loaded.rule(),
        new Analysis(
            found.members(),
            found.callData(),
            found.maySelectNobody(),
            found.unknowns(),
            warnings,
            violations),
        approved);
  }
}
