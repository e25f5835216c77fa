package io.routebox.internal.load;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.routebox.AuditEvent;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.internal.decide.GuardedRule;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.Quarantine;
import io.routebox.internal.guard.RunSlots;
import io.routebox.rule.Rule;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Compiled rules by hash. Each Routebox has one policy, so the policy needs no place in the key. A
 * rule that a router holds weighs nothing and is never evicted; a few unused ones are kept too.
 */
public final class CompiledRules implements AutoCloseable {
  private static final int MAX_UNUSED = 128;

  private final Compilers compilers;
  private final SharedParts shared;
  private final LongSupplier clock;
  private final Cache<String, Entry> cache =
      Caffeine.newBuilder()
          .maximumWeight(MAX_UNUSED)
          .weigher((String key, Entry entry) -> entry.users > 0 ? 0 : 1)
          .evictionListener((key, entry, cause) -> requireNonNull(entry).close())
          .executor(Runnable::run)
          .build();

  public CompiledRules(Compilers compilers, SharedParts shared, LongSupplier clock) {
    this.compilers = compilers;
    this.shared = shared;
    this.clock = clock;
  }

  /**
   * The program for a rule, which stays compiled until it is {@linkplain #release released}.
   *
   * @param quarantine the one that the router has for this text already, if any
   * @throws RuleException if the rule is refused
   */
  GuardedRule acquire(Rule rule, String service, @Nullable Quarantine quarantine) {
    compilers.admit(rule);
    Entry entry =
        requireNonNull(
            cache
                .asMap()
                .compute(
                    keyOf(rule), (key, known) -> (known != null ? known : new Entry()).use(1)));
    try {
      RunSlots slots = entry.slots;
      return new GuardedRule(
          entry.compiled(rule),
          quarantine != null ? quarantine : new Quarantine(clock),
          slots,
          shared.sandbox().onOverdue(() -> stop(rule, service, slots)));
    } catch (RuleException e) {
      release(rule);
      throw e;
    }
  }

  /** Called by the watchdog, which must not wait for listeners. */
  private void stop(Rule rule, String service, RunSlots slots) {
    slots
        .stop()
        .ifPresent(
            error -> {
              shared.memory().clear();
              shared
                  .threads()
                  .start(
                      () ->
                          shared
                              .audit()
                              .report(AuditEvent.Type.STOPPED, rule, service, error.message()));
            });
  }

  Compilers compilers() {
    return compilers;
  }

  public void release(Rule rule) {
    cache.asMap().computeIfPresent(keyOf(rule), (key, entry) -> entry.use(-1));
  }

  private static String keyOf(Rule rule) {
    return rule.kind()
        + " "
        + rule.hash()
        + (rule.shadow() ? " shadow" : "")
        + (rule.isYaml() && !rule.isScript() ? " yaml" : "");
  }

  @Override
  public void close() {
    cache.asMap().values().forEach(Entry::close);
    cache.invalidateAll();
    compilers.close();
  }

  private final class Entry {
    /** Changed only inside the cache's own atomic operations. */
    private int users;

    private volatile RunSlots slots = new RunSlots(shared.sandbox().limit(Limit.CONCURRENT_RUNS));
    private volatile @Nullable CompiledRule compiled;
    private @Nullable RuleException refusal;

    /** A script counts once, however often the machine makes it try. */
    private boolean counted;

    Entry use(int change) {
      // A script that was stopped starts afresh once every router has let it go.
      if (users == 0 && slots.stopped() != null) {
        slots = new RunSlots(shared.sandbox().limit(Limit.CONCURRENT_RUNS));
      }
      users += change;
      return this;
    }

    synchronized CompiledRule compiled(Rule rule) {
      if (refusal != null) {
        throw refusal;
      }
      CompiledRule known = compiled;
      if (known != null) {
        return known;
      }
      if (rule.isScript() && !counted) {
        compilers.countCompile();
        counted = true;
      }
      try {
        known = compilers.compile(rule);
      } catch (RuleException e) {
        refusal = e.repeatable() ? e : null;
        throw e;
      }
      compiled = known;
      return known;
    }

    void close() {
      CompiledRule known = compiled;
      if (known != null) {
        known.close();
      }
    }
  }
}
