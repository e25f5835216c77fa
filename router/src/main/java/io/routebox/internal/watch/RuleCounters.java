package io.routebox.internal.watch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.Outcome;
import io.routebox.RouterStatus;
import io.routebox.internal.audit.Audit;
import io.routebox.rule.Rule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Counts what one router's rules do. A call adds to one counter, which all calls with the same
 * outcomes share.
 */
public final class RuleCounters {
  private static final int MAX_COUNTERS = 1024;
  private static final int EMPTY_CALLS_KEPT = 10;
  private static final long LOG_MILLIS = 10_000;
  private static final List<Outcome> OUTCOMES = List.of(Outcome.values());

  /** The counts of one rule, which outlive changes of the other rules. */
  private static final class Counts {
    final Rule rule;
    final AtomicLongArray outcomes = new AtomicLongArray(OUTCOMES.size());
    final LongAdder runs = new LongAdder();
    final LongAdder emptied = new LongAdder();
    final AtomicLong loggedAt = new AtomicLong();

    Counts(Rule rule) {
      this.rule = rule;
    }
  }

  /** Counts the calls in which the rules of one list had one combination of outcomes. */
  public final class OutcomeCounter {
    private final List<Counts> rules;
    private final String outcomes;
    private final @Nullable Counts emptyingRule;
    private final LongAdder calls = new LongAdder();
    private long settled;
    private volatile boolean shared;

    private OutcomeCounter(List<Counts> rules, String outcomes, int emptyingRule) {
      this.rules = rules;
      this.outcomes = outcomes;
      this.emptyingRule = emptyingRule < 0 ? null : rules.get(emptyingRule);
    }

    /** Counts one call. */
    public void count(boolean cached) {
      if (shared) {
        calls.increment();
      } else {
        add(1);
      }
      if (!cached) {
        misses.increment();
      }
      if (emptyingRule != null) {
        leftEmpty(emptyingRule);
      }
    }

    private void add(long count) {
      total.add(count);
      for (int i = 0; i < rules.size(); i++) {
        rules.get(i).outcomes.addAndGet(outcomes.charAt(i), count);
      }
    }

    private void settle() {
      long now = calls.sum();
      add(now - settled);
      settled = now;
    }
  }

  /** The counters of one list of rules. */
  public final class OutcomeTable {
    private final List<Counts> rules;
    private final Map<String, OutcomeCounter> byOutcomes = new ConcurrentHashMap<>();
    private volatile boolean current = true;

    private OutcomeTable(List<Counts> rules) {
      this.rules = rules;
    }

    /** {@code emptyingRule} is the position of the rule that took the last provider, or -1. */
    public OutcomeCounter counterOf(List<Outcome> outcomes, int emptyingRule) {
      StringBuilder letters = new StringBuilder();
      outcomes.forEach(outcome -> letters.append((char) OUTCOMES.indexOf(outcome)));
      String key = letters.append(emptyingRule).toString();
      OutcomeCounter known = byOutcomes.get(key);
      if (known != null) {
        return known;
      }
      OutcomeCounter made = new OutcomeCounter(rules, key, emptyingRule);
      made.shared = current && byOutcomes.size() < MAX_COUNTERS;
      return made.shared ? requireNonNullElse(byOutcomes.putIfAbsent(key, made), made) : made;
    }
  }

  private final Audit audit;
  private final String service;
  private final LongAdder total = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final AtomicLong emptyCalls = new AtomicLong();
  private final AtomicLongArray emptyTimes = new AtomicLongArray(EMPTY_CALLS_KEPT);
  private final AtomicReferenceArray<@Nullable Counts> emptiedBy =
      new AtomicReferenceArray<>(EMPTY_CALLS_KEPT);
  private volatile Map<Rule, Counts> byRule = Map.of();

  @GuardedBy("this")
  private OutcomeTable outcomeTable = new OutcomeTable(List.of());

  public RuleCounters(Audit audit, String service) {
    this.audit = audit;
    this.service = service;
  }

  /**
   * Starts to count for a new list of rules. Calls that still go by the old one add to each rule's
   * own counts.
   */
  public synchronized OutcomeTable open(List<Rule> rules) {
    outcomeTable.current = false;
    outcomeTable.byOutcomes.values().forEach(counter -> counter.shared = false);
    settle();
    Map<Rule, Counts> next = new HashMap<>();
    rules.forEach(
        rule ->
            next.computeIfAbsent(
                rule, unused -> requireNonNullElseGet(byRule.get(rule), () -> new Counts(rule))));
    byRule = next;
    // A rule that is listed twice is counted once.
    Set<Rule> listed = new HashSet<>();
    outcomeTable =
        new OutcomeTable(
            rules.stream()
                .map(rule -> listed.add(rule) ? requireNonNull(next.get(rule)) : new Counts(rule))
                .toList());
    return outcomeTable;
  }

  /** Adds the shared counters to each rule's own counts. */
  public synchronized void settle() {
    outcomeTable.byOutcomes.values().forEach(OutcomeCounter::settle);
  }

  public void ran(Rule rule) {
    Counts counts = byRule.get(rule);
    if (counts != null) {
      counts.runs.increment();
    }
  }

  private void leftEmpty(Counts rule) {
    rule.emptied.increment();
    long now = System.currentTimeMillis();
    int slot = (int) (emptyCalls.getAndIncrement() % EMPTY_CALLS_KEPT);
    emptyTimes.set(slot, now);
    emptiedBy.set(slot, rule);
    long last = rule.loggedAt.get();
    if (Math.abs(now - last) > LOG_MILLIS && rule.loggedAt.compareAndSet(last, now)) {
      audit.leftNoProvider(rule.rule, service, rule.emptied.sum());
    }
  }

  public boolean hasCalls() {
    settle();
    return calls() > 0;
  }

  public long calls() {
    return total.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public Map<String, Long> countsOf(Rule rule) {
    Counts counts = requireNonNullElseGet(byRule.get(rule), () -> new Counts(rule));
    Map<String, Long> named = new LinkedHashMap<>(Map.of("calls", 0L));
    for (int i = 0; i < OUTCOMES.size(); i++) {
      named.put(OUTCOMES.get(i).toString(), counts.outcomes.get(i));
      named.merge("calls", counts.outcomes.get(i), Long::sum);
    }
    named.put("runs", counts.runs.sum());
    named.put("emptied", counts.emptied.sum());
    return named;
  }

  public List<RouterStatus.EmptyCall> lastEmptyCalls() {
    List<RouterStatus.EmptyCall> calls = new ArrayList<>();
    for (long count = emptyCalls.get(), i = count - 1;
        i >= Math.max(0, count - EMPTY_CALLS_KEPT);
        i--) {
      Counts rule = emptiedBy.get((int) (i % EMPTY_CALLS_KEPT));
      if (rule != null) {
        calls.add(
            new RouterStatus.EmptyCall(
                Instant.ofEpochMilli(emptyTimes.get((int) (i % EMPTY_CALLS_KEPT))),
                rule.rule.hash()));
      }
    }
    return calls;
  }
}
