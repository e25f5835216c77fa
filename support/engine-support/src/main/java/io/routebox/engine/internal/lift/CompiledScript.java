package io.routebox.engine.internal.lift;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Run;
import io.routebox.engine.TableName;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Requests;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A script in both of its forms. Each run takes the lifted form if there is one and the router
 * wants it.
 *
 * @param <F> the engine's own type for a compiled form
 */
public abstract class CompiledScript<F> implements CompiledRule {
  private final Dialect dialect;
  private final F plain;
  private final Plan.Lifted<F> lifted;
  private final Analysis analysis;

  protected CompiledScript(Dialect dialect, F plain, Plan.Lifted<F> lifted, Analysis analysis) {
    this.dialect = dialect;
    this.plain = plain;
    this.lifted = lifted;
    this.analysis = analysis;
  }

  /** Runs one form. {@code requests} is null for the plain one. */
  protected abstract Verdict run(F form, Run run, Requests.@Nullable Session requests);

  @Override
  public final Verdict run(Run run) {
    Requests.Session requests = Requests.begin(run, dialect, lifted.sites());
    return run(requests == null ? plain : lifted.get(), run, requests);
  }

  @Override
  public final Analysis analysis() {
    return analysis;
  }

  @Override
  public final List<CacheKey> cacheKeys() {
    return lifted.keys();
  }

  @Override
  public final List<TableName> tables() {
    return lifted.tables();
  }
}
