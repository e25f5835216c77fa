package io.routebox.engine.js.syntax;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The text that really runs, with a source map back to the script. */
public final class WrittenScript {
  private final StringBuilder text = new StringBuilder();
  private final TreeMap<Integer, Integer> origins = new TreeMap<>();

  WrittenScript add(String code) {
    text.append(code);
    return this;
  }

  /** Adds an entry to the source map: the code that is written next comes from this node. */
  WrittenScript mapTo(Node node) {
    origins.put(text.length(), node.at());
    return this;
  }

  WrittenScript string(String value) {
    return add(quoted(value));
  }

  /**
   * A string literal in plain ASCII, so that no text of the script's is ever read as code. Every
   * such text that is written out passes here. It has no {@code #} either, which {@link FastPaths}
   * would take for a place of an operand.
   */
  static String quoted(String value) {
    StringBuilder literal = new StringBuilder("\"");
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\' || c == '#') {
        literal.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        literal.append(c);
      }
    }
    return literal.append('"').toString();
  }

  <T> WrittenScript each(List<T> items, String separator, Consumer<T> writer) {
    for (int i = 0; i < items.size(); i++) {
      add(i > 0 ? separator : "");
      writer.accept(items.get(i));
    }
    return this;
  }

  public String text() {
    return text.toString();
  }

  /** The offset in the script for an offset in this text. */
  public int origin(int offset) {
    Map.Entry<Integer, Integer> entry = origins.floorEntry(offset);
    return entry == null ? 0 : entry.getValue();
  }
}
