package io.routebox.internal.decide;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.internal.guard.Quarantine;
import io.routebox.internal.guard.RunSlots;
import io.routebox.policy.PolicySandbox;

/**
 * A compiled rule as one router holds it. The slots are shared with all others that have the same
 * script. The quarantine is not: calls and providers that overwork a script are one service's.
 */
public record GuardedRule(
    CompiledRule compiled, Quarantine quarantine, RunSlots slots, PolicySandbox sandbox) {
  /**
   * A copy for shadows. Its runs use none of this one's slots, and do not count toward its
   * quarantine.
   */
  public GuardedRule apart() {
    return slots.stopped() != null
        ? this
        : new GuardedRule(
            compiled,
            new Quarantine(System::nanoTime),
            new RunSlots(sandbox.limit(Limit.CONCURRENT_RUNS)),
            sandbox);
  }
}
