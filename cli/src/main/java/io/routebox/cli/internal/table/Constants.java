package io.routebox.cli.internal.table;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.internal.derived.ConstantSet;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.derived.Regex;
import io.routebox.engine.internal.derived.Values;
import io.routebox.internal.decide.ConditionRule;
import io.routebox.rule.Table;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The texts, numbers and patterns that some expressions, or the texts of some scripts, mention. */
final class Constants {
  private static final Pattern LITERAL =
      Pattern.compile(
          "'([^'\\n]{0,80})'|\"([^\"\\n]{0,80})\"|(?<![\\w.])(\\d[\\d_]{0,24})(\\.\\d{1,9})?|(?<=[=~(,] ?)/([^/\\n *][^/\\n]{0,80})/");

  /** One part of a pattern, with its count. */
  private static final Pattern ATOM =
      Pattern.compile(
          "(\\\\.|\\[\\^?(?:\\\\.|[^\\]\\\\])++]|\\(\\?(?:<\\w+>|:|i\\))|.)(?:\\{(\\d{1,2})[,\\d]*}|([*?+]))?\\??");

  private static final int MAX_ROWS = 2048;

  final Set<String> texts = new LinkedHashSet<>();
  final Set<BigDecimal> numbers = new LinkedHashSet<>();

  /** Each has the empty text too. */
  final Set<String> prefixes = new LinkedHashSet<>(List.of(""));

  final Set<String> suffixes = new LinkedHashSet<>(List.of(""));
  final Set<String> separators = new LinkedHashSet<>();

  /** Whether a length is asked for. */
  boolean lengths;

  final Set<Long> times = new LinkedHashSet<>();

  static Constants of(Collection<Expr> nodes) {
    Constants all = new Constants();
    nodes.forEach(all::add);
    return all;
  }

  /** The literals in scripts, as far as they can be told without a parser. */
  static Constants in(List<String> scripts) {
    Constants all = new Constants();
    scripts.stream()
        .flatMap(script -> LITERAL.matcher(script).results())
        .forEach(
            found -> {
              if (found.group(3) != null) {
                all.addValue(
                    new BigDecimal(
                        found.group(3).replace("_", "") + requireNonNullElse(found.group(4), "")));
              } else if (found.group(5) != null) {
                all.texts.addAll(matchesOf(found.group(5)));
              } else {
                all.addValue(requireNonNullElse(found.group(1), found.group(2)));
              }
            });
    return all;
  }

  private void add(Expr node) {
    lengths |= node.op == Op.SIZE || node.op == Op.COUNT;
    if (node.detail instanceof ConditionRule.CallTest test) {
      Stream.concat(test.equal().stream(), test.unequal().stream()).forEach(this::addWritten);
    } else if (node.op == Op.LOOKUP) {
      // One key for each value.
      ((Map<?, ?>) node.detail)
          .values()
          .forEach(
              table ->
                  ((Table) table)
                      .rows().entrySet().stream()
                          .collect(
                              Collectors.toMap(
                                  Map.Entry::getValue,
                                  Map.Entry::getKey,
                                  BinaryOperator.minBy(Comparator.<String>naturalOrder()),
                                  TreeMap::new))
                          .values()
                          .stream()
                          .limit(MAX_ROWS)
                          .forEach(texts::add));
    } else if (node.isConstant()) {
      addValue(node.detail);
    } else if (node.constant(1) instanceof String text) {
      switch (node.op) {
        case STARTS -> prefixes.add(text);
        case ENDS -> suffixes.add(text);
        case SPLIT -> separators.add(text);
        case IN_NETWORK -> texts.add(text.replaceFirst("/.*", ""));
        default -> {}
      }
    }
  }

  /** A literal may look like a pattern or a range, so each is taken as all that it could be. */
  private void addWritten(String value) {
    texts.add(value);
    int star = value.lastIndexOf('*');
    if (star >= 0) {
      prefixes.add(value.substring(0, star));
      suffixes.add(value.substring(star + 1));
    } else if (value.matches("(-?\\d+)?~(-?\\d+)?")) {
      Stream.of(value.split("~", -1))
          .filter(end -> !end.isEmpty())
          .forEach(end -> numbers.add(new BigDecimal(end)));
    }
  }

  private void addValue(Object value) {
    if (value instanceof ConstantSet members) {
      members.items().forEach(this::addValue);
    } else if (value instanceof Values.Span span) {
      List.of(span.first(), span.last()).forEach(this::addValue);
    } else if (value instanceof Regex pattern) {
      texts.addAll(matchesOf(pattern.source()));
    } else if (value instanceof Values.Moment moment) {
      times.add(moment.millis());
    } else if (value instanceof String || value instanceof Temporal) {
      addText(value.toString());
    } else {
      Reasoner.numberOf(value)
          .ifPresent(
              number -> {
                numbers.add(number);
                long whole = number.longValue();
                if (whole > 1e12 && whole < 1e13) {
                  times.add(whole);
                } else if (whole > 1e9 && whole < 4e9) {
                  times.add(whole * 1000);
                } else if (whole > 1970 && whole < 2200) {
                  Stream.of(whole, whole + 1).forEach(year -> addTime(year + "-01-01"));
                }
              });
    }
  }

  private void addText(String text) {
    texts.add(text);
    if (text.matches("\\d{4}-\\d\\d-\\d\\d.*")) {
      addTime(text.replace(' ', 'T'));
    }
  }

  private void addTime(String text) {
    try {
      times.add(
          OffsetDateTime.parse(
                  text.length() == 10
                      ? text + "T00:00Z"
                      : text.matches(".*T.*[Z+-].*") ? text : text + "Z")
              .toInstant()
              .toEpochMilli());
    } catch (DateTimeParseException e) {
      // It only looked like a time.
    }
  }

  /**
   * Texts that are likely to match a pattern: for each of its first alternatives, with the least
   * and the greatest letter of each class.
   */
  private static List<String> matchesOf(String source) {
    List<String> texts = new ArrayList<>();
    for (int variant = 0; variant < 8; variant++) {
      Deque<List<StringBuilder>> groups = new ArrayDeque<>();
      groups.push(new ArrayList<>(List.of(new StringBuilder())));
      for (MatchResult atom : ATOM.matcher(source).results().toList()) {
        String part = atom.group(1);
        String text = "";
        if (part.equals("|")) {
          groups.element().add(new StringBuilder());
        } else if (part.startsWith("(") && !part.endsWith(")")) {
          groups.push(new ArrayList<>(List.of(new StringBuilder())));
        } else if (part.equals(")") && groups.size() > 1) {
          List<StringBuilder> choices = groups.pop();
          text = choices.get(variant / 2 % choices.size()).toString();
        } else {
          text = letterOf(part, variant % 2 == 1);
        }
        int count =
            atom.group(2) != null
                ? Integer.parseInt(atom.group(2))
                : atom.group(3) == null || atom.group(3).equals("+") ? 1 : variant % 2;
        groups
            .element()
            .get(groups.element().size() - 1)
            .append(text.length() * count > 200 ? "" : text.repeat(count));
      }
      texts.add(groups.getLast().get(variant / 2 % groups.getLast().size()).toString());
    }
    return texts;
  }

  private static String letterOf(String atom, boolean greatest) {
    String letters =
        greatest
            ? "9876543210zyxwvutsrqponmlkjihgfedcbaZYXWVUTSRQPONMLKJIHGFEDCBA"
            : "1234567890abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    try {
      Pattern one = Pattern.compile(atom);
      return IntStream.concat(letters.chars(), IntStream.rangeClosed(' ', '~'))
          .mapToObj(Character::toString)
          .filter(one.asMatchPredicate())
          .findFirst()
          .orElse("");
    } catch (PatternSyntaxException e) {
      return "";
    }
  }
}
