package io.routebox;

import io.routebox.rule.Rule;
import java.util.List;
import java.util.function.Consumer;

/**
 * Delivers rules that change, such as those of a registry, to the routers that follow it.
 *
 * <p>Threading: {@link #subscribe} is called from any thread. A source calls one receiver from one
 * thread at a time, in the order of its changes. A receiver returns at once and calls nothing of
 * the source's, so the source may hold its own locks meanwhile.
 */
@FunctionalInterface
public interface RuleSource {
  /**
   * Gives a receiver all of the source's rules before this returns, and all of them again after
   * each change. Each list takes effect in one step. A source that cannot tell its rules delivers
   * its last good ones, or else {@link Rule#unavailable}.
   */
  Subscription subscribe(Consumer<List<Rule>> receiver);

  /**
   * Whether the places that the rules come from can be read. It must not block, and names a
   * revision only once that has been delivered.
   */
  default List<SourceStatus> status() {
    return List.of();
  }

  /** Ends the deliveries. It may be closed twice. */
  interface Subscription extends AutoCloseable {
    @Override
    void close();
  }
}
