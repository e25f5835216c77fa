package io.routebox.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class DocumentsTest {
  private static String read(byte[] bytes) throws IOException {
    return TextFile.read("f", new ByteArrayInputStream(bytes));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "GBK, false"
  })
  void everyEncodingReadsAlike(String encoding, boolean marked) throws IOException {
    assertThat(
            read(((marked ? "\uFEFF" : "") + "zone = 华东\r\n").getBytes(Charset.forName(encoding))))
        .isEqualTo("zone = 华东\n");
  }

  @Test
  void unknownEncodingNamesItsLine() {
    assertThatThrownBy(() -> read("a\nzone = é\n".getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContainingAll("f:2", "UTF-8");
  }

  @Test
  void controlCharactersBecomeVisible() {
    assertThat(Text.printable("a\u001b[2J\r\n\u009b\u202e中")).matches("[ -~]+中");
  }

  @Test
  void aliasBombAndDeepNestingAreRefused() {
    String bomb =
        "a0: &a0 [x, x]\n"
            + IntStream.range(1, 40)
                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(Collectors.joining());
    assertThatThrownBy(() -> YamlNode.parse("f", bomb))
        .isInstanceOf(DocumentException.class)
        .hasMessageContaining("alias");
    assertThatThrownBy(() -> YamlNode.parse("f", "[".repeat(5000) + "]".repeat(5000)))
        .isInstanceOf(DocumentException.class)
        .hasMessageContaining("deep");
  }

  @Test
  void repeatedKeyIsAnError() {
    assertThatThrownBy(() -> YamlNode.parse("f", "a: 1\na: 2")).hasMessageContaining("f:2");
  }
}
