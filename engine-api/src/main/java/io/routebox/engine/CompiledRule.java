package io.routebox.engine;

import java.util.List;

/**
 * A rule that is ready to run.
 *
 * <p>Threading: {@link #run} is called from many threads at once, each with a {@link Run} of its
 * own, which must not leave that thread. For a script, that is a platform thread. {@link #close}
 * may overlap with runs.
 */
public interface CompiledRule extends AutoCloseable {
  /**
   * Decides one call. The verdict must depend on nothing but what was asked of {@code run}, because
   * it is reused for later calls that give the same answers.
   *
   * @throws RuleException if the rule fails, is denied something or passes a limit
   */
  Verdict run(Run run);

  /** What the rule's text shows. */
  default Analysis analysis() {
    return Analysis.UNKNOWN;
  }

  /** What the rule's text shows of the keys under which its decisions are stored. */
  default List<CacheKey> cacheKeys() {
    return List.of();
  }

  /**
   * The tables that the rule's text names, so that a missing one is refused before the first call.
   */
  default List<TableName> tables() {
    return List.of();
  }

  /** Releases what is held between runs. A run that is under way, or starts late, still works. */
  @Override
  default void close() {}
}
