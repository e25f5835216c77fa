package io.routebox;

import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.watch.Shadow;
import io.routebox.rule.Rule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A router's rules as calls meet them. Immutable.
 *
 * @param loaded the rules in order, with each shadow as it would run
 * @param steps the same, with each shadow as a step that has no effect
 * @param standingIn the last good versions that run in place of refused ones
 */
record RulesInForce(
    List<ChainedRule> loaded, List<ChainedRule> steps, List<Shadow> shadows, Set<Rule> standingIn) {
  static final RulesInForce NONE = new RulesInForce(List.of(), List.of(), List.of(), Set.of());

  private static final RuleEffect NO_EFFECT =
      RuleEffect.skipped("the rule is a shadow, and has no effect");

  /**
   * The rules that follow these, which are the same object if nothing has changed. Shadows that
   * stay keep their counts.
   */
  RulesInForce followedBy(List<ChainedRule> next, Set<Rule> nextStandingIn) {
    if (next.size() == loaded.size()
        && nextStandingIn.equals(standingIn)
        && IntStream.range(0, next.size()).allMatch(i -> next.get(i).actsAs(loaded.get(i)))) {
      return this;
    }
    Map<Rule, Shadow.Counts> counts = new HashMap<>();
    shadows.forEach(shadow -> counts.put(shadow.step().rule(), shadow.counts()));
    List<ChainedRule> live =
        next.stream()
            .map(
                step ->
                    isShadow(step)
                        ? ChainedRule.fixed(step.rule(), step.warnings(), NO_EFFECT)
                        : step)
            .toList();
    return new RulesInForce(
        next,
        live,
        next.stream()
            .filter(RulesInForce::isShadow)
            .map(
                step ->
                    new Shadow(step, live, counts.getOrDefault(step.rule(), new Shadow.Counts())))
            .toList(),
        nextStandingIn);
  }

  private static boolean isShadow(ChainedRule step) {
    return step.rule().shadow() && (step.fixed() == null || step.fixed().error() != null);
  }
}
