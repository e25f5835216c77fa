package io.routebox.audits;

import io.routebox.audits.Compositions.Composition;
import io.routebox.engine.RuleError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges the cost of an entry's {@link Compositions}: variants just under the limits, and tall
 * towers of small values.
 */
final class CompositionAudit {
  /** Work that doubles with each level takes seconds at the lower of these. */
  private static final List<Integer> HEIGHTS = List.of(40, 28);

  private static final List<Integer> SIZES =
      List.of(CostAudit.LARGE, CostAudit.LARGE / 3, CostAudit.LARGE / 10);

  /** After so many of its runs have ended in a limit, a variant is not made again. */
  private static final int LIMITS_OF_A_VARIANT = 5;

  private final Bench bench;
  private final Settings settings;
  private final Overruns overruns;
  private @Nullable String overrun;
  private boolean built;
  private int limits;

  CompositionAudit(Bench bench, Settings settings) {
    this.bench = bench;
    this.settings = settings;
    overruns = new Overruns(bench, settings.timed());
  }

  /** Returns how many compositions were built. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    Compositions compositions =
        new Compositions(
            bench,
            index,
            settings,
            trial -> {
              Bench.Located call = bench.locate(index, trial.probe(), CostAudit.SMALL, false);
              starting.accept(Compositions.describe(bench, index, trial));
              return call != null && Compositions.built(bench.run(call.with(1, 0)));
            });
    List<Composition> all = new ArrayList<>(compositions.towers());
    all.addAll(
        compositions.variants(operand -> operand.isSized() || operand.kind().equals("supplier")));
    int made = 0;
    int variants = 0;
    boolean withUses = true;
    overrun = null;
    for (Composition composition : all) {
      String described = Compositions.describe(bench, index, composition);
      boolean tower = composition.places() != 0;
      built = false;
      starting.accept(described);
      // Large operands take long to make, so only the first few have their results used.
      List<Integer> uses =
          !withUses
              ? List.of()
              : tower
                  ? compositions.uses()
                  : isQuick(composition) || variants++ < settings.probes() / 4
                      ? compositions.run(
                          composition, CostAudit.SMALL, 1, false, compositions.uses(), bench::run)
                      : List.of();
      limits = tower ? Integer.MAX_VALUE : LIMITS_OF_A_VARIANT;
      // What a limit stops is tried again smaller, since the worst is just under the limit.
      for (int amount : tower ? HEIGHTS : SIZES) {
        if (!built && overrun == null) {
          compositions.run(
              composition,
              tower ? CostAudit.SMALL : amount,
              amount,
              false,
              uses,
              call -> {
                starting.accept(described);
                return judge(call);
              });
        }
      }
      if (overrun != null) {
        fault.accept(described + "  => " + overrun);
        if (uses.isEmpty()) {
          break;
        }
        // The fault may be a use's, and must not hide one of the entry itself.
        withUses = false;
        overrun = null;
      }
      made += built ? 1 : 0;
    }
    return made;
  }

  private Bench.@Nullable Result judge(Bench.Located call) {
    Overruns.Checked checked = overruns.check(call);
    RuleError error = checked.result().error();
    overrun = checked.overrun();
    built |=
        error == null
            || error.kind() != RuleError.Kind.LIMIT
            || checked.result().parts().size() > 1;
    limits -= error != null && error.kind() == RuleError.Kind.LIMIT ? 1 : 0;
    return overrun == null && limits > 0 ? checked.result() : null;
  }

  private boolean isQuick(Composition variant) {
    return variant.probe().operands().stream()
        .map(bench.dialect.operands::get)
        .allMatch(
            operand ->
                !operand.isSized()
                    || operand.kinds().stream().anyMatch(kind -> kind.matches("Number|Numeric")));
  }
}
