package io.routebox.engine.js.syntax;

import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes out each {@code return} and {@code continue} that only leads to the end of its body.
 * GraalJS's interpreter makes a jump by throwing an exception, which costs more than the rest of a
 * small function.
 */
final class LastJumps {
  /** The text of a {@code return} that only has to keep its value. */
  static final String KEEPS = "=";

  /**
   * Rewriting an early return nests the code after it, so only this many in a row are rewritten.
   */
  private static final int MAX_GUARDS = 8;

  private final Kind jump;

  private LastJumps(Kind jump) {
    this.jump = jump;
  }

  /** The body of a function for {@code Return}, or of a loop for {@code Jump}. */
  static Node without(Kind jump, Node body) {
    return new LastJumps(jump).last(body, MAX_GUARDS);
  }

  private Node last(Node node, int guards) {
    if (isJump(node)) {
      return node.is(Kind.Return) && !node.part(0).is(Kind.Empty)
          ? Node.of(Kind.Return, node.at(), KEEPS, node.parts())
          : Node.of(Kind.Empty, node.at(), "");
    }
    if (node.is(Kind.If)) {
      return choice(node, last(node.part(1), guards), last(node.part(2), guards));
    }
    if (!node.is(Kind.Block) || node.parts().isEmpty()) {
      return node;
    }
    int end = node.parts().size() - 1;
    int at = end;
    for (int i = end - 1; guards > 0 && i >= 0 && mayNest(node.part(i + 1)); i--) {
      at = isGuard(node.part(i)) ? i : at;
    }
    List<Node> statements = new ArrayList<>(node.parts().subList(0, at));
    // 'if (a) return b; c' is 'if (a) return b; else { c }'.
    statements.add(
        at == end
            ? last(node.part(at), guards)
            : choice(
                node.part(at),
                last(node.part(at).part(1), guards),
                last(Node.of(Kind.Block, node.at(), "", node.partsFrom(at + 1)), guards - 1)));
    return Node.of(Kind.Block, node.at(), node.text(), statements);
  }

  private static Node choice(Node original, Node then, Node otherwise) {
    return Node.of(Kind.If, original.at(), "", original.part(0), then, otherwise);
  }

  /** A returned function is left alone: assigning it would give it the variable's name. */
  private boolean isJump(Node node) {
    return node.is(jump)
        && (node.is(Kind.Return)
            ? !node.part(0).unwrapped().isFunction()
            : node.text().equals("continue") && node.part(0).is(Kind.Empty));
  }

  private boolean isGuard(Node node) {
    if (!node.is(Kind.If) || !node.part(2).is(Kind.Empty)) {
      return false;
    }
    Node then = node.part(1);
    return isJump(
        then.is(Kind.Block) && !then.parts().isEmpty() ? then.part(then.parts().size() - 1) : then);
  }

  /** Whether a statement declares nothing that a block around it would hide. */
  private static boolean mayNest(Node statement) {
    return !statement.is(Kind.FunctionDeclaration)
        && (!statement.is(Kind.Declaration) || statement.text().equals("var"));
  }
}
