package io.routebox.engine.ruby;

import io.routebox.engine.Sandbox;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jruby.RubyString;

/** What a regular expression must pass before JRuby compiles it, which nothing can interrupt. */
final class Regexes {
  static final int MAX_PATTERN = 2000;
  private static final Pattern SUBEXPRESSION_CALL = Pattern.compile("\\\\g[<']");

  private Regexes() {}

  /** JRuby's parser compiles literals, so their text is looked at before it. */
  static void refuseSubexpressionCalls(String source, Sandbox sandbox) {
    Matcher call = SUBEXPRESSION_CALL.matcher(source);
    if (call.find()) {
      throw sandbox
          .denial(RubyEngine.LANGUAGE, "a subexpression call, \\g<name>,")
          .at(source, call.start());
    }
  }

  static void admit(Session session, RubyString pattern) {
    session.run().require("Script.regex");
    if (pattern.size() > MAX_PATTERN) {
      throw session.bound("a regular expression of more than " + MAX_PATTERN + " characters");
    }
    if (SUBEXPRESSION_CALL.matcher(pattern.toString()).find()) {
      throw session.deny("a subexpression call, \\g<name>,");
    }
    session.budget().charge(1 + pattern.size() / 64);
  }
}
