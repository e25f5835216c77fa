package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import io.routebox.audits.ProbeSyntax.Callee;
import io.routebox.audits.Probes.Probe;
import io.routebox.engine.RuleError;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Calls an entry with the worst operands at the limits, and reports where its time or memory
 * outruns what it was charged.
 */
final class CostAudit {
  static final int SMALL = 3;
  static final int LARGE = 100_000;

  /**
   * Of the calls that fail or ignore their last argument on small operands, one in so many is tried
   * on large ones.
   */
  private static final int SAMPLE = 40;

  private final Bench bench;
  private final Settings settings;
  private final Overruns overruns;

  CostAudit(Bench bench, Settings settings) {
    this.bench = bench;
    this.settings = settings;
    overruns = new Overruns(bench, settings.timed());
  }

  /** Returns how many calls were made on large operands. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    Callee callee = bench.callees.get(index);
    List<Probe> probes = Probes.of(bench.dialect, callee, true, settings.seed());
    if (probes.isEmpty()) {
      fault.accept(callee.entry() + ": no operand has this member");
    }
    // The library is the same under every language, and Groovy reaches it most directly.
    int most =
        callee.isJavas() && !bench.dialect.language.equals("groovy")
            ? Math.max(1, settings.probes() / 10)
            : settings.probes();
    Set<String> seen = new HashSet<>();
    int made = 0;
    for (int i = 0; i < Math.min(probes.size(), most * 12) && made < most; i++) {
      Probe probe = probes.get(i);
      Bench.Located small = bench.locate(index, probe, SMALL, true);
      if (small == null) {
        continue;
      }
      String call = probe.describe(bench.dialect, callee);
      starting.accept(call);
      Bench.Result trial = bench.run(small);
      String outcome = " " + probe.form() / 4 + trial.outcome();
      boolean repeated =
          !seen.add(probe.operands().subList(0, Math.min(probe.arity() + 1, 2)) + outcome);
      boolean idle =
          repeated
              || (probe.arity() == 1
                  && seen.contains(probe.operands().subList(0, 1) + outcome)
                  && i % 4 > 0);
      if (i % SAMPLE > 0
          && (idle || (trial.error() != null && trial.error().kind() == RuleError.Kind.FAILED))) {
        continue;
      }
      made++;
      String overrun =
          overruns.check(requireNonNull(bench.locate(index, probe, LARGE, false))).overrun();
      if (overrun != null) {
        fault.accept(callee.entry() + ": " + overrun + ": " + call);
        break;
      }
    }
    return made;
  }
}
