package io.routebox;

import io.routebox.internal.audit.Audit;
import io.routebox.internal.decide.Chain;
import io.routebox.internal.decide.ChainState;
import io.routebox.internal.decide.Providers;
import io.routebox.internal.watch.RuleCounters;
import io.routebox.rule.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a router's decisions, counts them unless they are a shadow's, and tells the listeners of
 * each.
 */
record DecisionReports<P>(
    List<DecisionListener> listeners,
    Audit audit,
    @Nullable RuleCounters counters,
    RuleCounters.@Nullable OutcomeTable outcomeTable)
    implements Chain.Decisions<P, Decision<P>> {
  @Override
  public Decision<P> at(ChainState<P, Decision<P>> end, Providers<P> providers) {
    return new Decision<>(
        end,
        providers,
        outcomeTable == null ? null : outcomeTable.counterOf(end.endings(), end.emptyingRule()));
  }

  @Override
  public void count(Decision<P> decision, boolean cached) {
    decision.count(cached);
  }

  @Override
  public void ran(Rule rule) {
    if (counters != null) {
      counters.ran(rule);
    }
  }

  @Override
  public boolean observed() {
    return !listeners.isEmpty();
  }

  @Override
  public void report(String service, Decision<P> decision, boolean cached, long nanos) {
    for (int i = 0; i < listeners.size(); i++) {
      try {
        listeners.get(i).onDecision(service, decision, cached, nanos);
      } catch (Throwable e) {
        audit.listenerFailed(e);
      }
    }
  }
}
