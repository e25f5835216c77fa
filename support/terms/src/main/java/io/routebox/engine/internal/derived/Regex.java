package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.routebox.engine.internal.derived.Values.Copy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression, which RE2/J matches in linear time. Only syntax is taken on which it agrees
 * with all three languages, and only printable ASCII is searched. So there are no line ends, no
 * repeated groups, no back-references and no look-around.
 */
public final class Regex {
  private static final int MAX_SOURCE = 120;
  private static final int MAX_PROGRAM = 200;
  private static final String ESCAPED = "\\\\[dDwWsS.*+?()\\[\\]{}|^$\\\\/-]";
  private static final String CLASS =
      "\\[\\^?+(?:\\p{Alnum}-\\p{Alnum}|" + ESCAPED + "|[ -~&&[^\\\\\\[\\]&^:-]]|(?<!\\[):)++-?]";
  private static final String ATOM =
      "(?:" + ESCAPED + "|" + CLASS + "|[ -~&&[^\\\\\\[\\](){}|^$*+?]])";
  private static final java.util.regex.Pattern SHARED_SYNTAX =
      java.util.regex.Pattern.compile(
          "(?:"
              + ATOM
              + "(?:[*+?]\\??|\\{[1-9]?[0-9](?:,(?:[1-9][0-9]?)?)?})?+|\\(\\?:|\\\\[bAzZ]|[()|^$])++");

  private final String source;
  private final String flags;
  private final Pattern pattern;

  private Regex(String source, String flags, Pattern pattern) {
    this.source = source;
    this.flags = flags;
    this.pattern = pattern;
  }

  /** The pattern, or {@link Values.Special#DECLINED}. The flags are JavaScript's g and i. */
  public static Object of(Dialect dialect, String source, String flags) {
    boolean inline = dialect != Dialect.JAVASCRIPT && source.startsWith("(?i)");
    String body = inline ? source.substring("(?i)".length()) : source;
    if (source.length() > MAX_SOURCE
        || !flags.matches("g?i?|ig")
        || !SHARED_SYNTAX.matcher(body).matches()
        || (dialect == Dialect.JAVASCRIPT && body.matches(".*\\\\[AzZ].*"))
        || body.matches(".*\\\\\\\\Z.*")) {
      return DECLINED;
    }
    try {
      Pattern pattern =
          Pattern.compile(
              body.replace("\\Z", "\\z"),
              inline || flags.contains("i") ? Pattern.CASE_INSENSITIVE : 0);
      return pattern.programSize() <= MAX_PROGRAM ? new Regex(source, flags, pattern) : DECLINED;
    } catch (PatternSyntaxException e) {
      return DECLINED;
    }
  }

  public String source() {
    return source;
  }

  public String flags() {
    return flags;
  }

  Object apply(Op op, Dialect dialect, String text, Object other) {
    // With g, JavaScript keeps a position in the pattern, or gives all matches.
    if (!Texts.isPrintable(text) || (flags.contains("g") && op != Op.REPLACE)) {
      return DECLINED;
    }
    Matcher matcher = pattern.matcher(text);
    return switch (op) {
      case FINDS -> matcher.find();
      case MATCHES -> matcher.matches();
      case FOUND_AT -> matcher.find() ? dialect.of(matcher.start()) : NULL;
      case GROUPS -> matcher.find() ? groupsOf(dialect, matcher) : NULL;
      default ->
          other instanceof String replacement
              ? replace(
                  dialect, matcher, text, replacement, op == Op.REPLACE_ALL || flags.contains("g"))
              : DECLINED;
    };
  }

  private static Object groupsOf(Dialect dialect, Matcher matcher) {
    List<Object> groups = new ArrayList<>();
    for (int i = 0; i <= matcher.groupCount(); i++) {
      String group = matcher.group(i);
      groups.add(group != null ? group : dialect == Dialect.JAVASCRIPT ? UNDEFINED : NULL);
    }
    return new Copy("match", groups);
  }

  /**
   * The languages step differently past an empty match. Each search starts anew, so few are made.
   */
  private static Object replace(
      Dialect dialect, Matcher matcher, String text, String other, boolean all) {
    if (!Texts.isShort(text) || !Texts.isLiteral(other)) {
      return DECLINED;
    }
    StringBuilder out = new StringBuilder();
    int end = 0;
    while ((all || end == 0) && matcher.find()) {
      if (matcher.start() == matcher.end()) {
        return DECLINED;
      }
      out.append(text, end, matcher.start()).append(other);
      end = matcher.end();
    }
    return dialect.of(out.append(text, end, text.length()).toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Regex regex && source.equals(regex.source) && flags.equals(regex.flags);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }

  @Override
  public String toString() {
    return "/" + source + "/" + flags;
  }
}
