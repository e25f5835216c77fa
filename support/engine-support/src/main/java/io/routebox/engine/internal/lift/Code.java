package io.routebox.engine.internal.lift;

import java.util.List;

/** What an engine writes for a node of the lifted form. Nodes are the engine's own objects. */
public sealed interface Code {
  /** The node itself, with the plan applied to what is inside it. */
  record Original(Object node) implements Code {}

  /**
   * A request, whose operands are evaluated in order.
   *
   * @param pure whether the same operands give the same reply, up to the next request that is not
   *     pure
   */
  record Request(int site, List<Code> operands, boolean pure) implements Code {}

  /** A plain assignment to a variable, in place of one such as {@code +=}. */
  record Store(Object variable, Code value) implements Code {}
}
