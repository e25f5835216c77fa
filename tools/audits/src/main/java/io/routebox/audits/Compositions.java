package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import io.routebox.audits.ProbeSyntax.Callee;
import io.routebox.audits.Probes.Probe;
import io.routebox.engine.RuleError;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Generates the compositions of one entry, by feedback-directed random testing. It first finds the
 * kinds of operand that the entry accepts. From each such call it makes variants, with other
 * operands of the same kinds, and towers, in which the result is an operand of the next call:
 *
 * <pre>
 * accepted  Collections.singletonMap(2, null)
 * variant   Collections.singletonMap(Integer.MAX_VALUE, null)
 * tower     Collections.singletonMap(Collections.singletonMap(..., null), null)
 * </pre>
 *
 * <p>The script builds each result twice, and hands the two to every one of {@link
 * ProbeSyntax#uses}.
 */
final class Compositions {
  /** {@code places} has a bit for each operand that the result replaces, and none in a variant. */
  record Composition(Probe probe, int places) {}

  private static final int TRIALS_PER_PROBE = 30;

  private final Bench bench;
  private final ProbeSyntax dialect;
  private final int index;
  private final Callee callee;
  private final List<Integer> receivers;
  private final List<Integer> operands;
  private final Settings settings;
  private final Random random;

  /** For each form, one call that succeeds for each combination of kinds. */
  private final Map<Integer, List<Probe>> accepted = new TreeMap<>();

  /** {@code accepts} runs a call on small operands. */
  Compositions(Bench bench, int index, Settings settings, Predicate<Composition> accepts) {
    this.bench = bench;
    this.dialect = bench.dialect;
    this.index = index;
    this.settings = settings;
    callee = bench.callees.get(index);
    receivers = dialect.receiversOf(callee);
    operands = Probes.operandsFor(dialect, callee);
    random = new Random(settings.seed() ^ callee.entry().hashCode());
    Set<List<Object>> known = new HashSet<>();
    List<Integer> few = oneOfEachKind(operands);
    Probes.of(
            callee, oneOfEachKind(receivers), arity -> arity == 1 ? operands : few, settings.seed())
        .stream()
        .limit((long) TRIALS_PER_PROBE * settings.probes())
        .forEachOrdered(
            probe -> {
              List<Object> kinds =
                  List.of(probe.form(), probe.operands().stream().map(this::kindOf).toList());
              if (!known.contains(kinds) && accepts.test(new Composition(probe, 0))) {
                known.add(kinds);
                accepted.computeIfAbsent(probe.form(), unused -> new ArrayList<>()).add(probe);
              }
            });
  }

  private String kindOf(int operand) {
    return dialect.operands.get(operand).kind();
  }

  private List<Integer> oneOfEachKind(List<Integer> all) {
    Set<String> kinds = new HashSet<>();
    return all.stream().filter(operand -> kinds.add(kindOf(operand))).toList();
  }

  private List<Integer> positionsOf(Probe probe) {
    return IntStream.rangeClosed(callee.kind().isEmpty() ? 1 : 0, probe.arity()).boxed().toList();
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Accepted calls in which some operands give way to others of their kinds that pass a test. */
  Set<Composition> variants(Predicate<ProbeSyntax.Operand> wanted) {
    Set<Composition> drawn = new LinkedHashSet<>();
    // Each form has the same chance, however many kinds it takes.
    List<List<Probe>> forms = List.copyOf(accepted.values());
    for (int i = 0;
        i < 10 * settings.probes() && drawn.size() < 2 * settings.probes() && !forms.isEmpty();
        i++) {
      Probe variant = anyOf(anyOf(forms));
      for (int position : positionsOf(variant)) {
        String kind = kindOf(variant.operands().get(position));
        List<Integer> others =
            (position == 0 ? receivers : operands)
                .stream()
                    .filter(
                        other ->
                            dialect.operands.get(other).kinds().contains(kind)
                                && wanted.test(dialect.operands.get(other)))
                    .toList();
        if (!others.isEmpty() && random.nextBoolean()) {
          variant = variant.with(position, anyOf(others));
        }
      }
      drawn.add(new Composition(variant, 0));
    }
    return drawn;
  }

  /**
   * Accepted calls whose result comes back in some positions, one for each choice of kinds in the
   * others.
   */
  List<Composition> towers() {
    Map<List<Object>, Composition> towers = new LinkedHashMap<>();
    for (Probe probe : accepted.values().stream().flatMap(List::stream).toList()) {
      int all = positionsOf(probe).stream().mapToInt(position -> 1 << position).sum();
      for (int subset = all; subset > 0; subset = (subset - 1) & all) {
        int places = subset;
        List<String> others =
            positionsOf(probe).stream()
                .filter(position -> ((places >> position) & 1) == 0)
                .map(position -> kindOf(probe.operands().get(position)))
                .toList();
        towers.putIfAbsent(List.of(probe.form(), places, others), new Composition(probe, places));
      }
    }
    List<Composition> shuffled = new ArrayList<>(towers.values());
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, Math.min(shuffled.size(), 2 * settings.probes()));
  }

  /** Whether a run made its result. */
  static boolean built(Bench.Result result) {
    return (result.error() == null || result.parts().size() > 1)
        && result.told().stream().noneMatch(said -> said.startsWith("threw "));
  }

  /** The numbers of all uses. */
  List<Integer> uses() {
    return IntStream.range(0, dialect.uses.size()).boxed().toList();
  }

  /**
   * Builds a composition and runs some of its uses. A limit or a denial ends a run, so another run
   * goes on from the next use.
   *
   * @param runner makes one run, and returns null to stop
   * @return the uses that were not denied
   */
  List<Integer> run(
      Composition composition,
      int size,
      int height,
      boolean shows,
      List<Integer> uses,
      Function<Bench.Located, Bench.@Nullable Result> runner) {
    Bench.Located call =
        requireNonNull(bench.locate(index, composition.probe(), size, shows))
            .with(composition.places() == 0 ? 1 : height, composition.places());
    List<Integer> allowed = new ArrayList<>(uses);
    List<Integer> left = uses;
    do {
      Bench.Result result = runner.apply(call.with(left.toArray(Integer[]::new)));
      RuleError error = result == null ? null : result.error();
      String last =
          result == null || !result.reached()
              ? ""
              : result.parts().get(result.parts().size() - 1).part();
      if (error == null || !last.matches("\\d+")) {
        break;
      }
      if (error.kind() == RuleError.Kind.DENIED) {
        allowed.remove(Integer.valueOf(last));
      }
      left = left.subList(left.indexOf(Integer.valueOf(last)) + 1, left.size());
    } while (!left.isEmpty());
    return allowed;
  }

  static String describe(Bench bench, int index, Composition composition) {
    Callee callee = bench.callees.get(index);
    return callee.entry()
        + ": "
        + composition.probe().describe(bench.dialect, callee)
        + IntStream.range(0, 4)
            .filter(position -> ((composition.places() >> position) & 1) == 1)
            .mapToObj(position -> ";  then " + "abcd".charAt(position) + " = the result")
            .collect(Collectors.joining());
  }
}
