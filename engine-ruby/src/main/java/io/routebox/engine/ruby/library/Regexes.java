package io.routebox.engine.ruby.library;

import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.run.Bounds;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jruby.RubyString;

/** What a regular expression must pass before JRuby compiles it, which nothing can interrupt. */
public final class Regexes {

  private static final int MAX_UNICODE_CLASSES = 100;

  /**
   * Subexpression calls, grapheme clusters and the Unicode mode, each of which compiles to a great
   * deal.
   */
  private static final Pattern UNBOUNDED = Pattern.compile("\\\\(g[<']|X)|\\(\\?[a-z]*u");

  private static final Pattern UNICODE_CLASS = Pattern.compile("\\\\[pP]\\{|\\[:\\^?[a-z]+:]");

  private Regexes() {}

  /** JRuby's parser compiles literals, so their text is looked at before it. */
  public static void checkText(String text, Sandbox sandbox) {
    Matcher unbounded = UNBOUNDED.matcher(text);
    if (unbounded.find()) {
      throw sandbox
          .denial(Language.NAME, unbounded.group() + " in a regular expression")
          .at(text, unbounded.start());
    }
    if (UNICODE_CLASS.matcher(text).results().count() > MAX_UNICODE_CLASSES) {
      throw new RuleException(
          RuleError.Kind.LIMIT,
          "the rule has more than "
              + MAX_UNICODE_CLASSES
              + " Unicode classes in regular expressions");
    }
  }

  public static void admit(RubyRun state, RubyString pattern) {
    Bounds.admitPattern(state, pattern.size());
    checkText(pattern.toString(), state.run().sandbox());
  }
}
