package io.routebox;

/**
 * Hears what happens to rules, on the thread that loads or routes, so it must be quick. What it
 * throws is logged. A decision that comes from the cache runs no rule, and so raises no event.
 */
@FunctionalInterface
public interface AuditListener {
  /** Called for every event; unlike the log, at no bounded rate. */
  void onEvent(AuditEvent event);
}
