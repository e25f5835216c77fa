package io.routebox.engine.js;

import io.routebox.engine.Analysis;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;
import org.jspecify.annotations.Nullable;

/** A checked script. Realms know it only weakly, so what they made of it goes when it does. */
final class JavaScriptRule implements CompiledRule {
  private static final String SOURCE_NAME = "rule";

  private final Realms realms;
  private final String script;
  private final Analysis analysis;
  private final Output output;
  private final Source source;

  JavaScriptRule(Realms realms, String script, Analysis analysis, Output output) {
    this.realms = realms;
    this.script = script;
    this.analysis = analysis;
    this.output = output;
    this.source = Source.newBuilder("js", output.text(), SOURCE_NAME).cached(false).buildLiteral();
  }

  Source source() {
    return source;
  }

  @Override
  public Analysis analysis() {
    return analysis;
  }

  @Override
  public Verdict run(Run run) {
    return realms.use(realm -> realm.run(this, run));
  }

  RuleException at(RuleException error, int offset) {
    return error.at(script, offset);
  }

  /** An error at the innermost place in this script that an exception passed. */
  RuleException at(RuleException error, PolyglotException cause) {
    List<@Nullable SourceSection> places = new ArrayList<>();
    places.add(cause.getSourceLocation());
    cause.getPolyglotStackTrace().forEach(frame -> places.add(frame.getSourceLocation()));
    for (SourceSection place : places) {
      if (place != null
          && place.getSource().getName().equals(SOURCE_NAME)
          && place.hasCharIndex()) {
        return at(error, output.origin(place.getCharIndex()));
      }
    }
    return error.at(1, 1);
  }
}
