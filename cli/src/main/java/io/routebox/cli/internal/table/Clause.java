package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Op;
import io.routebox.internal.decide.ConditionRule;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One condition of a row: that a question has one of some answers.
 *
 * @param others the answers that lead elsewhere
 */
record Clause(
    Expr question, List<Object> answers, List<Object> others, boolean sampled, String text) {
  private static final Op[] SPREADING = {
    Op.REMAINDER,
    Op.MODULO,
    Op.BIT_AND,
    Op.BUCKET,
    Op.PERCENT,
    Op.HASH,
    Op.MURMUR3,
    Op.CRC32,
    Op.UPDATE,
    Op.HASHED,
    Op.FRACTION,
    Op.BELOW,
    Op.COIN,
    Op.RAND
  };

  static Clause of(Expr question, List<Object> answers, List<Object> others, boolean sampled) {
    String text =
        answers.equals(List.of(DECLINED))
            ? Wording.of(question) + " is not worked out in advance"
            : answers.size() == 1
                    && answers.get(0) instanceof Boolean holds
                    && (Ranges.isBoolean(question) || Ranges.isBoolean(Wording.bare(question)))
                ? Wording.ofTest(Wording.bare(question), holds)
                : ofValues(question, answers, others);
    return new Clause(question, answers, others, sampled, text + (sampled ? " (sampled)" : ""));
  }

  private static String ofValues(Expr given, List<Object> answers, List<Object> others) {
    Expr question = Wording.bare(given);
    // A position among constants stands for the constant.
    int members = question.op == Op.CASE ? 1 : 0;
    if ((question.op == Op.CASE || question.op == Op.POSITION)
        && question.constant(members) instanceof ConstantSet items) {
      boolean rest = answers.stream().anyMatch(at -> ((Number) at).intValue() < 0);
      return Wording.of(question.operands.get(1 - members))
          + (rest ? " is not in [" : " is in [")
          + Wording.list(
              (rest ? others : answers)
                  .stream()
                      .map(at -> Wording.ofValue(items.items().get(((Number) at).intValue())))
                      .toList())
          + "]";
    }
    String subject = Wording.of(question);
    boolean clock = question.places.contains(Sample.AT);
    Function<Object, String> value =
        one ->
            clock && one instanceof Number millis
                ? Instant.ofEpochMilli(millis.longValue()).toString()
                : Wording.ofValue(one);
    List<BigDecimal> mine = numbersIn(answers);
    List<BigDecimal> theirs = numbersIn(others);
    if (answers.stream().allMatch(one -> Reasoner.numberOf(one).isPresent())
        && others.stream().allMatch(one -> Reasoner.numberOf(one).isPresent())
        && !theirs.isEmpty()) {
      if (!Collections.disjoint(mine, theirs)) {
        value = one -> Wording.ofValue(one) + " as " + one.getClass().getSimpleName();
      } else if ((mine.size() > 1 || clock)
          && mine.get(0).compareTo(theirs.get(theirs.size() - 1)) > 0) {
        return subject + " >= " + value.apply(mine.get(0));
      } else if ((mine.size() > 1 || clock)
          && mine.get(mine.size() - 1).compareTo(theirs.get(0)) < 0) {
        return subject + " < " + value.apply(theirs.get(0));
      } else if (mine.size() > 2
          && theirs.size() > 1
          && theirs.stream()
              .noneMatch(
                  one ->
                      one.compareTo(mine.get(0)) > 0
                          && one.compareTo(mine.get(mine.size() - 1)) < 0)) {
        return subject
            + " is in "
            + value.apply(mine.get(0))
            + ".."
            + value.apply(mine.get(mine.size() - 1));
      }
    }
    boolean rest =
        answers.contains(Ranges.OTHER_KEY)
            || (!others.contains(Ranges.OTHER_KEY)
                && !others.isEmpty()
                && others.size() < answers.size());
    List<String> listed = (rest ? others : answers).stream().map(value).distinct().toList();
    return subject
        + (listed.size() == 1
            ? (rest ? " != " : " == ") + listed.get(0)
            : (rest ? " is not in [" : " is in [") + Wording.list(listed) + "]");
  }

  private static List<BigDecimal> numbersIn(List<Object> values) {
    return List.copyOf(
        values.stream()
            .flatMap(value -> Reasoner.numberOf(value).stream())
            .map(BigDecimal::stripTrailingZeros)
            .collect(Collectors.toCollection(TreeSet::new)));
  }

  boolean holds(Valuation values) {
    return answers.contains(values.of(question));
  }

  boolean isOnClock() {
    return question.sources.contains(Sample.AT);
  }

  /** Whether it divides ids or random numbers into parts, whatever their size. */
  boolean spreads() {
    return !sampled
        && !isOnClock()
        && (question.usesAny(SPREADING)
            || (question.usesAny(Op.FINDS, Op.FOUND_AT, Op.ENDS)
                && question.usesAny(Op.TEXT)
                && !question.sources.contains(Sample.METHOD)));
  }

  /** Whether it names values of an argument or an attachment, or hashes of them, one by one. */
  boolean singlesOut(Reasoner reasoner) {
    if (question.sources.stream()
        .noneMatch(place -> place.size() > 1 && !place.get(0).equals("unavailable"))) {
      return false;
    }
    if (sampled) {
      return answers.size() < others.size()
          && answers.size() <= 3
          && answers.stream().noneMatch(Read.Shape.class::isInstance);
    }
    Expr test = Reasoner.affirmed(question, answers.get(0)).orElse(question);
    if (!reasoner.valuesOf(reasoner.subjectOf(question)).isEmpty() && question.op != Op.LOOKUP) {
      return false;
    }
    if (!Ranges.isBoolean(question)) {
      return switch (question.op) {
        case KEY_FOR -> !answers.contains(Ranges.OTHER_KEY);
        case LOOKUP -> !answers.contains(question.constant(2));
        case POSITION, CASE -> answers.stream().allMatch(at -> ((Number) at).intValue() >= 0);
        default -> false;
      };
    }
    return Reasoner.affirmed(question, answers.get(0)).isPresent()
        && (test.detail instanceof ConditionRule.CallTest written
            ? written.equal().stream()
                .anyMatch(value -> !value.contains("*") && !value.contains("~"))
            : test.op.compares()
                ? test.operands.stream()
                    .anyMatch(
                        operand ->
                            (operand.detail instanceof String name && !name.isEmpty())
                                || Reasoner.numberOf(operand.detail)
                                    .filter(
                                        number ->
                                            number.abs().intValue() != 0
                                                && (number.precision() > 2
                                                    || test.inputs.stream()
                                                        .anyMatch(
                                                            input ->
                                                                !Wording.bare(input)
                                                                    .places
                                                                    .isEmpty())))
                                    .isPresent())
                : (test.op == Op.HAS || test.op == Op.CONTAINS)
                    && test.constant(0) instanceof ConstantSet);
  }
}
