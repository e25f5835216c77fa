package io.routebox.engine.js.runtime;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.lift.Plan.Lifted;
import java.util.List;

/** A checked script, in both of its forms. */
public final class JavaScriptRule implements CompiledRule {
  private final Realms realms;
  private final Analysis analysis;
  private final Form plain;
  private final Lifted<Form> lifted;

  public JavaScriptRule(Realms realms, Analysis analysis, Form plain, Lifted<Form> lifted) {
    this.realms = realms;
    this.analysis = analysis;
    this.plain = plain;
    this.lifted = lifted;
  }

  @Override
  public Analysis analysis() {
    return analysis;
  }

  @Override
  public Verdict run(Run run) {
    Requests.Session requests = Requests.begin(run, Dialect.JAVASCRIPT, lifted.sites());
    return realms.use(realm -> realm.run(requests == null ? plain : lifted.get(), run, requests));
  }

  @Override
  public List<CacheKey> cacheKeys() {
    return lifted.keys();
  }
}
