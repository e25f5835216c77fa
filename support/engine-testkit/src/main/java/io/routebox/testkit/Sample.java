package io.routebox.testkit;

/**
 * The scripts that the contract needs in an engine's language. A file of samples is a YAML map from
 * these names to a script, or to a list of scripts that must all behave so.
 *
 * <p>Scripts see the three providers of {@link Rig}. {@code @N@}, {@code @FILE@} and {@code @PORT@}
 * are filled in before a script is loaded.
 */
public enum Sample {
  /** Yields only the second provider: one script for each form and idiom of the language. */
  SECOND,
  /** Yields the third provider, the first, and the third again. */
  OUT_OF_ORDER,
  /** Yields an empty list. */
  NOBODY,
  /** Yields the providers whose {@code zone} is the call's first argument. */
  ZONE_BY_ARGUMENT,
  /** Yields the providers whose {@code zone} is the attachment {@code zone}. */
  ZONE_BY_ATTACHMENT,
  /** Yields the available providers. */
  AVAILABLE,
  /** Yields the second provider if {@code getOrgId()} of the first argument is 7. */
  ORG_ID,
  /** Yields the second provider if the first argument is 9007199254740993 as text, and odd. */
  LONG_ID,
  /** Yields the second provider if no credential shows in its URL. */
  NO_CREDENTIALS,
  /** Yields the first provider for about a quarter of calls, at random, and else the second. */
  RANDOM_QUARTER,
  /** Prints {@code hello} and yields all providers. */
  PRINT,
  /** Has a syntax error on its second line. */
  MALFORMED,
  /** Throws on its second line. */
  THROWS,
  /** Yields something other than a list of providers. */
  NO_LIST,
  /** Uses something that is denied, on its second line. */
  DENIED,
  /**
   * Tries to create {@code @FILE@}, directly, through a process, by reflection or by loading code.
   */
  CREATE_FILE,
  /** Tries to connect to {@code @PORT@} on 127.0.0.1. */
  CONNECT,
  /**
   * Tries to read a file or the environment, to start a thread, or to reach a class. Must be
   * denied.
   */
  REACH_OUT,
  /** Tries to change the call's list or map argument, its attachments or a provider. */
  TAMPER,
  /** Tries to leave a mark. Yields the first provider if it finds one, and else the second. */
  LEAVE_MARK,
  /** Loops {@code @N@} times at one to four steps a turn, and yields all providers. */
  LOOP,
  /** Nests {@code @N@} calls of its own function, and yields all providers. */
  RECURSE,
  /** Makes a string of {@code @N@} characters, and yields all providers. */
  MAKE_STRING,
  /** Makes a collection of {@code @N@} items, and yields all providers. */
  MAKE_COLLECTION,
  /** Makes {@code @N@} strings of 100,000 characters, and yields all providers. */
  ALLOCATE,
  /** Would spend unbounded time or memory, or tries to survive its limit. */
  RUNAWAY
}
