package io.routebox;

/**
 * Hears what happens to rules. What it throws is logged. A decision that comes from the cache runs
 * no rule, and so raises no event.
 *
 * <p>Threading: it is called from many threads at once: those that load rules, those that route,
 * and Routebox's own. It must be thread-safe and quick, and must not change or close a router.
 */
@FunctionalInterface
public interface AuditListener {
  /** Called for every event; unlike the log, at no bounded rate. */
  void onEvent(AuditEvent event);
}
