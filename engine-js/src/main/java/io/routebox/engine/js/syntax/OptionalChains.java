package io.routebox.engine.js.syntax;

import io.routebox.engine.js.syntax.Node.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Writes a chain that goes on after a {@code ?.} as a conditional. A later link may become the call
 * of a helper, which the language itself would not cut short.
 */
final class OptionalChains {
  private OptionalChains() {}

  /** Whether a node is a link of a chain that an earlier link may cut short. */
  static boolean followsOne(Node node) {
    return (node.is(Kind.Call)
            || ((node.is(Kind.Member) || node.is(Kind.Index)) && node.text().isEmpty()))
        && FastPaths.mayBeCutShort(node.part(0));
  }

  static WrittenScript write(Node chain, WrittenScript out, Consumer<Node> writer) {
    Node link = chain.part(0);
    while (link.text().isEmpty()) {
      link = link.part(0);
    }
    Node held = code(link, "$c");
    if (!link.is(Kind.Call)) {
      out.add("($c=>$c===null||$c===void 0?void 0:");
      writer.accept(replace(chain, link, withFirst(link, "", held)));
      out.add(")(");
      writer.accept(link.part(0));
      return out.add(")");
    }
    // The call keeps its receiver. Its arguments are evaluated only if it is made.
    String made = "$m" + lengthOf(link);
    List<Node> parts = new ArrayList<>(link.parts());
    parts.add(
        1, Node.of(Kind.Spread, link.at(), "", List.of(code(link, "(" + made + "=true,[])"))));
    out.add("(($c," + made + ")=>($c=");
    writer.accept(Node.of(Kind.Call, link.at(), link.text(), parts));
    out.add("," + made + "?");
    writer.accept(replace(chain, link, held));
    return out.add(":void 0))()");
  }

  private static Node code(Node place, String text) {
    return Node.of(Kind.Constant, place.at(), text, List.of());
  }

  @SuppressWarnings("ReferenceEquality") // It is that very link.
  private static Node replace(Node chain, Node link, Node other) {
    return chain == link
        ? other
        : withFirst(chain, chain.text(), replace(chain.part(0), link, other));
  }

  private static Node withFirst(Node link, String text, Node first) {
    List<Node> parts = new ArrayList<>(link.parts());
    parts.set(0, first);
    return Node.of(link.kind(), link.at(), text, parts);
  }

  /** No two calls of one chain have the same. */
  private static int lengthOf(Node chain) {
    return chain.parts().isEmpty() ? 0 : 1 + lengthOf(chain.part(0));
  }
}
