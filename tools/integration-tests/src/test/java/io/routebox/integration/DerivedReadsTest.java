package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.Call;
import io.routebox.Review;
import io.routebox.document.Text;
import io.routebox.engine.internal.derived.Dialect;
import io.routebox.engine.internal.derived.Op;
import io.routebox.engine.internal.lift.Meanings;
import io.routebox.engine.internal.lift.Meanings.Meaning;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Expressions that are generated from the table of meanings, on edge values. The oracle is a router
 * without a cache, which runs the plain form. {@code -Dseed} and {@code -Drounds} try more.
 */
@Tag("long")
final class DerivedReadsTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 1);
  private static final int PER_SCRIPT = 16;
  private static final Pattern SHOWN = Pattern.compile("<<(.*)>>", Pattern.DOTALL);

  private static final List<Object> EDGES =
      Arrays.asList(
          null,
          0,
          1,
          2,
          -1,
          -5,
          7,
          100,
          105,
          7L,
          -105L,
          Integer.MAX_VALUE,
          Integer.MIN_VALUE,
          1L << 31,
          1L << 53,
          (1L << 53) - 1,
          1234567890123456789L,
          -1234567890123456789L,
          Long.MAX_VALUE,
          Long.MIN_VALUE,
          2.5,
          -0.0,
          7.0,
          -2.5,
          1e300,
          Double.NaN,
          true,
          false,
          "",
          "7",
          "07",
          "010",
          "-7",
          "-0",
          "+7",
          " 7",
          "105",
          "2147483648",
          "1234567890123456789",
          "9999999999999999999",
          "7x",
          "0x1f",
          "1e2",
          "\u0667",
          "\uff17",
          "ab",
          "Ab7",
          "user-107",
          "7-7-",
          "-a:b",
          "\u00df\u0130",
          "a\ud83d\ude00b",
          "10.0.0.7",
          "1.10",
          "7\n",
          "7\n8",
          "ff",
          "{\"id\": 7, \"ab\": \"x\"}",
          "[7]",
          "id",
          "x".repeat(600),
          List.of(),
          List.of(7, "ab"),
          Map.of(),
          Map.of("id", 7, "ab", "7"),
          Map.of("get", 1),
          new BigDecimal("7.5"),
          BigInteger.TEN,
          new Object());

  private static final List<String> LITERALS =
      List.of(
          "0",
          "1",
          "2",
          "-1",
          "-2",
          "7",
          "10",
          "100",
          "2.5",
          "2147483647",
          "1234567890123456789",
          "'7'",
          "'ab'",
          "''",
          "'id'",
          "'-'",
          "'$&'",
          "'10.0.0.0/8'");

  private static final List<String> PATTERNS =
      List.of(
          "7",
          "^\\d+$",
          "[0-3]$",
          "(\\w+)-(\\d+)",
          "(a|7)(b)?",
          "\\D",
          ".",
          "x*",
          "\\b7",
          "[^7]{2,}",
          "\\s");

  /** These have tests of their own, since no second run gives their values again. */
  private static boolean isAboutTimeOrChance(Meaning meaning) {
    return meaning
        .term()
        .uses(op -> op.isNondeterministic() || op == Op.GENERATOR || op == Op.ZONE);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void storedDecisionsAreThoseOfARun(Dialect dialect) {
    Random random = new Random(Long.getLong("seed", 1));
    List<Meaning> meanings =
        Meanings.of(dialect).stream()
            .filter(
                meaning ->
                    !isAboutTimeOrChance(meaning)
                        && meaning.operands() > 0
                        && !meaning.name().matches("switch|of|each .*|\\(parameter .*|\\.\\.[.<]?")
                        && !meaning.term().uses(Op::hasEffect)
                        && !meaning
                            .name()
                            .matches(
                                ".*(CRC32|MessageDigest|Date|Calendar|Time|Instant|parseText).*"))
            .toList();
    List<String> expressions = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Meaning meaning : meanings) {
        expressions.add(
            write(
                dialect,
                meaning,
                place -> place == 0 ? subject(dialect, random) : operand(dialect, random)));
        Meaning outer = meanings.get(random.nextInt(meanings.size()));
        String inner =
            write(dialect, meaning, place -> place == 0 ? "a" : operand(dialect, random));
        expressions.add(
            write(dialect, outer, place -> place == 0 ? inner : operand(dialect, random)));
      }
    }
    List<String> faults = new ArrayList<>();
    try (RouterPair pair = new RouterPair(dialect.name().toLowerCase(Locale.ROOT), "")) {
      for (int from = 0; from < expressions.size(); from += PER_SCRIPT) {
        compare(
            pair,
            dialect,
            expressions.subList(from, Math.min(from + PER_SCRIPT, expressions.size())),
            random,
            faults);
      }
      assertThat(faults).isEmpty();
      assertThat(pair.hitRate()).isGreaterThan(0.1);
    }
  }

  /**
   * A term with a wrong value files a true comparison under false, where the next false one finds
   * it.
   */
  private static void compare(
      RouterPair pair,
      Dialect dialect,
      List<String> expressions,
      Random random,
      List<String> faults) {
    Review review = pair.load(script(dialect, expressions));
    if (!review.accepted()) {
      if (expressions.size() == 1 && expressions.get(0).matches(".*\\((double|Double)\\).*")) {
        return; // The truth of a primitive double needs a member that is not allowed.
      } else if (expressions.size() == 1) {
        faults.add(expressions.get(0) + " is refused: " + review.analysis().violations());
      } else {
        expressions.forEach(one -> compare(pair, dialect, List.of(one), random, faults));
      }
      return;
    }
    for (int i = 0; i < expressions.size(); i++) {
      String method = "m" + i;
      for (int turn = 0; turn < (ROUNDS > 1 ? 60 : 8); turn++) {
        List<Object> arguments =
            Arrays.asList(
                    pick(EDGES, random), pick(turn % 2 == 0 ? EDGES : EDGES.subList(0, 10), random))
                .subList(0, turn == 7 ? 0 : 2);
        Matcher shown =
            SHOWN.matcher(pair.errorOf(Call.of(method, arguments, Map.of("show", "yes"))));
        String expression = expressions.get(i);
        Optional<String> fault =
            Stream.of(shown.find() ? shown.group(1) : "#", "#")
                .flatMap(
                    want ->
                        pair.difference(Call.of(method, arguments, Map.of("want", want))).stream())
                .findFirst();
        if (fault.isPresent()) {
          faults.add(
              expression
                  + " on "
                  + Text.shorten(arguments.toString(), 80)
                  + ": "
                  + fault.get()
                  + "\n");
          break;
        }
      }
    }
  }

  private static <T> T pick(List<T> from, Random random) {
    return from.get(random.nextInt(from.size()));
  }

  private static String subject(Dialect dialect, Random random) {
    return random.nextInt(4) > 0
        ? "a"
        : dialect == Dialect.JAVASCRIPT
            ? "invocation.getArguments()[0]"
            : "invocation.arguments[0]";
  }

  private static String operand(Dialect dialect, Random random) {
    return switch (random.nextInt(8)) {
      case 0, 1 -> "b";
      case 2 -> "invokers.size()";
      case 3 ->
          dialect == Dialect.JAVASCRIPT
              ? pick(List.of("null", "undefined", "100n"), random)
              : pick(
                  List.of("(0..1)", "(-2..-1)", dialect == Dialect.RUBY ? "nil" : "100L"), random);
      default -> pick(LITERALS, random);
    };
  }

  private static String write(Dialect dialect, Meaning meaning, IntFunction<String> operands) {
    String name = meaning.name().replace("DubboStrings", "StringUtils");
    List<String> all =
        new ArrayList<>(
            IntStream.range(0, meaning.operands())
                .mapToObj(operands)
                .map(text -> text.startsWith("-") ? "(" + text + ")" : text)
                .toList());
    String first = all.get(0);
    boolean inGroovy = dialect == Dialect.GROOVY;
    int choice = Math.floorMod(all.toString().hashCode(), 1 << 20);
    String pattern = PATTERNS.get(choice % PATTERNS.size());
    if (name.matches("=~\\..*")) {
      return "(" + first + " =~ /" + pattern + "/)" + name.substring(2) + "()";
    }
    if (name.startsWith(".matcher")) {
      return "(~/" + pattern + "/).matcher(" + first + ")" + name.substring(8) + "()";
    }
    if (name.equals("slice")) {
      return first + "[/" + pattern + (all.size() == 2 ? "/]" : "/, 1]");
    }
    if (name.equals("Integer?")) {
      return "Integer(" + first + ", exception: false)";
    }
    if (name.equals(".-@")) {
      return "(-" + first + ")";
    }
    if (name.matches("\\.(test|exec)")) {
      all = List.of("/" + pattern + "/", first);
    } else if (meaning.needs().contains("regex") && all.size() > 1 && choice % 5 > 0) {
      all.set(
          1,
          name.equals(".matches") && !inGroovy
              ? "'" + pattern.replace("\\", "\\\\") + "'"
              : "/" + pattern + "/");
    } else if (meaning.term().uses(Op::isSource)) {
      all.set(0, "invocation");
    } else if (name.matches("\\.(has|cover\\?|member\\?)")
        || (name.matches("\\.(includes|contains|include\\?|indexOf)")
            && all.get(1).length() % 2 == 0)) {
      String list = "[7, '7', 105, 'ab', 1234567890123456789]";
      all =
          List.of(
              name.equals(".has")
                  ? "new Set(" + list + ")"
                  : name.equals(".cover?") ? "(0..100)" : list,
              first);
    } else if (name.matches("!?in")) {
      all.set(
          1,
          pick(
              List.of("[7, '7', 105L, null]", "(0..100)", "(0L..<105L)", "b"),
              new Random(first.hashCode() + all.get(1).hashCode())));
    } else if (name.matches("!?instanceof|\\.is_a\\?|\\.kind_of\\?")) {
      all.set(
          1,
          List.of(
                  "String",
                  "Integer",
                  dialect == Dialect.RUBY ? "Hash" : "Map",
                  dialect == Dialect.RUBY ? "Array" : "List")
              .get(choice % 4));
    }
    String rest = String.join(", ", all.subList(1, all.size()));
    if (name.endsWith("[]")) {
      return all.get(0) + "[" + rest + "]";
    }
    if (name.matches("[.:]\\w.*")) {
      return all.get(0) + "." + name.substring(1) + (name.startsWith(":") ? "" : "(" + rest + ")");
    }
    String operator = name.replaceFirst("^\\.(?!\\.)", "");
    if (name.equals("template")) {
      String text =
          Stream.concat(Stream.of(first), all.stream().skip(1))
              .limit(all.size() / 2)
              .map(code -> "u" + (dialect == Dialect.RUBY ? "#" : "$") + "{" + code + "}")
              .collect(Collectors.joining());
      return dialect == Dialect.JAVASCRIPT ? "`" + text + "`" : '"' + text + '"';
    }
    if (name.startsWith("as ")) {
      return "(" + first + " " + name + ")";
    }
    if (name.matches("[^a-zA-Z].*|typeof|in|instanceof")) {
      return "("
          + (all.size() == 1
              ? operator + " " + first
              : all.size() == 2
                  ? all.get(0) + " " + operator + " " + all.get(1)
                  : first + " ? " + all.get(1) + " : " + all.get(2))
          + ")";
    }
    String owner =
        name.startsWith("StringUtils")
            ? "org.apache.dubbo.common.utils."
            : dialect != Dialect.JAVASCRIPT
                ? ""
                : name.matches("(Integer|Long|String)\\..*")
                    ? "java.lang."
                    : name.startsWith("Objects") ? "java.util." : "";
    return owner + name + "(" + String.join(", ", all) + ")";
  }

  private static String script(Dialect dialect, List<String> expressions) {
    String head =
        switch (dialect) {
          case JAVASCRIPT ->
              "function route(invokers, invocation) { var args = invocation.getArguments(), a = args[0], b = args[1];\n";
          case GROOVY ->
              "def route(invokers, invocation) { def args = invocation.arguments; def a = args[0]; def b = args[1]\n";
          case RUBY ->
              "def route(invokers, invocation)\n args = invocation.arguments; a = args[0]; b = args[1]\n";
        };
    String branch =
        switch (dialect) {
          case JAVASCRIPT ->
              "if (invocation.getMethodName() == 'm%1$d') { var text = %2$s; if (invocation.getAttachment('show')) throw new Error('<<' + text + '>>'); return text === invocation.getAttachment('want') ? [invokers[0]] : [invokers[1]] }\n";
          case GROOVY ->
              "if (invocation.methodName == 'm%1$d') { def text = %2$s; if (invocation.getAttachment('show')) throw new RuntimeException('<<' + text + '>>'); return text == invocation.getAttachment('want') ? [invokers[0]] : [invokers[1]] }\n";
          case RUBY ->
              "if invocation.method_name == 'm%1$d' then text = %2$s; raise '<<' + text + '>>' if invocation.get_attachment('show'); return text == invocation.get_attachment('want') ? [invokers[0]] : [invokers[1]] end\n";
        };
    // By turns, a term makes the text, or the script takes the value and tells its type too.
    List<String> texts =
        switch (dialect) {
          case JAVASCRIPT -> List.of("String(%s)", "[%s].map(v => typeof v + v)[0]");
          case GROOVY ->
              List.of(
                  "String.valueOf(%s)",
                  "[%s].collect { v -> [v instanceof Integer, v instanceof Long, v instanceof String, v instanceof Double, v].toString() }[0]");
          case RUBY -> List.of("(%s).to_s", "[%s].inspect");
        };
    return head
        + IntStream.range(0, expressions.size())
            .mapToObj(
                i ->
                    branch.formatted(
                        i,
                        texts.get(expressions.get(i).length() % 2).formatted(expressions.get(i))))
            .collect(Collectors.joining())
        + (dialect == Dialect.RUBY ? "end" : "}");
  }
}
