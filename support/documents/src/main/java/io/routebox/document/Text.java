package io.routebox.document;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Locale;

/** Puts other people's text into messages, logs and terminals. */
public final class Text {
  private Text() {}

  /** Escapes all that could break a line, steer a terminal or reorder the text around it. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              switch (Character.getType(c)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.SURROGATE,
                    Character.UNASSIGNED ->
                    out.append(c == '\n' ? "\\n" : c == '\t' ? "\\t" : escape(c));
                default -> out.appendCodePoint(c);
              }
            });
    return out.toString();
  }

  private static String escape(int codePoint) {
    return Character.toString(codePoint)
        .chars()
        .mapToObj(unit -> String.format("\\u%04x", unit))
        .collect(joining());
  }

  /** The text as a string literal of JSON or YAML, which is safe to show and reads back exactly. */
  public static String quoted(String text) {
    return '"' + printable(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** The text, cut to about {@code max} characters. */
  public static String shorten(String text, int max) {
    return text.length() <= max ? text : text.substring(0, max) + "...";
  }

  /** The words {@code "; did you mean 'x'?"} for the closest known word, or nothing. */
  public static String didYouMean(String word, Collection<String> known) {
    String typed = shorten(word, 200).toLowerCase(Locale.ROOT);
    int best = typed.length() <= 4 ? 2 : 3;
    String hint = "";
    for (String candidate : known) {
      int distance = distance(typed, candidate.toLowerCase(Locale.ROOT));
      if (distance < best) {
        best = distance;
        hint = "; did you mean '" + candidate + "'?";
      }
    }
    return hint;
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
