package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The edges of the operations' domains. The integration tests compare them with the real languages.
 */
final class OperationsTest {
  private static Object evaluate(Dialect dialect, Op op, Object a, Object b) {
    return Operations.evaluate(op, dialect, read -> DECLINED, a, b, NONE);
  }

  @Test
  void groovysIntsComputeAsJavasDo() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      int a = random.nextInt() >> random.nextInt(32);
      int b = (random.nextInt(Integer.MAX_VALUE) >> random.nextInt(32)) | 1;
      Map.of(
              Op.ADD,
              a + b,
              Op.SUBTRACT,
              a - b,
              Op.MULTIPLY,
              a * b,
              Op.REMAINDER,
              a % b,
              Op.BIT_XOR,
              a ^ b)
          .forEach(
              (op, expected) ->
                  assertThat(evaluate(Dialect.GROOVY, op, a, b))
                      .as("%s %s %s", op, a, b)
                      .isEqualTo(expected));
    }
  }

  @Test
  void rubysNumbersAreExactOrDecline() {
    Random random = new Random(2);
    for (int i = 0; i < 2000; i++) {
      long a = random.nextLong() >> random.nextInt(64);
      long b = random.nextLong() >> random.nextInt(64);
      BigInteger product = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
      assertThat(evaluate(Dialect.RUBY, Op.MULTIPLY, a, b))
          .as("%s * %s", a, b)
          .isEqualTo(product.bitLength() < 64 ? (Object) product.longValue() : DECLINED);
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void whatTheLanguageMightRefuseDeclines(Dialect dialect) {
    assertThat(evaluate(dialect, Op.REMAINDER, dialect.of(7), dialect.of(0)))
        .isEqualTo(dialect == Dialect.JAVASCRIPT ? Double.NaN : DECLINED);
    assertThat(evaluate(dialect, Op.STARTS, Values.Special.NULL, "a")).isEqualTo(DECLINED);
    assertThat(evaluate(dialect, Op.STARTS, "abc", "a")).isEqualTo(true);
    assertThat(dialect.of("a".repeat(Values.MAX_TEXT))).isInstanceOf(String.class);
    assertThat(dialect.of("a".repeat(Values.MAX_TEXT + 1))).isEqualTo(DECLINED);
  }

  @Test
  void noOperationThrowsWhateverItIsGiven() {
    List<Object> values =
        List.of(
            NONE, DECLINED, Values.Special.NULL, 0L, -1, Long.MIN_VALUE, Double.NaN, "", "(", true);
    for (Op op : Op.values()) {
      for (Dialect dialect : Dialect.values()) {
        values.forEach(
            a ->
                values.forEach(
                    b ->
                        assertThat(evaluate(dialect, op, a, b))
                            .as("%s %s %s", op, a, b)
                            .isNotNull()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"(a+)+", "(a)\\1", "a(?=b)", "(?<name>a)"})
  void aPatternOnWhichTheLanguagesMightDifferDeclines(String pattern) {
    assertThat(Regex.of(Dialect.GROOVY, pattern, "")).isEqualTo(DECLINED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"^vip-\\d+$", "[a-c]{2,3}x?", "a|bc"})
  void aSharedPatternFindsWhatJavasFinds(String pattern) {
    Regex regex = (Regex) Regex.of(Dialect.GROOVY, pattern, "");
    for (String text : List.of("", "vip-12", "vip-", "abx", "bc", "zzz")) {
      assertThat(regex.apply(Op.FINDS, Dialect.GROOVY, text, NONE))
          .as(text)
          .isEqualTo(Pattern.compile(pattern).matcher(text).find());
    }
    assertThat(regex.apply(Op.FINDS, Dialect.GROOVY, "vip-1\n", NONE)).isEqualTo(DECLINED);
  }
}
