package io.routebox.engine.internal.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class FunctionsTest {
  @ParameterizedTest
  @CsvSource({
    "10.1.2.3, 10.0.0.0/8, true",
    "11.0.0.0, 10.0.0.0/8, false",
    "10.0.0.1:20880, 10.0.0.1, true",
    "[fd00::1]:1, fd00::/8, true",
    "fd00::1, 10.0.0.0/8, false",
    "localhost, 127.0.0.0/8, false",
    "10.0.0.256, 10.0.0.0/8, false"
  })
  void addressesAreInRangesAndNamesInNone(String address, String range, boolean inside) {
    assertThat(Addresses.inRange(address, range)).isEqualTo(inside);
  }

  @Test
  void versionsAreInOrder() {
    List<String> ordered =
        List.of("0.9", "1.0-alpha", "1.0-rc1", "1.0-rc2", "1.0", "1.0.1", "1.9", "1.10");
    for (String one : ordered) {
      for (String other : ordered) {
        assertThat(Integer.signum(Versions.compare(one, other)))
            .as(one + " and " + other)
            .isEqualTo(Integer.signum(ordered.indexOf(one) - ordered.indexOf(other)));
      }
    }
    assertThat(Versions.compareReleases("V1.0+build5", "1")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "22:00, 22:00, 6:00, true",
    "5:59, 22:00, 6:00, true",
    "6:00, 22:00, 6:00, false",
    "23:59:59, 9:00, 24:00, true",
    "9:00, 9:00, 9:00, false"
  })
  void aWindowHasItsStartAndNotItsEnd(String now, String from, String to, boolean inside) {
    assertThat(
            TimeWindows.contains(
                TimeWindows.secondOf(now), TimeWindows.secondOf(from), TimeWindows.secondOf(to)))
        .isEqualTo(inside);
  }

  @Test
  void aNumberHashesAsItsDigitsAndItsBucketIsTheUnsignedShare() {
    LongStream.concat(
            LongStream.of(0, -1, Long.MIN_VALUE, Long.MAX_VALUE), new Random(1).longs(500))
        .forEach(
            key -> {
              long hash = Hashes.of(key, "salt");
              assertThat(hash).isEqualTo(Hashes.of(Long.toString(key), "salt"));
              assertThat(Hashes.bucket(hash, 1000))
                  .isEqualTo(
                      new BigInteger(Long.toUnsignedString(hash))
                          .multiply(BigInteger.valueOf(1000))
                          .shiftRight(64)
                          .longValue());
            });
  }

  @Test
  void jsonIsWrittenAsItWasRead() {
    String text = "{\"a\":[1,-2.5,true,null],\"b\":{\"c\":\"x\\n\\\"\"}}";
    assertThat(JsonWriter.write(JsonReader.readShort(text), false)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{a:1}", "[1,]", "01", "'a'", "[1] 2"})
  void whatIsNoStrictJsonIsRefused(String text) {
    assertThatThrownBy(() -> JsonReader.readShort(text))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
