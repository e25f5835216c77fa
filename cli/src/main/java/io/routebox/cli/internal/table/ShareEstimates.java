package io.routebox.cli.internal.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Measures which share of ids a row takes, by sending generated ids and seeds down the tree. */
final class ShareEstimates {
  /**
   * The usual divisors divide this, and the stride has no factor in common with it, so plain
   * remainders come out exact.
   */
  private static final int IDS = 12_000;

  private static final int STRIDE = 7919;
  private static final int FIRST_ID = 100_000_000;
  private static final int MAX_PASSES = 4;

  /**
   * {@code ofAllCalls} is false if the row has other conditions too. The share is then of the calls
   * that meet those.
   */
  record Share(double value, boolean ofAllCalls) {}

  private final Fork root;
  private final Search search;

  /** How many ids reach each fork, by the first call of a pass. */
  private final Map<Sample, Map<Fork, Integer>> passes = new HashMap<>();

  private int sampledPasses;

  ShareEstimates(Fork root, Search search) {
    this.root = root;
    this.search = search;
  }

  Optional<Share> of(Rows.Draft row, Sample example) {
    if (row.clauses().isEmpty()) {
      return row.leaves().get(0).isSampled() ? Optional.empty() : Optional.of(new Share(1, true));
    }
    List<Clause> spreading = row.clauses().stream().filter(Clause::spreads).toList();
    List<List<Object>> all =
        spreading.stream()
            .flatMap(clause -> clause.question().sources.stream())
            .distinct()
            .toList();
    List<List<Object>> places =
        all.stream()
            .filter(
                place ->
                    all.stream()
                        .noneMatch(
                            other ->
                                other.size() > place.size()
                                    && Sample.isWithin(/* place= */ other, /* outer= */ place)))
            .toList();
    List<Clause> rest =
        row.clauses().stream()
            .filter(clause -> !clause.spreads() && !isMinor(clause, places))
            .toList();
    // The share of ids above a bound depends on which ids there are.
    if (places.isEmpty()
        || places.stream().anyMatch(place -> place.size() == 1 && !place.equals(Sample.SEED))
        || rest.stream()
            .anyMatch(clause -> !Collections.disjoint(clause.question().sources, places))) {
      return Optional.empty();
    }
    long hits;
    if (row.leaves().get(0).isSampled()) {
      hits =
          sampledPasses++ >= MAX_PASSES
              ? 0
              : IntStream.range(0, IDS)
                  .mapToObj(i -> search.valuesOf(vary(example, places, i)))
                  .filter(values -> spreading.stream().allMatch(clause -> clause.holds(values)))
                  .count();
    } else {
      Map<Fork, Integer> reached =
          passes.size() >= MAX_PASSES
              ? passes.getOrDefault(vary(example, places, 0), Map.of())
              : passes.computeIfAbsent(vary(example, places, 0), unused -> pass(example, places));
      hits = row.leaves().stream().mapToInt(leaf -> reached.getOrDefault(leaf, 0)).sum();
    }
    return hits == 0
        ? Optional.empty()
        : Optional.of(new Share(Math.round(1e4 * (double) hits / IDS) / 1e4, rest.isEmpty()));
  }

  /** Whether a condition only asks for the id to be there, or leaves out a few single ones. */
  private static boolean isMinor(Clause clause, List<List<Object>> places) {
    return clause.question().sources.stream()
            .allMatch(place -> places.stream().anyMatch(id -> Sample.isWithin(id, place)))
        && clause
            .text()
            .matches("\\S+ (!= .*|is not in \\[.*|is (set|present|a \\w.*)|has .*|>=? [01])");
  }

  private Map<Fork, Integer> pass(Sample example, List<List<Object>> places) {
    Map<Fork, Integer> reached = new HashMap<>();
    IntStream.range(0, IDS)
        .forEach(
            i ->
                reached.merge(
                    root.follow(search.valuesOf(vary(example, places, i))), 1, Integer::sum));
    int lost =
        reached.entrySet().stream()
            .filter(end -> end.getKey().endings.isEmpty())
            .mapToInt(Map.Entry::getValue)
            .sum();
    return lost > IDS / 100 ? Map.of() : reached;
  }

  /**
   * Each place gets an id in the form that the example has there. Those of two places have nothing
   * to do with each other.
   */
  private static Sample vary(Sample example, List<List<Object>> places, int turn) {
    Sample sample = example;
    for (int i = 0; i < places.size(); i++) {
      int id =
          FIRST_ID
              + (i == 0 ? turn * STRIDE : new SplittableRandom(turn * 31L + i).nextInt(FIRST_ID));
      sample =
          sample.with(
              places.get(i),
              example.at(places.get(i)) instanceof String text
                  ? text.matches(".*[^-\\d].*\\d.*")
                      ? text.replaceFirst("\\d+(?=\\D*$)", Integer.toString(id))
                      : Integer.toString(id)
                  : (Object) id);
    }
    return sample;
  }
}
