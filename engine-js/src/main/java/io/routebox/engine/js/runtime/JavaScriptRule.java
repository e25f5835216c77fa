package io.routebox.engine.js.runtime;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Site;
import io.routebox.engine.internal.lift.Plan;
import io.routebox.engine.internal.source.Positions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;
import org.jspecify.annotations.Nullable;

/** A checked script. Realms know it only weakly, so what they made of it goes when it does. */
public final class JavaScriptRule implements CompiledRule {
  private static final String SOURCE_NAME = "rule";

  private final Realms realms;
  private final Positions positions;
  private final Analysis analysis;
  private final List<Site> sites;
  private final List<CacheKey> keys;
  private final IntUnaryOperator origins;
  private final Source source;

  /** {@code origins} leads from an offset in the written text back to one in the script. */
  public JavaScriptRule(
      Realms realms,
      Positions positions,
      Analysis analysis,
      Plan plan,
      String written,
      IntUnaryOperator origins) {
    this.realms = realms;
    this.positions = positions;
    this.analysis = analysis;
    this.sites = plan.sites();
    this.keys = plan.keys();
    this.origins = origins;
    this.source = Source.newBuilder("js", written, SOURCE_NAME).cached(false).buildLiteral();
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

  @Override
  public List<CacheKey> cacheKeys() {
    return keys;
  }

  List<Site> sites() {
    return sites;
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
