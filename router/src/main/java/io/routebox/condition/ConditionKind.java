package io.routebox.condition;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleKind;
import io.routebox.engine.Sandbox;
import io.routebox.policy.Policy;
import java.util.List;

/** The kind of rule whose scheme is {@code condition}. */
public final class ConditionKind implements RuleKind {
  /** Creates the kind, as {@link java.util.ServiceLoader} does. */
  public ConditionKind() {}

  @Override
  public String scheme() {
    return "condition";
  }

  @Override
  public CompiledRule compile(String text, Sandbox sandbox) {
    return new ConditionParser(text).parse();
  }

  /** The keys of a condition that a policy hides. None for any other kind of rule. */
  public static List<String> hiddenKeys(CompiledRule rule, Policy policy) {
    return rule instanceof Condition condition
        ? condition.keys().filter(key -> key.isHiddenBy(policy)).map(Key::name).distinct().toList()
        : List.of();
  }

  /** Whether a rule is a condition that blocks every consumer but those that it lists. */
  public static boolean isAllowlist(CompiledRule rule) {
    return rule instanceof Condition condition && condition.isAllowlist();
  }
}
