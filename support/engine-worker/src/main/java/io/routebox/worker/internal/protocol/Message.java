package io.routebox.worker.internal.protocol;

/**
 * The protocol between a consumer and a worker: a synchronous remote procedure call with callbacks,
 * over the worker's standard input and output. Each message is one length-prefixed frame: its
 * length, its kind, its fields.
 *
 * <pre>
 * consumer                    worker
 * START      -------------&gt;
 *            &lt;-------------  READY
 * COMPILE    -------------&gt;             once for each rule
 *            &lt;-------------  ANALYSIS
 * PROVIDERS  -------------&gt;             once for each list
 * RUN        -------------&gt;
 *            &lt;-------------  READ       whenever the script reads the call
 * ANSWER     -------------&gt;
 *            &lt;-------------  KEYS, and RESULT or ERROR
 * </pre>
 *
 * <p>The call itself never crosses, only the answers to its reads. The consumer trusts no frame,
 * and kills a worker that sends one out of turn.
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
  /** From a worker: which providers are available? One question saves a round trip for each. */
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
