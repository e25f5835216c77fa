package io.routebox;

import java.util.function.Supplier;

/**
 * Follows the status of Routeboxes, and costs their calls nothing. An {@link AuditListener} or a
 * {@link DecisionListener} that is also one of these is told without being added again.
 *
 * <p>Threading: each Routebox calls it from one thread of its own. What it throws is logged.
 */
public interface StatusListener {
  /**
   * Called soon after rules change, and about once a second.
   *
   * @param status gives the status of the moment, to any thread. One Routebox always passes the
   *     same object.
   */
  void onChange(Supplier<ConsumerStatus> status);

  /** Called last, after that Routebox has been closed. */
  void onClose(Supplier<ConsumerStatus> status);
}
