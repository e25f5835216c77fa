package io.routebox.engine.internal.library;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.internal.run.Bounds;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Regular expressions that obey the budget. Java's matcher cannot be interrupted, but it reads its
 * text through {@code CharSequence}, so each read is charged. It can also backtrack without
 * reading, so an empty lookahead, which asks for the text's length, is put wherever it could.
 */
public final class Regexes {

  private static final int MAX_COUNT = 1000;
  private static final String PROBE = "(?=)";
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\Q.*?(?:\\\\E|\\z)|\\\\c.|\\\\[pPxNb]\\{[^}]*}|\\\\."
              + "|(?<flags>\\(\\?[a-zA-Z-]*\\))|(?<branch>\\((?:\\?(?:[a-zA-Z-]*:|[=!>]|<[=!]|<\\w+>))?|\\|)|(?<quantifier>(?:[*+?]|\\{(?<count>[0-9]+)(?:,[0-9]*)?})[?+]?)|\\[\\^?]?|.");

  private Regexes() {}

  public static Pattern compile(String regex, int flags) {
    Bounds.admitPattern(JavaRun.current(), regex.length());
    return Pattern.compile(regex, flags);
  }

  /** A matcher of a {@link Pattern}, or of a pattern's text. */
  public static Matcher matcher(Object regex, CharSequence text) {
    JavaRun state = JavaRun.current();
    Pattern probed = state.patterns().get(regex);
    if (probed == null) {
      Pattern plain = regex instanceof Pattern pattern ? pattern : compile(regex.toString(), 0);
      int flags = plain.flags();
      state.budget().charge(1 + plain.pattern().length());
      probed =
          (flags & Pattern.LITERAL) != 0
              ? plain
              : Pattern.compile(withProbes(state, plain.pattern()), startingFlags(plain));
      state.patterns().put(regex, probed);
    }
    return probed
        .matcher(new MeteredText(text.toString(), state.budget()))
        .useTransparentBounds(true);
  }

  /** A pattern's flags take in those that its text sets on the way. */
  private static int startingFlags(Pattern pattern) {
    return pattern.flags() & ~Pattern.compile(pattern.pattern()).flags();
  }

  /**
   * A trial run: finds every match under the budget, which shows that the library's own search will
   * end in time.
   */
  static void trial(@Nullable Object regex, @Nullable Object subject) {
    JavaRun state = JavaRun.current();
    state.java().scan(subject);
    if (!(regex instanceof CharSequence || regex instanceof Pattern || regex instanceof Character)
        || !(subject instanceof CharSequence text)) {
      return;
    }
    Matcher matcher = matcher(regex instanceof Pattern ? regex : regex.toString(), text);
    long length = 0;
    for (int count = 1; matcher.find(); count++) {
      state.budget().check(Limit.COLLECTION_SIZE, count);
      state.budget().charge(1 + matcher.groupCount() / 16);
      for (int group = 0; group <= matcher.groupCount(); group++) {
        length += matcher.end(group) - matcher.start(group);
      }
      state.budget().check(Limit.STRING_LENGTH, length / 4);
    }
  }

  /** Replaces the first match, or all, by the templates that a function gives. */
  public static String replace(Matcher matcher, Function<Matcher, String> templates, boolean all) {
    JavaRun state = JavaRun.current();
    StringBuilder out = new StringBuilder();
    matcher.reset();
    for (boolean more = true; more && matcher.find(); more = all) {
      state.budget().charge(1);
      String template = templates.apply(matcher);
      double longest =
          IntStream.rangeClosed(0, matcher.groupCount())
              .map(group -> matcher.end(group) - matcher.start(group))
              .max()
              .orElse(0);
      state
          .java()
          .text(
              template.length()
                  + (double) template.chars().filter(c -> c == '$').count() * longest);
      matcher.appendReplacement(out, template);
      state.budget().check(Limit.STRING_LENGTH, out.length());
    }
    return matcher.appendTail(out).toString();
  }

  private static String withProbes(JavaRun state, String pattern) {
    StringBuilder out = new StringBuilder();
    int classDepth = 0;
    Matcher token = TOKEN.matcher(pattern);
    for (int at = 0; at < pattern.length(); ) {
      token.find(at);
      String text = token.group();
      boolean structure =
          token.group("flags") != null
              || token.group("branch") != null
              || token.group("quantifier") != null;
      if (classDepth > 0 && structure) {
        text = text.substring(0, 1);
      }
      at += text.length();
      out.append(text);
      classDepth += text.startsWith("[") ? 1 : text.equals("]") && classDepth > 0 ? -1 : 0;
      if (classDepth > 0 || !structure) {
        continue;
      }
      if (text.matches("\\(\\?[a-zA-Z]*[xc].*")) {
        throw state.deny("a regular expression with the flag x or c");
      }
      String count = token.group("count");
      if (count != null && (count.length() > 4 || Integer.parseInt(count) > MAX_COUNT)) {
        throw state.bound(
            "a regular expression that repeats something more than " + MAX_COUNT + " times");
      }
      if (token.group("flags") == null) {
        out.append(PROBE);
      }
    }
    return out.toString();
  }

  private static final class MeteredText implements CharSequence {
    private static final int READS_PER_STEP = 32;

    private final String text;
    private final Budget budget;
    private int reads;

    MeteredText(String text, Budget budget) {
      this.text = text;
      this.budget = budget;
    }

    private void read() {
      if (++reads % READS_PER_STEP == 0) {
        budget.charge(1);
      }
    }

    @Override
    public int length() {
      read();
      return text.length();
    }

    @Override
    public char charAt(int index) {
      read();
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      budget.charge((end - start) / 64);
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
