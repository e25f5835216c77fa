package io.routebox;

/**
 * Hears of every decision. Having one costs two clock reads a call.
 *
 * <p>Threading: it is called on each caller's own thread, before {@code route} returns, so it must
 * be thread-safe and must not block.
 */
@FunctionalInterface
public interface DecisionListener {
  /**
   * Called once for each call. What it throws is logged.
   *
   * @param cached whether no rule had to run
   */
  void onDecision(String service, Decision<?> decision, boolean cached, long nanos);
}
