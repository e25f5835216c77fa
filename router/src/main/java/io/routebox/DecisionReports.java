package io.routebox;

import io.routebox.internal.audit.Audit;
import io.routebox.internal.decide.Chain;
import io.routebox.internal.decide.Waypoint;
import java.util.List;

/** Makes a router's decisions, and tells the listeners of each. */
record DecisionReports<P>(List<DecisionListener> listeners, Audit audit)
    implements Chain.Decisions<P, Decision<P>> {
  @Override
  public Decision<P> at(Waypoint<P, Decision<P>> end) {
    return new Decision<>(end);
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
