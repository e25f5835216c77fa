package io.routebox.worker.internal.protocol;

/**
 * The messages between a consumer and a worker. Each is one frame: its length, its kind, its
 * fields.
 */
public enum Message {
  /** To a worker: the engine's class and the policy. */
  START,
  /** To a worker: a rule's number and its text. */
  COMPILE,
  /** To a worker: a provider list's number, the consumer and the providers. */
  PROVIDERS,
  /** To a worker: the number of a rule or a provider list to forget. */
  DROP,
  /**
   * To a worker: a rule, a provider list, the candidates among it, the limits, whether {@link
   * #KEYS} are wanted, and whether the lifted form may run.
   */
  RUN,
  /**
   * To a worker: the answer to a {@link #READ}, or the bits that {@link #AVAILABILITY} asks for.
   */
  ANSWER,
  /** From a worker: its engine has booted. */
  READY,
  /** From a worker: what a compiled rule's text shows. */
  ANALYSIS,
  /** From a worker: a question about the call. */
  READ,
  /** From a worker: which candidates are available? One question saves a round trip for each. */
  AVAILABILITY,
  /** From a worker: a line that the script printed. */
  PRINT,
  /** From a worker: the providers that remain. */
  RESULT,
  /** Either way: a rule's error. */
  ERROR,
  /**
   * From a worker, before a run's result or error: which form ran, and the reads and questions that
   * it rests on.
   */
  KEYS
}
