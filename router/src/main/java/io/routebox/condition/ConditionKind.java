package io.routebox.condition;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleKind;
import io.routebox.engine.Sandbox;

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

  /** Whether a rule is a condition that blocks every consumer but those that it lists. */
  public static boolean isAllowlist(CompiledRule rule) {
    return rule instanceof Condition condition && condition.isAllowlist();
  }
}
