package io.routebox.examples.tiny;

import java.util.List;

/**
 * A node of the syntax tree.
 *
 * @param text a name, or the value of a literal
 * @param offset where it starts in the script
 */
record Node(Kind kind, String text, List<Node> children, int offset) {
  enum Kind {
    /** {@code 12} */
    NUMBER,
    /** {@code 'text'} */
    STRING,
    /** {@code name} */
    VARIABLE,
    /** {@code [a, b]} */
    LIST,
    /** {@code name(a, b)} */
    CALL,
    /** {@code a.name(b)}, with the receiver as the first child */
    METHOD,
    /** {@code name -> a} */
    LAMBDA,
    /** {@code name = a} */
    ASSIGNMENT,
    /** {@code a; b} */
    SCRIPT
  }
}
