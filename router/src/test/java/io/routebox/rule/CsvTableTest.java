package io.routebox.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.routebox.document.DocumentException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class CsvTableTest {
  private static final Map<String, String> CLEAN =
      Map.of("007", "east", "a,b;c", "say \"hi\"", "华东", "1,5");

  private static Map<String, String> read(String text) {
    return new CsvTable("t.csv", text).rows();
  }

  /** Each seed saves the same table with another mix of habits. */
  @Test
  void everyWayToSaveATableGivesTheSameRows(@TempDir Path folder) throws IOException {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed * 7919L);
      String separator = List.of(",", ";", "\t", "|").get(random.nextInt(4));
      boolean quoteAll = random.nextBoolean();
      String before = random.nextInt(4) == 0 ? separator : "";
      String after = separator.repeat(random.nextInt(3));
      String padding = !separator.equals("\t") && random.nextInt(4) == 0 ? " " : "";
      UnaryOperator<String> cell =
          text ->
              padding
                  + (quoteAll || text.contains(separator) || text.contains("\"")
                      ? '"' + text.replace("\"", "\"\"") + '"'
                      : text);
      List<String> lines = new ArrayList<>();
      if (random.nextInt(5) == 0) {
        lines.add("sep=" + separator);
      }
      if (random.nextBoolean()) {
        lines.addAll(List.of(cell.apply("Tenants, as of March") + after, after));
      }
      lines.add(before + cell.apply("Tenant ID") + separator + cell.apply("Cell") + after);
      new TreeMap<>(CLEAN)
          .forEach(
              (key, value) -> {
                lines.add(before + cell.apply(key) + separator + cell.apply(value) + after);
                if (random.nextInt(3) == 0) {
                  lines.add(after);
                }
              });
      String text =
          (random.nextBoolean() ? "\uFEFF" : "")
              + String.join(List.of("\n", "\r\n", "\r").get(random.nextInt(3)), lines);
      Path file =
          Files.writeString(
              folder.resolve("t.csv"),
              text,
              random.nextBoolean() ? UTF_8 : StandardCharsets.UTF_16);
      assertThat(TableFiles.read(file)).as(text).isEqualTo(CLEAN);
    }
  }

  @Test
  void aHeaderAloneIsAnEmptyTable() {
    assertThat(read("id,lane\n")).isEmpty();
    assertThat(read("# Who is where, by id\nid,lane\n=\"007\",a")).isEqualTo(Map.of("007", "a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                              | t.csv: is empty
          id/a/b                          | t.csv: has one column
          id,lane,note/a,b,c              | t.csv:1: the header has 3 columns
          id,lane/a,x/b,y/a,x             | t.csv:4: the key 'a' appears twice, here and on line 2
          id,lane/a,x/ a ,y               | t.csv:3: the key 'a' appears twice
          id,lane/a,x/b                   | t.csv:3: the key 'b' has no value
          id,lane/a,x/,y                  | t.csv:3: the row has no key
          id,lane/a,1,5                   | t.csv:2: the row has more than a key and a value
          id,lane/a,"x/b,y/c,z            | t.csv:2: a cell holds a line break, or its quote is not closed
          id,lane/1.23457E+17,x           | t.csv:2: a spreadsheet has rounded the key
          acme,east/globex,west/hooli,east | t.csv:1: this should be the one header
          1001,a/1002,b                   | t.csv:1: this should be the one header
          tenant-1,a/tenant-22,b          | t.csv:1: this should be the one header
          id,lane/a,x/id,lane/b,y         | line 3 has the same value
          """)
  void whatCouldBeMisreadIsRefused(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n')))
        .isInstanceOf(DocumentException.class)
        .hasMessageContaining(message);
  }
}
