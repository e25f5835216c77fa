package io.routebox.cli.internal.table;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Looks for calls that give some answers. It is a local search: it takes the first fact that does
 * not hold, and tries values for the places that this depends on. The values are the constants of
 * the path, their neighbours, absent and ill-typed values, and generated ids. It is seeded, and
 * bounded by a count.
 */
final class Search {
  /** How many generated ids a quick and a thorough search try for a place. */
  static final int QUICK = 300;

  static final int THOROUGH = 8_000;

  /**
   * After this many evaluations in all, every search is quick. After twice as many, it tries only a
   * few values.
   */
  private static final int MAX_WORK = 1_500_000;

  private static final int FEW = 20;

  private static final int MAX_SAMPLED = 24;
  private static final long MINUTE = 60_000;
  private static final long DAY = 1440 * MINUTE;

  private final Scene scene;
  private final List<String> methods;
  private final long now;

  /** The literals of all scripts, and the providers' own values, for what is taken whole. */
  private final Constants literals;

  /** The values to try, by all that they depend on. */
  private final Map<List<Object>, List<Object>> known = new HashMap<>();

  private long work;

  Search(Scene scene, Constants literals) {
    this.scene = scene;
    this.methods = scene.methods();
    this.now = requireNonNull(scene.start().call().at()).toEpochMilli();
    this.literals = literals;
  }

  Valuation valuesOf(Sample sample) {
    return new Valuation(scene, sample);
  }

  private boolean passes(Sample sample, Predicate<Valuation> test) {
    Valuation values = valuesOf(sample);
    boolean passes = scene.allows(sample) && test.test(values);
    work += 10 + values.work();
    return passes;
  }

  /** How many of the facts hold, from the first. */
  private static int progress(List<Fork.Fact> facts, Valuation values) {
    int held = 0;
    while (held < facts.size() && facts.get(held).holds(values)) {
      held++;
    }
    return held;
  }

  /** A call that reaches a fork, which keeps it. */
  Optional<Sample> reach(Fork fork, int ids) {
    Sample sample = fork.nearestWitness();
    for (int held = progress(fork.path, valuesOf(sample)); held < fork.path.size(); ) {
      int before = held;
      Fork.Fact next = fork.path.get(held);
      Optional<Sample> better =
          vary(
              sample,
              next.question(),
              next.required(),
              fork.path,
              ids,
              values -> next.holds(values) && progress(fork.path, values) > before);
      if (better.isEmpty()) {
        return better;
      }
      sample = better.get();
      held = progress(fork.path, valuesOf(sample));
    }
    fork.witness = sample;
    return Optional.of(sample);
  }

  /** A call that reaches a fork, and for which its question does not decline. */
  Optional<Sample> answer(Fork fork, Sample witness) {
    Expr question = requireNonNull(fork.question);
    Predicate<Valuation> answers =
        values ->
            Fork.answerTo(question, fork.required, values) != DECLINED
                && progress(fork.path, values) == fork.path.size();
    return answers.test(valuesOf(witness))
        ? Optional.of(witness)
        : vary(witness, question, fork.required, fork.path, QUICK, answers);
  }

  /** Some answers to a question that has too many, each with a call that gives it. */
  Map<Object, Sample> sample(Fork fork, Sample witness) {
    Expr question = requireNonNull(fork.question);
    Map<Object, Sample> found = new LinkedHashMap<>();
    Iterator<Sample> all =
        Stream.concat(
                Stream.of(witness),
                question.sources.stream()
                    .flatMap(
                        place -> tellingValues(place).map(value -> witness.with(place, value))))
            .iterator();
    while (all.hasNext()
        && found.size() < (question.sources.contains(Sample.AT) ? 4 : 2) * MAX_SAMPLED) {
      Sample one = all.next();
      Valuation values = valuesOf(one);
      Object answer = Fork.answerTo(question, fork.required, values);
      if (answer != DECLINED
          && scene.allows(one)
          && progress(fork.path, values) == fork.path.size()) {
        found.putIfAbsent(answer, one);
      }
    }
    return found;
  }

  /**
   * The values that are most likely to tell a script's branches apart. Large numbers come first,
   * since they single something out.
   */
  private Stream<Object> tellingValues(List<Object> place) {
    if (place.equals(Sample.AT)) {
      return Stream.concat(
          neighbours(literals.times),
          literals.times.isEmpty()
              ? LongStream.range(0, 28).mapToObj(i -> now + i * (DAY / 4 + 60 * MINUTE))
              : Stream.of());
    }
    if (place.size() == 1) {
      return valuesFor(place, literals, 8);
    }
    List<Object> numbers =
        literals.numbers.stream()
            .sorted(Comparator.reverseOrder())
            .flatMap(Search::around)
            .toList();
    List<Object> texts = new ArrayList<>(literals.texts);
    Stream<Object> mixed =
        IntStream.range(0, Math.max(numbers.size(), texts.size()))
            .boxed()
            .flatMap(
                i ->
                    Stream.of(numbers, texts)
                        .filter(list -> i < list.size())
                        .map(list -> list.get(i)));
    return Stream.of(Stream.<Object>of(Map.of(), List.of(), Sample.Mark.ABSENT), ids(4), mixed)
        .flatMap(part -> part)
        .filter(value -> !isText(place) || !(value instanceof Map || value instanceof List))
        .map(value -> isText(place) && value instanceof Number ? value.toString() : value);
  }

  boolean isText(List<Object> place) {
    return (place.size() == 2 && place.get(0).equals("attachments"))
        || (scene.isHttp() && place.size() == 3 && !place.contains(Sample.Mark.JSON));
  }

  /**
   * The first call that passes a test, of those that differ from one in what a question depends on.
   */
  private Optional<Sample> vary(
      Sample from,
      Expr question,
      List<Expr> required,
      List<Fork.Fact> path,
      int ids,
      Predicate<Valuation> test) {
    List<List<Object>> places =
        Stream.concat(Stream.of(question), required.stream())
            .flatMap(expr -> expr.sources.stream())
            .distinct()
            .toList();
    Set<Expr> nodes = new LinkedHashSet<>();
    question.collect(nodes);
    required.forEach(step -> step.collect(nodes));
    path.stream()
        .filter(fact -> !Collections.disjoint(fact.question().sources, places))
        .forEach(fact -> fact.question().collect(nodes));
    Constants constants = Constants.of(nodes);
    // A value that was asked for is a constant of the path too.
    path.stream()
        .map(Fork.Fact::answer)
        .filter(String.class::isInstance)
        .forEach(text -> constants.texts.add((String) text));
    int most = work > 2 * MAX_WORK ? FEW : work > MAX_WORK ? QUICK : ids;
    List<List<Object>> pools = new ArrayList<>();
    for (List<Object> place : places) {
      pools.add(
          known.computeIfAbsent(
              List.of(
                  place,
                  most,
                  constants.texts,
                  constants.numbers,
                  constants.prefixes,
                  constants.suffixes,
                  constants.separators,
                  constants.times,
                  constants.lengths),
              unused -> valuesFor(place, constants, most).distinct().toList()));
    }
    // The places take turns, so that the likely values of each come before the generated ones of
    // any.
    int turns = most == FEW ? FEW : pools.stream().mapToInt(List::size).max().orElse(0);
    for (int turn = 0; turn < turns; turn++) {
      for (int i = 0; i < places.size(); i++) {
        Sample one =
            turn < pools.get(i).size() ? from.with(places.get(i), pools.get(i).get(turn)) : null;
        if (one != null && passes(one, test)) {
          return Optional.of(one);
        }
      }
    }
    // Where one place is not enough, several change at once.
    Random random = new Random(1);
    for (int turn = 0; places.size() > 1 && turn < most; turn++) {
      Sample one = from;
      for (int i = places.size() - 1; i >= 0; i--) {
        one =
            random.nextInt(4) == 0
                ? one
                : one.with(
                    places.get(i),
                    pools.get(i).get(random.nextInt(Math.min(pools.get(i).size(), 1 + turn))));
      }
      if (passes(one, test)) {
        return Optional.of(one);
      }
    }
    return Optional.empty();
  }

  private Stream<Object> valuesFor(List<Object> place, Constants constants, int ids) {
    if (place.equals(Sample.AT)) {
      Random random = new Random(1);
      return Stream.of(
              neighbours(constants.times),
              constants.times.stream().<Object>flatMap(time -> Stream.of(time - DAY, time + DAY)),
              LongStream.range(0, 96).<Object>mapToObj(i -> now + i * 15 * MINUTE),
              LongStream.range(0, 62).<Object>mapToObj(i -> now + i * DAY),
              LongStream.range(0, ids)
                  .<Object>mapToObj(i -> now + random.nextLong(-400 * DAY, 800 * DAY)))
          .flatMap(part -> part);
    }
    if (place.equals(Sample.SEED)) {
      return IntStream.range(0, ids).mapToObj(seed -> seed);
    }
    if (place.get(0).equals("unavailable")) {
      return Stream.of(true, Sample.Mark.ABSENT);
    }
    if (place.equals(Sample.ARGUMENTS)) {
      return IntStream.rangeClosed(0, Reasoner.MAX_ARGUMENTS + 1)
          .mapToObj(size -> Collections.nCopies(size, 1));
    }
    if (place.size() == 1) {
      return place.equals(Sample.METHOD)
          ? Stream.concat(methods.stream(), textsOf(constants))
          : Stream.of(Map.of(), Map.of("k", "v"));
    }
    Stream<Object> numbers =
        Stream.concat(
            constants.numbers.stream().flatMap(Search::around),
            constants.texts.stream()
                .filter(text -> text.matches("-?[1-9]\\d{0,17}"))
                .map(text -> Sample.number(Long.parseLong(text))));
    Stream<Object> odd =
        Stream.of(
            Sample.Mark.ABSENT,
            -1,
            -2,
            -3,
            -4,
            -7,
            -100,
            true,
            false,
            Map.of(),
            Map.of("k", "v"),
            List.of(),
            List.of(1),
            List.of(1, 2, 3));
    Stream<Object> values =
        Stream.of(
                Stream.<Object>of(1001),
                numbers,
                constants.texts.stream()
                    .filter(text -> text.indexOf(0) < 0 && !text.contains("*"))
                    .map(Object.class::cast),
                IntStream.range(0, constants.lengths ? 0 : 128).<Object>mapToObj(id -> id),
                textsOf(constants),
                odd,
                ids(ids),
                Stream.<Object>of("1234567890123456"))
            .flatMap(part -> part);
    // An attachment is a text, unless nothing else will do.
    return isText(place)
        ? Stream.concat(
            values
                .map(value -> value instanceof Number ? value.toString() : value)
                .filter(value -> value instanceof String || value == Sample.Mark.ABSENT),
            Stream.concat(
                IntStream.range(1, ids).<Object>mapToObj(id -> "-" + id),
                Stream.of(1, 0, true, false, Map.of())))
        : Stream.concat(
            values,
            IntStream.range(0, ids)
                .<Object>mapToObj(
                    i ->
                        i % 3 == 0
                            ? "" + (1_000_003L * i)
                            : Sample.number((i % 3 == 1 ? -1 : -4_000_000_000L) - i / 3)));
  }

  private static Stream<Object> ids(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Sample.number(
                    i % 2 == 0
                        ? random.nextInt(1_000_000)
                        : random.nextLong(3_000_000_000L, 6_000_000_000L)));
  }

  private static Stream<Object> neighbours(Set<Long> times) {
    return times.stream().flatMap(time -> Stream.of(time, time + 1, time - 1));
  }

  private static Stream<Object> around(BigDecimal number) {
    if (number.abs().compareTo(BigDecimal.valueOf(Long.MAX_VALUE - 1)) > 0) {
      return Stream.of();
    }
    long whole = number.longValue();
    Stream<Object> wholes = LongStream.of(whole, whole - 1, whole + 1).mapToObj(Sample::number);
    return number.stripTrailingZeros().scale() > 0
        ? Stream.concat(wholes, Stream.of(number.doubleValue()))
        : wholes;
  }

  private static Stream<Object> textsOf(Constants constants) {
    List<String> texts =
        constants.texts.stream()
            .filter(text -> text.indexOf(0) < 0 && !text.contains("*"))
            .toList();
    List<String> digits =
        constants.numbers.stream()
            .limit(5)
            .flatMap(Search::around)
            .map(String::valueOf)
            .distinct()
            .toList();
    List<String> few = Stream.concat(texts.stream().limit(12), Stream.of("1", "x")).toList();
    return Stream.of(
            texts.stream(),
            constants.prefixes.stream()
                .flatMap(prefix -> constants.suffixes.stream().map(suffix -> prefix + "x" + suffix))
                .limit(2000),
            texts.stream().limit(50).map(text -> "/" + text),
            Stream.of("", "/", "/x", "{}", "1.0.0", "99.0.0", "0.0.1", "203.0.113.1"),
            constants.separators.stream()
                .flatMap(
                    mark ->
                        few.stream()
                            .flatMap(
                                one ->
                                    few.stream()
                                        .flatMap(
                                            other ->
                                                Stream.of(
                                                    one + mark + other,
                                                    one + mark + other + mark + other)))),
            texts.stream()
                .limit(50)
                .flatMap(
                    text ->
                        Stream.of(
                            text + "x",
                            "x" + text,
                            text + "1",
                            "1" + text,
                            text.toUpperCase(Locale.ROOT),
                            text + "0123456789")),
            texts.stream()
                .filter(text -> text.matches(".*\\d.*") && !text.matches("\\d+"))
                .limit(4)
                .flatMap(
                    text ->
                        digits.stream()
                            .flatMap(
                                one ->
                                    digits.stream()
                                        .map(
                                            other ->
                                                text.replaceAll("\\d+", other)
                                                    .replaceFirst("\\d+", one)))),
            IntStream.rangeClosed(1, constants.lengths ? Reasoner.MAX_LENGTH + 1 : 0)
                .mapToObj(length -> "1234567890".repeat(7).substring(0, length)),
            constants.numbers.stream()
                .map(BigDecimal::intValue)
                .filter(length -> length > Reasoner.MAX_LENGTH && length < 512)
                .map(length -> "x".repeat(length + 1)))
        .flatMap(part -> part);
  }
}
