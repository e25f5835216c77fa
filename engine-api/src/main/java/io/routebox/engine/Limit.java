package io.routebox.engine;

/** The quantities that a policy bounds. */
public enum Limit {
  /** Loop turns, function calls and shares of bulk operations in one run. */
  STEPS("steps", "took more than %d steps"),
  /** CPU time of one run. */
  CPU_MILLIS("cpuMillis", "used more than %d ms of CPU time"),
  /** Memory allocated in one run, whether or not it stays in use. */
  ALLOCATED_BYTES("allocatedBytes", "allocated more than %d bytes"),
  /** Nested calls of a script's own functions. */
  CALL_DEPTH("callDepth", "nested calls more than %d deep"),
  /** Length of any string. */
  STRING_LENGTH("stringLength", "needs a string of more than %d characters"),
  /** Size of any list, set, map or range that is walked. */
  COLLECTION_SIZE("collectionSize", "needs a collection of more than %d items"),
  /** Size of a rule's text in UTF-8. */
  SOURCE_BYTES("sourceBytes", "is longer than %d bytes"),
  /** Depth of a script's syntax. */
  NESTING_DEPTH("nestingDepth", "is nested more than %d levels deep"),
  /** CPU time of compiling one script. */
  COMPILE_MILLIS("compileMillis", "took more than %d ms of CPU time to compile"),
  /** Rules that apply to one consumer of one service. */
  RULES("rules", "is beyond the first %d rules for this service"),
  /** Scripts compiled in a minute. */
  COMPILES_PER_MINUTE(
      "compilesPerMinute", "arrived after %d scripts had been compiled within a minute"),
  /** Calls that run one script, or wait to. */
  CONCURRENT_RUNS("concurrentRuns", "is already being run by %d calls"),
  /** Child JVMs for each language, under process isolation. */
  WORKERS("workers", "found none of the %d workers free"),
  /** Heap of each child JVM. */
  WORKER_HEAP_BYTES("workerHeapBytes", "filled its worker's heap of %d bytes"),
  /** Memory allocated in compiling one script, whether or not it stays in use. */
  COMPILE_BYTES("compileBytes", "allocated more than %d bytes while it was compiled");

  private final String key;
  private final String breach;

  Limit(String key, String breach) {
    this.key = key;
    this.breach = breach;
  }

  /** The limit's key under {@code limits} in a policy file. */
  public String key() {
    return key;
  }

  /** The error of a rule that passed this limit, which names the setting to change. */
  public RuleException exceeded(long value) {
    return new RuleException(
        RuleError.Kind.LIMIT,
        "the rule "
            + breach.replace("%d", Long.toString(value))
            + "; the policy setting is limits."
            + key);
  }
}
