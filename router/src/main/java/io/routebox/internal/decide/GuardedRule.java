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
  /** The same rule, whose runs take no slot of this one's and count toward no quarantine of it. */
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
