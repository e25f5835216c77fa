package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Values;
import io.routebox.internal.decide.ConditionRule;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Works out which answers a question can still have on a path. It may list one that no call gives,
 * and never leaves out one that some call gives.
 *
 * <p>Each question has a <i>subject</i>, such as {@code id % 100} in {@code id % 100 < 5}. An
 * answer is possible if some value of the subject gives it, and also gives the path's earlier
 * answers about that subject. A subject with few values is tried with each. One that is only
 * compared with constants is tried with those, their neighbours, and one value that is unlike them
 * all.
 */
final class Reasoner {
  /** How far loops over a text or a list, and over the arguments, are followed. */
  static final int MAX_LENGTH = 40;

  static final int MAX_ARGUMENTS = 3;

  /** A length that is compared this often is that of a loop. */
  private static final int LOOP = 4;

  private static final int MAX_TRIED = 20_000;

  private static final Set<Op> COMPARISONS =
      EnumSet.of(
          Op.NOT,
          Op.TRUTH,
          Op.IS_NULL,
          Op.ANY,
          Op.EQUAL,
          Op.IDENTICAL,
          Op.EQUALS,
          Op.LESS,
          Op.AT_MOST,
          Op.HAS,
          Op.CASE,
          Op.KEY_FOR);

  /** These give the same for a number, whatever its type or spelling. */
  private static final Set<Op> NUMERIC =
      EnumSet.of(
          Op.NOT,
          Op.EQUAL,
          Op.LESS,
          Op.AT_MOST,
          Op.REMAINDER,
          Op.LONG,
          Op.NUMBER,
          Op.ABS,
          Op.CONSTANT);

  private final Ranges ranges = new Ranges();
  private final Predicate<String> isHidden;
  private final Set<String> assumptions;
  private final Map<Expr, Expr> subjects = new HashMap<>();
  private final Map<Expr, List<Expr>> dominators = new HashMap<>();

  /** {@code assumptions} gets what is assumed of lengths. */
  Reasoner(Predicate<String> isHidden, Set<String> assumptions) {
    this.isHidden = isHidden;
    this.assumptions = assumptions;
  }

  List<Object> valuesOf(Expr expr) {
    return expr.op == Op.ATTACHMENT
            && expr.constant(2) == NONE
            && isHidden.test(expr.constant(1).toString())
        ? List.of(NULL)
        : ranges.valuesOf(expr);
  }

  Expr subjectOf(Expr question) {
    Expr known = subjects.get(question);
    if (known == null) {
      Set<Expr> compared = new HashSet<>();
      findCompared(question, compared);
      known =
          dominatorsOf(question).stream()
              .filter(
                  node ->
                      !isComparison(node) && !Ranges.isBoolean(node) && !valuesOf(node).isEmpty())
              .reduce((upper, lower) -> lower)
              .orElse(compared.size() == 1 ? compared.iterator().next() : question);
      subjects.put(question, known);
    }
    return known;
  }

  /** The nodes through which all of the call's influence on an expression goes, from the top. */
  private List<Expr> dominatorsOf(Expr expr) {
    List<Expr> known = dominators.get(expr);
    if (known == null) {
      List<Expr> shared =
          new ArrayList<>(
              expr.inputs.isEmpty() || expr.op.isSource()
                  ? List.of()
                  : dominatorsOf(expr.inputs.get(0)));
      expr.inputs.forEach(input -> shared.retainAll(new HashSet<>(dominatorsOf(input))));
      shared.add(0, expr);
      known = shared;
      dominators.put(expr, known);
    }
    return known;
  }

  private static void findCompared(Expr expr, Set<Expr> found) {
    if (isComparison(expr)) {
      expr.inputs.forEach(input -> findCompared(input, found));
    } else {
      found.add(expr);
    }
  }

  /** Whether the constants of an operation show all the ways in which it can tell values apart. */
  private static boolean isComparison(Expr expr) {
    if (expr.detail instanceof ConditionRule.CallTest) {
      return true;
    }
    boolean plain =
        expr.operands.stream()
            .filter(Expr::isConstant)
            .flatMap(one -> itemsOf(one.detail))
            .allMatch(
                item ->
                    item instanceof String
                        || item instanceof Boolean
                        || item instanceof Values.Special
                        || item instanceof Values.Span
                        || numberOf(item).isPresent());
    return plain
        && switch (expr.op) {
          case LESS, AT_MOST ->
              expr.inputs.size() == 1
                  && Stream.of(expr.constant(0), expr.constant(1))
                      .anyMatch(one -> numberOf(one).isPresent());
          case EQUAL, IDENTICAL, EQUALS ->
              expr.operands.stream().limit(2).anyMatch(Expr::isConstant);
          case HAS, KEY_FOR -> expr.operands.get(0).isConstant();
          case CONTAINS, POSITION -> expr.constant(0) instanceof ConstantSet;
          case STARTS, ENDS -> expr.constant(1) instanceof String;
          default -> COMPARISONS.contains(expr.op);
        };
  }

  private static Stream<Object> itemsOf(Object constant) {
    return constant instanceof ConstantSet members ? members.items().stream() : Stream.of(constant);
  }

  static Optional<BigDecimal> numberOf(Object value) {
    return value instanceof Values.Big big
        ? Optional.of(BigDecimal.valueOf(big.value()))
        : value instanceof Number number && Double.isFinite(number.doubleValue())
            ? Optional.of(new BigDecimal(number.toString()))
            : Optional.empty();
  }

  /** Empty if they are too many. If each declines, that is the only answer. */
  List<Object> answersTo(Expr question, List<Fork.Fact> path) {
    for (Fork.Fact fact : path) {
      if (fact.question().equals(question)) {
        return List.of(fact.answer());
      }
    }
    // The start of a search for a maximum or a minimum.
    if (question.op == Op.LESS
        && question.operands.stream()
            .anyMatch(one -> one.detail instanceof Double bound && bound.isInfinite())
        && question.inputs.size() == 1
        && ranges.of(question.inputs.get(0)).isExact()) {
      return List.of(new Valuation(question.inputs.get(0), question.dialect.of(1)).of(question));
    }
    Expr subject = subjectOf(question);
    List<Fork.Fact> about =
        path.stream()
            .filter(fact -> fact.answer() != DECLINED && subjectOf(fact.question()).equals(subject))
            .toList();
    List<Object> tried = valuesOf(subject);
    if ((subject.op == Op.SIZE || subject.op == Op.COUNT)
        && (about.size() >= LOOP || !Ranges.isBoolean(question))) {
      int most =
          subject.operands.get(0).places.contains(Sample.ARGUMENTS) ? MAX_ARGUMENTS : MAX_LENGTH;
      // A path that has asked for more keeps it.
      List<Object> shorter =
          survivors(
              subject,
              tried.stream().filter(length -> ((Number) length).intValue() <= most).toList(),
              about);
      if (!shorter.isEmpty()) {
        tried = shorter;
        assumptions.add(
            Wording.of(subject)
                + " is at most "
                + most
                + ", which is how far a loop over it was followed");
      }
    }
    if (question.op == Op.KEY_FOR) {
      assumptions.add(
          Wording.of(question) + " is no name that every object has, such as constructor");
    }
    List<Object> all = valuesOf(question);
    if (all.isEmpty()
        && path.stream()
            .anyMatch(
                fact ->
                    fact.question().op == Op.TRUTH
                        && fact.question().inputs.contains(question)
                        && fact.answer().equals(false))) {
      return falseValues(question, about);
    }
    if (tried.isEmpty()) {
      tried =
          all.isEmpty() || subject.equals(question)
              ? List.of()
              : standIns(subject, question, about);
    }
    if (tried.isEmpty()) {
      return narrowByEqualities(question, all, path);
    }
    Map<Object, List<Object>> byAnswer = new LinkedHashMap<>();
    for (Object value : survivors(subject, tried, about)) {
      byAnswer
          .computeIfAbsent(
              Fork.answerTo(question, List.of(), new Valuation(subject, value)),
              unused -> new ArrayList<>())
          .add(value);
    }
    byAnswer.remove(DECLINED);
    if (byAnswer.isEmpty()) {
      // Stand-ins are scalars, and the subject may be something else.
      return valuesOf(subject).isEmpty() ? all : List.of(DECLINED);
    }
    List<Object> possible =
        byAnswer.keySet().stream()
            .filter(
                answer -> {
                  Fork.Fact fact = new Fork.Fact(question, List.of(), answer);
                  return !isEquality(fact)
                      || path.stream()
                          .allMatch(
                              earlier ->
                                  agrees(subject, fact, earlier.question(), earlier.answer()));
                })
            .sorted(Comparator.comparing(answer -> answer.equals(false)))
            .toList();
    return narrowByEqualities(
        question, possible.isEmpty() ? List.copyOf(byAnswer.keySet()) : possible, path);
  }

  /** What the left side of {@code ||} can be if it is not true. */
  private static List<Object> falseValues(Expr question, List<Fork.Fact> about) {
    List<Object> values =
        isText(question)
            ? List.of(NULL, "")
            : switch (question.dialect) {
              case JAVASCRIPT -> List.of(NULL, UNDEFINED, false, "", 0L, -0.0, new Values.Big(0));
              case GROOVY -> List.of(NULL, false, "", 0, 0L, 0.0, -0.0);
              case RUBY -> List.of(NULL, false);
            };
    List<Object> left =
        survivors(
            question,
            values,
            about.stream()
                .filter(
                    fact ->
                        isComparison(fact.question())
                            && fact.question().inputs.equals(List.of(question)))
                .toList());
    return left.isEmpty() ? values : left;
  }

  private static List<Object> survivors(Expr subject, List<Object> values, List<Fork.Fact> facts) {
    return values.stream()
        .filter(
            value -> {
              Valuation valuation = new Valuation(subject, value);
              // The latest fact rules out the most.
              for (int i = facts.size() - 1; i >= 0; i--) {
                if (!valuation.of(facts.get(i).question()).equals(facts.get(i).answer())) {
                  return false;
                }
              }
              return true;
            })
        .toList();
  }

  /** After {@code id == 7}, other questions about the id have one answer. */
  private List<Object> narrowByEqualities(
      Expr question, List<Object> answers, List<Fork.Fact> path) {
    List<Fork.Fact> equalities = path.stream().filter(Reasoner::isEquality).toList();
    List<Object> left =
        answers.stream()
            .filter(
                answer ->
                    equalities.stream()
                        .allMatch(
                            fact -> agrees(subjectOf(fact.question()), fact, question, answer)))
            .toList();
    return left.isEmpty() ? answers : left;
  }

  /** The comparison that a fact says is true, under any number of negations. */
  static Optional<Expr> affirmed(Expr question, Object answer) {
    if (question.op == Op.NOT
        || (question.op == Op.TRUTH && Ranges.isBoolean(question.operands.get(0)))) {
      return affirmed(
          question.operands.get(0), question.op == Op.NOT ? (Object) answer.equals(false) : answer);
    }
    return answer.equals(true) ? Optional.of(question) : Optional.empty();
  }

  private static boolean isEquality(Fork.Fact fact) {
    return affirmed(fact.question(), fact.answer())
        .filter(test -> test.op.compares() && isComparison(test))
        .isPresent();
  }

  /**
   * Whether a question can have an answer while a subject equals a constant. It can, unless the
   * constant is sure to give another.
   */
  private boolean agrees(Expr subject, Fork.Fact equality, Expr question, Object answer) {
    Expr test = affirmed(equality.question(), equality.answer()).orElseThrow();
    Object constant = test.constant(0) == DECLINED ? test.constant(1) : test.constant(0);
    List<Expr> through = dominatorsOf(question);
    if (!test.inputs.equals(List.of(subject)) || !through.contains(subject) || answer == DECLINED) {
      return true;
    }
    boolean sure =
        constant instanceof String text
            ? isText(subject) || (text.length() > 1 && text.chars().anyMatch(Character::isLetter))
            : (constant instanceof Long || constant instanceof Integer)
                && Ranges.isBoolean(question)
                && through.subList(0, through.indexOf(subject)).stream()
                    .allMatch(
                        node ->
                            node.inputs.size() == 1
                                && (NUMERIC.contains(node.op)
                                    || (node.op == Op.TRUTH
                                        && Ranges.isBoolean(node.operands.get(0))))
                                && node.operands.stream()
                                    .noneMatch(operand -> operand.detail instanceof String));
    Object given = sure ? new Valuation(subject, constant).of(question) : DECLINED;
    return given == DECLINED || given.equals(answer);
  }

  private static boolean isText(Expr subject) {
    return subject.detail instanceof Expr.KeyText
        || (subject.op == Op.ATTACHMENT && !(subject.constant(2) instanceof Number))
        || EnumSet.of(Op.METHOD, Op.TEXT, Op.STRING, Op.LOWER, Op.UPPER, Op.TRIM, Op.SUBSTRING)
            .contains(subject.op);
  }

  /**
   * One value of a subject for each way in which some comparisons can come out. None if that is not
   * known.
   */
  private List<Object> standIns(Expr subject, Expr question, List<Fork.Fact> about) {
    Set<Expr> nodes = new LinkedHashSet<>();
    Stream.concat(Stream.of(question), about.stream().map(Fork.Fact::question))
        .forEach(one -> collectAbove(one, subject, nodes));
    Constants constants = Constants.of(nodes);
    boolean patterns = constants.prefixes.size() > 1 || constants.suffixes.size() > 1;
    // Which digits a number starts or ends with is more than its order tells.
    if ((patterns && !constants.numbers.isEmpty())
        || (long) constants.prefixes.size() * constants.suffixes.size() > MAX_TRIED) {
      return List.of();
    }
    Set<BigDecimal> numbers = new TreeSet<>(constants.numbers);
    numbers.add(BigDecimal.ZERO);
    constants.texts.stream()
        .filter(text -> text.matches("-?\\d{1,18}"))
        .forEach(text -> numbers.add(new BigDecimal(text)));
    List<Object> values = new ArrayList<>(constants.texts);
    constants.prefixes.forEach(
        prefix ->
            constants.suffixes.forEach(suffix -> values.add(prefix + "\uffff\uffff" + suffix)));
    values.addAll(List.of("", Ranges.OTHER_KEY + "\uffff"));

    if (subject.op != Op.METHOD) {
      values.add(NULL);
    }
    Ranges.Range range = ranges.of(subject);
    List<Object> plain = new ArrayList<>();
    BigDecimal last = null;
    for (BigDecimal number : numbers) {
      for (int step = -1; step <= 1; step++) {
        BigInteger whole =
            number.setScale(0, RoundingMode.FLOOR).toBigInteger().add(BigInteger.valueOf(step));
        if (whole.bitLength() < Long.SIZE) {
          values.addAll(
              List.of(
                  whole.toString(),
                  (whole.signum() < 0 ? "-0" : "0") + whole.abs(),
                  "0".repeat(19 - Math.min(19, whole.toString().length())) + whole.abs()));
          plain.addAll(
              List.of(
                  whole.longValue(),
                  Sample.number(whole.longValue()),
                  new Values.Big(whole.longValue()),
                  whole.doubleValue()));
        }
      }
      if (!range.whole()) {
        plain.addAll(
            List.of(
                number.doubleValue(),
                Math.nextUp(number.doubleValue()),
                Math.nextDown(number.doubleValue()),
                last == null ? 0.5 : (number.doubleValue() + last.doubleValue()) / 2));
      }
      last = number;
    }
    if (isText(subject)) {
      return values;
    }
    if (!range.equals(Ranges.Range.UNKNOWN) && subject.op != Op.NUMBER) {
      return plain.stream()
          .filter(
              value ->
                  numberOf(value)
                      .map(BigDecimal::doubleValue)
                      .filter(number -> number >= range.low() && number <= range.high())
                      .isPresent())
          .toList();
    }
    return Stream.of(values, plain, List.<Object>of(true, false, UNDEFINED))
        .flatMap(List::stream)
        .map(
            value ->
                subject.dialect == Dialect.GROOVY
                        || value instanceof Values.Special
                        || value instanceof Values.Big
                    ? value
                    : subject.dialect.of(value))
        .filter(
            value ->
                value != DECLINED
                    && (subject.dialect == Dialect.JAVASCRIPT
                        || (value != UNDEFINED && !(value instanceof Values.Big))))
        .distinct()
        .toList();
  }

  private static void collectAbove(Expr expr, Expr subject, Set<Expr> nodes) {
    if (!expr.equals(subject) && nodes.add(expr)) {
      expr.operands.forEach(operand -> collectAbove(operand, subject, nodes));
    }
  }
}
