package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns the tree into rows. Leaves that end alike, and whose paths differ in one answer, share a
 * row, and a question whose answer makes no difference is left out.
 */
final class Rows {
  /** A row before it has an example. Each leaf of the tree is in one. */
  record Draft(List<Clause> clauses, List<Ending> endings, List<Fork> leaves) {}

  private final Reasoner reasoner;
  private final Search search;

  Rows(Reasoner reasoner, Search search) {
    this.reasoner = reasoner;
    this.search = search;
  }

  List<Draft> of(Fork root) {
    List<Draft> rows = below(root);
    // Ill-typed samples are left out where they only repeat another row's outcome.
    Predicate<Draft> illTyped =
        row ->
            row.leaves().stream()
                .allMatch(
                    leaf ->
                        leaf.isSampled()
                            && leaf.path.stream().anyMatch(fact -> fact.answer() == DECLINED));
    Set<List<Ending>> usual =
        rows.stream().filter(illTyped.negate()).map(Draft::endings).collect(Collectors.toSet());
    return rows.stream()
        .filter(
            row ->
                !illTyped.test(row)
                    || !usual.contains(row.endings())
                    || row.clauses().stream()
                        .anyMatch(
                            clause ->
                                clause.singlesOut(reasoner)
                                    && row.clauses().stream().noneMatch(Clause::isOnClock)))
        .map(row -> new Draft(simplify(row.clauses()), row.endings(), row.leaves()))
        .toList();
  }

  private List<Draft> below(Fork fork) {
    Expr question = fork.question;
    if (question == null) {
      return fork.endings.isEmpty()
          ? List.of()
          : List.of(new Draft(List.of(), fork.endings, List.of(fork)));
    }
    Map<List<Object>, Map<Object, Draft>> alike = new LinkedHashMap<>();
    fork.children.forEach(
        (answer, child) ->
            below(child)
                .forEach(
                    row ->
                        alike
                            .computeIfAbsent(
                                List.of(
                                    row.clauses().stream().map(Clause::text).toList(),
                                    row.endings()),
                                unused -> new LinkedHashMap<>())
                            .merge(
                                answer,
                                row,
                                (one, other) ->
                                    new Draft(
                                        one.clauses(),
                                        one.endings(),
                                        Stream.concat(
                                                one.leaves().stream(), other.leaves().stream())
                                            .toList()))));
    List<Draft> rows = new ArrayList<>();
    for (Map<Object, Draft> same : alike.values()) {
      Draft first = same.values().iterator().next();
      boolean sampled = fork.answers == Fork.Answers.SAMPLED;
      // A sampled value that the row's later conditions rule out need not be named.
      List<Object> others =
          fork.children.keySet().stream()
              .filter(
                  answer ->
                      !same.containsKey(answer)
                          && (!sampled
                              || mayHold(
                                  first.clauses(),
                                  question,
                                  requireNonNull(fork.children.get(answer)))))
              .toList();
      List<Clause> clauses = new ArrayList<>(first.clauses());
      if (!others.isEmpty()
          || (fork.answers == Fork.Answers.IMPLIED
              && Ranges.isBoolean(question)
              && !same.containsKey(DECLINED))) {
        clauses.add(0, Clause.of(question, List.copyOf(same.keySet()), others, sampled));
      }
      rows.add(
          new Draft(
              clauses,
              first.endings(),
              same.values().stream().flatMap(row -> row.leaves().stream()).toList()));
    }
    return rows;
  }

  private boolean mayHold(List<Clause> clauses, Expr sampled, Fork child) {
    Valuation values = search.valuesOf(child.nearestWitness());
    return clauses.stream()
        .allMatch(
            clause ->
                clause.sampled()
                    || !sampled.sources.containsAll(clause.question().sources)
                    || clause.holds(values));
  }

  /**
   * Joins the conditions on one subject with few values, and drops those that an equality implies.
   */
  private List<Clause> simplify(List<Clause> clauses) {
    Map<Object, List<Clause>> bySubject = new LinkedHashMap<>();
    clauses.forEach(
        clause ->
            bySubject
                .computeIfAbsent(
                    clause.sampled() || clause.answers().contains(DECLINED)
                        ? clause
                        : reasoner.subjectOf(clause.question()),
                    unused -> new ArrayList<>())
                .add(clause));
    List<Clause> simpler = new ArrayList<>();
    bySubject.forEach(
        (key, about) -> {
          List<Object> values = about.size() > 1 ? reasoner.valuesOf((Expr) key) : List.of();
          if (values.isEmpty()) {
            simpler.addAll(
                about.stream()
                    .filter(
                        clause ->
                            clause.singlesOut(reasoner) && clause.text().matches("\\S+ ==? [^,]+"))
                    .findFirst()
                    .map(List::of)
                    .orElse(about));
            return;
          }
          Map<Boolean, List<Object>> parts =
              values.stream()
                  .filter(value -> !value.equals(-0.0))
                  .collect(
                      Collectors.partitioningBy(
                          value ->
                              about.stream()
                                  .allMatch(
                                      clause -> clause.holds(new Valuation((Expr) key, value)))));
          simpler.addAll(
              requireNonNull(parts.get(true)).isEmpty()
                  ? about
                  : List.of(
                      Clause.of(
                          (Expr) key,
                          requireNonNull(parts.get(true)),
                          requireNonNull(parts.get(false)),
                          false)));
        });
    return simpler;
  }
}
