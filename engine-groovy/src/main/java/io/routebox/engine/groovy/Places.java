package io.routebox.engine.groovy;

import io.routebox.engine.Lines;
import io.routebox.engine.RuleException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.codehaus.groovy.ast.ASTNode;

/**
 * Finds places in a script. A class file keeps lines and no columns, so before it is compiled each
 * node's line is replaced by a number that stands for both.
 */
final class Places {
  private static final int MAX_LINE = 0xFFFF;

  private final Lines lines;
  private final int scale;
  private final Set<ASTNode> renumbered = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean encoded;

  Places(String source) {
    lines = new Lines(source);
    scale = source.length() / MAX_LINE + 1;
  }

  void encode(ASTNode node) {
    encoded = true;
    if (node.getLineNumber() > 0 && renumbered.add(node)) {
      node.setLineNumber(
          Math.min(
              MAX_LINE,
              (lines.start(node.getLineNumber()) + Math.max(0, node.getColumnNumber() - 1)) / scale
                  + 1));
      node.setLastLineNumber(node.getLineNumber());
    }
  }

  /** Lets go of the syntax tree. */
  void finish() {
    renumbered.clear();
  }

  int line(int number) {
    return number <= 0 ? 1 : lines.line((number - 1) * scale);
  }

  int column(int number) {
    return number <= 0 ? 1 : lines.column((number - 1) * scale);
  }

  /** An error at a place that the compiler gave, before or after the lines were replaced. */
  RuleException at(RuleException error, int line, int column) {
    return encoded ? error.at(line(line), column(line)) : error.at(line, column);
  }

  /** An error at the innermost place in the script that an exception passed. */
  RuleException at(RuleException error, Throwable thrown) {
    for (StackTraceElement frame : thrown.getStackTrace()) {
      if (GroovyCompiler.FILE.equals(frame.getFileName()) && frame.getLineNumber() > 0) {
        return at(error, frame.getLineNumber(), 0);
      }
    }
    return error.at(1, 1);
  }
}
