package io.routebox.engine.js.runtime;

import io.routebox.engine.Analysis;
import io.routebox.engine.Run;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.engine.internal.lift.CompiledScript;
import io.routebox.engine.internal.lift.Plan.Lifted;
import org.jspecify.annotations.Nullable;

/** A checked script, in both of its forms. */
public final class JavaScriptRule extends CompiledScript<Form> {
  private final Realms realms;

  public JavaScriptRule(Realms realms, Analysis analysis, Form plain, Lifted<Form> lifted) {
    super(Dialect.JAVASCRIPT, plain, lifted, analysis);
    this.realms = realms;
  }

  @Override
  protected Verdict run(Form form, Run run, Requests.@Nullable Session requests) {
    return realms.use(realm -> realm.run(form, run, requests));
  }
}
