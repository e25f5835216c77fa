package io.routebox.engine.ruby;

import io.routebox.engine.RuleException;
import java.util.List;
import java.util.stream.IntStream;

/** JRuby's nodes have lines only, so a column is that of a word on the line, or of its start. */
final class Places {
  private final List<String> lines;

  Places(String source) {
    lines = List.of(source.split("\n", -1));
  }

  int column(int line, String word) {
    String text = lines.get(Math.max(1, Math.min(line, lines.size())) - 1);
    return 1 + Math.max(text.indexOf(word), text.length() - text.stripLeading().length());
  }

  RuleException at(RuleException error, int line, String word) {
    return error.at(Math.min(line, lines.size()), column(line, word));
  }

  /** The first line from one onwards that has a word; that one, if none has. */
  int lineOf(String word, int from) {
    return IntStream.rangeClosed(Math.max(1, from), lines.size())
        .filter(line -> lines.get(line - 1).contains(word))
        .findFirst()
        .orElse(from);
  }
}
