package io.routebox;

/** Hears of every decision, on the caller's thread. Having one costs two clock reads a call. */
@FunctionalInterface
public interface DecisionListener {
  /**
   * Called once for each call. What it throws is logged.
   *
   * @param cached whether no rule had to run
   */
  void onDecision(String service, Decision<?> decision, boolean cached, long nanos);
}
