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
import java.util.regex.Pattern;

/** The warnings that come from a rule's settings and its neighbours, added to those of its text. */
public final class Warnings {

  static final String OVERLAP =
      "the service has another allowlist rule, and only consumers that are on both lists get through; merge them into one";
  public static final String NO_FORCE =
      "the rule can yield an empty result, but without force=true that voids the rule and blocks nothing";

  static final String SHARE_THAT_IS_UP =
      "the rule seems to work out the share of providers that are available, but Dubbo takes those that it cannot reach out of invokers first; compare with routing.registered()";

  /** A product or a quotient with a count in it. */
  private static final Pattern RATIO =
      Pattern.compile(
          "(size|length|count|\\})(\\(\\)|\\.to_f)?\\h*+([*/]\\h*+[\\w(]|\\.(intdiv|fdiv)|>>)|[\\w)]\\h*+[*/]\\h*+[\\w.]+\\.(size|length|count)|\\w\\h*+\\*\\h*+[\\d.]++\\h*+[<>]|[<>]=?\\h*+\\w++\\h*+[*/]\\h*+\\d|\\w\\h*+/\\h*+\\w++\\h*+[<>]");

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
    if (loaded.guarded() != null) {
      warnings.addAll(Disguises.in(rule.text()));
    }
    if (loaded.analysis().callData().contains(CallData.AVAILABILITY)
        && !rule.text().contains("registered")
        && RATIO.matcher(rule.text()).find()) {
      warnings.add(SHARE_THAT_IS_UP);
    }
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
    return review(
        loaded.rule(), loaded.analysis(), of(loaded), loaded.analysis().violations(), approved);
  }

  public static Review review(
      Rule rule,
      Analysis found,
      List<String> warnings,
      List<RuleError> violations,
      boolean approved) {
    return new Review(
        rule,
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
