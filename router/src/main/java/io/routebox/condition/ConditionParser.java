package io.routebox.condition;

import io.routebox.document.Text;
import io.routebox.engine.FullWidth;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the text of one condition rule. */
final class ConditionParser {
  private static final Pattern RANGE = Pattern.compile("(-?[0-9]+)?~(-?[0-9]+)?");

  private static final Pattern CIDR =
      Pattern.compile(
          "([0-9]{1,3}(\\.[0-9]{1,3}){0,3}|\\[?[\\p{XDigit}.]*+:[\\p{XDigit}:.]*+]?)/[0-9]{1,3}");

  private final String text;
  private final Set<String> warnings = new LinkedHashSet<>();
  private int at;
  private int end;

  ConditionParser(String text) {
    this.text = text;
  }

  Condition parse() {
    if (text.isBlank()) {
      throw error(0, "the condition is empty; write 'when => then'");
    }
    int arrow = text.indexOf("=>");
    int second = arrow < 0 ? -1 : text.indexOf("=>", arrow + 2);
    if (second >= 0) {
      throw error(second, "a second '=>'; a rule holds one condition");
    }
    Condition.Side when = side(0, Math.max(arrow, 0), "true");
    Condition.Side then = side(arrow < 0 ? 0 : arrow + 2, text.length(), "false");
    if (when.tests().isEmpty() && then.tests().isEmpty()) {
      warnings.add("a bare '=>' blocks every call to the service");
    }
    for (KeyTest test : then.tests()) {
      Read read = test.key().read();
      if ((read != null && !test.key().name().equals("methods"))
          || test.key().name().equals("register.ip")) {
        warnings.add(
            "'"
                + Text.shorten(test.key().name(), 60)
                + "' belongs before '=>': after it, it names a provider's parameter and not the call");
      }
    }
    return new Condition(when, then, warnings.stream().limit(20).toList());
  }

  /** Parses a part of the text, in which one word stands for no tests at all. */
  private Condition.Side side(int from, int to, String nothing) {
    String written = text.substring(from, to).strip();
    if (written.isEmpty() || written.equalsIgnoreCase(nothing)) {
      return new Condition.Side(written, List.of());
    }
    at = from;
    end = to;
    Map<Key, KeyTest> tests = new LinkedHashMap<>();
    do {
      String name = word("a key such as host or method");
      KeyTest test =
          tests.computeIfAbsent(
              key(name, at - name.length()),
              key -> new KeyTest(key, new ArrayList<>(), new ArrayList<>(), false));
      boolean negated = accept("!=");
      if (!negated && !accept("=")) {
        throw error(at, "expected '=' or '!=' after '" + Text.shorten(name, 60) + "'");
      }
      do {
        (negated ? test.unequal() : test.equal()).add(value());
      } while (accept(",") && !isTrailingComma());
    } while (accept("&"));
    if (at < end) {
      throw error(at, "expected ',' before another value, '&' before another test, or '=>'");
    }
    return new Condition.Side(written, List.copyOf(tests.values()));
  }

  /** Dubbo passes over one at the end of a side. */
  private boolean isTrailingComma() {
    skipSpace();
    if (at == end) {
      warnings.add("the comma after the last value means nothing");
    }
    return at == end;
  }

  private Key key(String name, int offset) {
    try {
      return Key.parse(name);
    } catch (IllegalArgumentException e) {
      throw error(offset, String.valueOf(e.getMessage()));
    }
  }

  private Value value() {
    String word = word("a value");
    int start = at - word.length();
    String shown = "'" + Text.shorten(word, 60) + "'";
    if (word.startsWith("$") && word.length() > 1) {
      return new Value.Reference(key(word.substring(1), start));
    }
    if (word.indexOf('*') != word.lastIndexOf('*')) {
      throw error(start, "a value may hold one '*', and " + shown + " has more");
    }
    if (word.chars().anyMatch(c -> FullWidth.toAscii((char) c) != c)) {
      warnings.add(shown + " holds full-width punctuation, which is matched as it stands");
    }
    if (word.length() > 1 && "'\"".indexOf(word.charAt(0)) >= 0) {
      warnings.add("the quotes in " + shown + " are matched as part of the value");
    }
    if (CIDR.matcher(word).matches()) {
      warnings.add(
          shown
              + " looks like a CIDR range, but is matched as text, so no host matches it; use a * as in 10.0.3.*");
    }
    Matcher range = RANGE.matcher(word);
    if (!range.matches() || word.equals("~")) {
      if (word.contains("~")) {
        warnings.add(shown + " is no range of whole numbers, so it is matched as text");
      }
      return Value.glob(word);
    }
    long low = bound(range.group(1), Long.MIN_VALUE, start);
    long high = bound(range.group(2), Long.MAX_VALUE, start);
    if (low > high) {
      warnings.add("the range " + shown + " is empty");
    }
    return new Value.Range(low, high);
  }

  private long bound(@Nullable String digits, long open, int offset) {
    try {
      return digits == null ? open : Long.parseLong(digits);
    } catch (NumberFormatException e) {
      throw error(offset, "the ends of a range must fit in 64 bits");
    }
  }

  private String word(String expected) {
    skipSpace();
    int start = at;
    while (at < end && !isSpace(text.charAt(at)) && "&!=,".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    if (at == start) {
      throw error(at, "expected " + expected + (at < end ? ", not '" + text.charAt(at) + "'" : ""));
    }
    return text.substring(start, at);
  }

  private boolean accept(String symbol) {
    skipSpace();
    boolean found = at + symbol.length() <= end && text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private void skipSpace() {
    while (at < end && isSpace(text.charAt(at))) {
      at++;
    }
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private RuleException error(int offset, String message) {
    return new RuleException(RuleError.Kind.SYNTAX, message).at(text, offset);
  }
}
