package io.routebox.audits;

import static java.util.stream.Collectors.joining;

import io.routebox.audits.ProbeSyntax.Callee;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The calls to try on an entry: each receiver, with each operand in each position. */
final class Probes {
  /** One call: the number of its form, and of the operands a to d. */
  record Probe(int form, List<Integer> operands) {
    int arity() {
      return form < 4 ? form : form - 4;
    }

    Probe with(int position, int operand) {
      List<Integer> changed = new ArrayList<>(operands);
      changed.set(position, operand);
      return new Probe(form, changed);
    }

    String describe(ProbeSyntax dialect, Callee callee) {
      return callee.forms().get(form)
          + IntStream.rangeClosed(callee.kind().isEmpty() ? 1 : 0, arity())
              .mapToObj(
                  i ->
                      "  "
                          + "abcd".charAt(i)
                          + " = "
                          + dialect.operands.get(operands.get(i)).code())
              .collect(joining(";"));
    }
  }

  /**
   * A dialect's first operands are a small number, a short text and a function, which go in the
   * other positions.
   */
  private static final int PARTNERS = 3;

  private Probes() {}

  /** In a seeded order, in which calls with fewer arguments tend to come first. */
  static List<Probe> of(ProbeSyntax dialect, Callee callee, boolean hostile, long seed) {
    IntPredicate usable = i -> hostile || !dialect.operands.get(i).isHostile();
    List<Integer> operands = operandsFor(dialect, callee).stream().filter(usable::test).toList();
    return of(
        callee,
        dialect.receiversOf(callee).stream().filter(usable::test).toList(),
        arity -> operands,
        seed);
  }

  static List<Integer> operandsFor(ProbeSyntax dialect, Callee callee) {
    // Java's values are of no interest to a language's own built-ins.
    return IntStream.range(0, dialect.operands.size())
        .filter(
            i ->
                callee.isJavas()
                    || dialect.language.equals("groovy")
                    || !dialect.operands.get(i).kinds().contains("java"))
        .boxed()
        .toList();
  }

  /** {@code operands} gives the arguments to try in a call that has so many. */
  static List<Probe> of(
      Callee callee, List<Integer> receivers, IntFunction<List<Integer>> operands, long seed) {
    Set<Probe> probes = new LinkedHashSet<>();
    for (int receiver : receivers) {
      for (int form = 0; form < callee.forms().size(); form++) {
        Probe bare = new Probe(form, List.of(receiver, 0, 0, 0));
        if (!callee.forms().get(form).isEmpty()) {
          probes.add(bare);
          for (int operand : operands.apply(bare.arity())) {
            addEachPosition(bare, operand, probes);
          }
        }
      }
    }
    Random random = new Random(seed ^ callee.entry().hashCode());
    Map<Probe, Double> ranks = new HashMap<>();
    probes.forEach(probe -> ranks.put(probe, random.nextDouble() * Math.pow(8, probe.arity())));
    return probes.stream().sorted(Comparator.comparing(ranks::get)).toList();
  }

  private static void addEachPosition(Probe bare, int operand, Set<Probe> probes) {
    for (int position = 1; position <= bare.arity(); position++) {
      for (int partner = 0; partner <= PARTNERS; partner++) {
        List<Integer> operands = new ArrayList<>(bare.operands());
        for (int i = 1; i <= bare.arity(); i++) {
          operands.set(i, i == position || partner == PARTNERS ? operand : partner);
        }
        probes.add(new Probe(bare.form(), operands));
      }
    }
  }
}
