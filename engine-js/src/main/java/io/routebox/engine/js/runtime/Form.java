package io.routebox.engine.js.runtime;

import io.routebox.engine.RuleException;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;
import org.jspecify.annotations.Nullable;

/**
 * The plain or the lifted form of a script, as it is written out. Realms refer to it weakly, so
 * their compiled copies are freed with it.
 */
public final class Form {
  private static final String SOURCE_NAME = "rule";

  private final Positions positions;
  private final IntUnaryOperator origins;
  private final Source source;

  /** {@code origins} leads from an offset in the written text back to one in the script. */
  public Form(Positions positions, String written, IntUnaryOperator origins) {
    this.positions = positions;
    this.origins = origins;
    this.source = Source.newBuilder("js", written, SOURCE_NAME).cached(false).buildLiteral();
  }

  Source source() {
    return source;
  }

  Positions positions() {
    return positions;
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
        return positions.at(error, origins.applyAsInt(place.getCharIndex()));
      }
    }
    return error.at(1, 1);
  }
}
