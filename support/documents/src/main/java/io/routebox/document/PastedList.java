package io.routebox.document;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes apart lists of URLs as people paste them: from zkCli, a log, YAML or JSON, several to a
 * line, and with a comma or a comment after.
 */
public final class PastedList {
  private static final String SCHEME = "[A-Za-z][\\w+.-]*+(?=://|%3[Aa]%2[Ff]%2[Ff])";
  private static final String ADDRESS = "(?:\\[[\\p{XDigit}:.]++]|[\\w.-]++):[0-9]{1,5}+(?![\\w:])";
  private static final String SEPARATORS = "\\s,;|\uFF0C\uFF1B\u3001";

  private static final Pattern ZKCLI_PROMPT = Pattern.compile("\\[zk: [^]]*+](?: ls \\S++)?");
  private static final Pattern LOG_LINE =
      Pattern.compile(
          "Notify urls for subscribe url \\S+, urls: (\\[.*])(?:, dubbo version: .*)?$");
  private static final Pattern BULLET = Pattern.compile("^[-*]\\s++");
  private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)#.*", Pattern.DOTALL);
  private static final Pattern PUNCTUATION = Pattern.compile("[\\[\\]" + SEPARATORS + "]*+");
  private static final Pattern FIRST =
      Pattern.compile("(?:\\[\\s*+)??[\"']?(?:(" + SCHEME + ")|" + ADDRESS + ")");
  private static final Pattern NEXT_URL =
      Pattern.compile("[" + SEPARATORS + "](?=\\[?[\"']?(" + SCHEME + "))");
  private static final Pattern NEXT_ADDRESS =
      Pattern.compile("[" + SEPARATORS + "](?=[\"']?(?:(" + SCHEME + ")|" + ADDRESS + "))");
  private static final Pattern JSON_ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|/)");

  private PastedList() {}

  /**
   * The URLs, or the {@code host:port} addresses, on a line. Any other line is one item, and loses
   * only the dash of a YAML list.
   */
  public static List<String> items(String line) {
    Matcher logged = LOG_LINE.matcher(line);
    String text =
        logged.find()
            ? logged.group(1)
            : withoutBullet(ZKCLI_PROMPT.matcher(line).replaceFirst(""));
    String list = COMMENT.matcher(text).replaceFirst("");
    if (PUNCTUATION.matcher(list).matches()) {
      return List.of();
    }
    Matcher first = FIRST.matcher(list);
    if (!first.lookingAt()) {
      return List.of(text);
    }
    List<String> items = new ArrayList<>();
    int start = 0;
    for (Matcher next = (first.group(1) == null ? NEXT_ADDRESS : NEXT_URL).matcher(list);
        next.find(); ) {
      String item = list.substring(start, next.start());
      if (!continuesValue(item, next)) {
        items.add(trim(item));
        start = next.end();
      }
    }
    items.add(trim(list.substring(start)));
    items.removeIf(String::isEmpty);
    return items;
  }

  /** A line without the space around it and the dash of a YAML list. */
  public static String withoutBullet(String line) {
    return BULLET.matcher(line.strip()).replaceFirst("");
  }

  /** In {@code dubbo://a?docs=http://b,http://c}, the comma is inside a parameter. */
  private static boolean continuesValue(String item, Matcher next) {
    String scheme = next.group(1) + "://";
    return next.group().equals(",")
        && item.startsWith("=" + scheme, item.lastIndexOf('='))
        && !trim(item).startsWith(scheme);
  }

  /** Takes off the list's own brackets, quotes and separators. */
  private static String trim(String item) {
    String text = item.strip().replaceFirst("^\\[\\s*+(?![\\p{XDigit}:.]++]:)", "");
    long unopened = text.chars().map(c -> c == ']' ? 1 : c == '[' ? -1 : 0).sum();
    int end = text.length();
    while (end > 0
        && (text.charAt(end - 1) == ']' ? unopened-- > 0 : isSeparator(text.charAt(end - 1)))) {
      end--;
    }
    boolean quoted =
        end > 1 && "\"'".indexOf(text.charAt(0)) >= 0 && text.charAt(end - 1) == text.charAt(0);
    return quoted ? unescape(text.substring(1, end - 1)) : text.substring(0, end);
  }

  private static boolean isSeparator(char c) {
    return c != '[' && PUNCTUATION.matcher(String.valueOf(c)).matches();
  }

  private static String unescape(String text) {
    return JSON_ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                escape.group(1) == null
                    ? "/"
                    : Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
  }
}
