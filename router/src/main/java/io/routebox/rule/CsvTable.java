package io.routebox.rule;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a header, and then a key and a value in each row, from CSV as spreadsheets save it. It
 * finds the separator, and passes over a title, empty rows and empty columns. What could be read in
 * two ways is refused.
 */
final class CsvTable {
  private static final String SEPARATORS = "\t;,|";
  private static final int ROWS_SAMPLED = 200;

  /** Excel's way to name the separator, on the first line. */
  private static final Pattern NAMED_SEPARATOR = Pattern.compile("\"?sep=([^\"\n])\"?[,;\t]*\n");

  /** What a spreadsheet makes of a long number. */
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+)?E\\+\\d\\d");

  private static final Pattern ID = Pattern.compile("-?\\d+|(?=.*\\d)[\\p{XDigit}.:-]{7,}|.*@.*");

  /** A row that is not empty. The cells have no space around them, and the last one has text. */
  private record Row(int line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  private final String source;
  private final String text;

  CsvTable(String source, String text) {
    this.source = source;
    this.text = text;
  }

  Map<String, String> rows() {
    List<Row> all = read(separator(), Integer.MAX_VALUE);
    int headerAt = 0;
    while (headerAt < all.size()
        && (all.get(headerAt).filled() < 2 || all.get(headerAt).cell(0).startsWith("# "))) {
      headerAt++;
    }
    if (headerAt == all.size()) {
      throw new DocumentException(
          source,
          (all.isEmpty() ? "is empty" : "has one column")
              + "; a table has a header, and then a key and a value in each row");
    }
    Row header = all.get(headerAt);
    int[] columns =
        IntStream.range(0, header.cells().size()).filter(i -> !header.cell(i).isEmpty()).toArray();
    if (columns.length > 2) {
      throw error(
          header,
          "the header has " + columns.length + " columns, and a table has two: a key and a value");
    }
    List<Row> data = all.subList(headerAt + 1, all.size());
    Map<String, String> rows = new LinkedHashMap<>();
    for (Row row : data) {
      String key = row.cell(columns[0]);
      String value = row.cell(columns[1]);
      check(row, key, value);
      if (value.equals(header.cell(columns[1]))) {
        throw noHeader(header, "line " + row.line() + " has the same value");
      }
      if (rows.put(key, value) != null) {
        int first =
            data.stream()
                .filter(other -> other.cell(columns[0]).equals(key))
                .findFirst()
                .orElseThrow()
                .line();
        throw error(
            row,
            "the key '" + Text.shorten(key, 60) + "' appears twice, here and on line " + first);
      }
    }
    String heading = header.cell(columns[0]);
    if (ID.matcher(heading).matches()
        || (!data.isEmpty() && shapeOf(heading).equals(shapeOf(data.get(0).cell(columns[0]))))) {
      throw noHeader(header, "'" + Text.shorten(heading, 60) + "' looks like a key");
    }
    return rows;
  }

  private void check(Row row, String key, String value) {
    if (key.isEmpty() || value.isEmpty()) {
      throw error(
          row,
          key.isEmpty()
              ? "the row has no key"
              : "the key '" + Text.shorten(key, 60) + "' has no value");
    }
    if (row.cells().size() > 2 && row.filled() > 2) {
      throw error(
          row,
          "the row has more than a key and a value; put quotes around a cell that holds the separator");
    }
    if (key.indexOf('\n') >= 0 || value.indexOf('\n') >= 0) {
      throw error(row, "a cell holds a line break, or its quote is not closed");
    }
    if (key.indexOf('+') > 0 && ROUNDED.matcher(key).matches()) {
      throw error(
          row,
          "a spreadsheet has rounded the key to "
              + key
              + "; format the column as text, and enter the keys again");
    }
  }

  private static String shapeOf(String key) {
    return key.replaceAll("\\d+", "0");
  }

  private DocumentException noHeader(Row first, String sign) {
    return error(
        first,
        "this should be the one header, but " + sign + "; start with a line such as 'key,value'");
  }

  private DocumentException error(Row row, String reason) {
    return new DocumentException(source, row.line(), 0, reason);
  }

  /** The one that splits most rows. */
  private char separator() {
    Matcher named = NAMED_SEPARATOR.matcher(text);
    if (named.lookingAt()) {
      return named.group(1).charAt(0);
    }
    char best = ',';
    long most = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      long split =
          read(SEPARATORS.charAt(i), ROWS_SAMPLED).stream().filter(row -> row.filled() > 1).count();
      if (split > most) {
        most = split;
        best = SEPARATORS.charAt(i);
      }
    }
    return best;
  }

  private List<Row> read(char separator, int most) {
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(text.contains("\"") && separator != '\t')
            .ofCsvRecord(text)) {
      return reader.stream()
          .map(CsvTable::rowOf)
          .filter(row -> !row.cells().isEmpty())
          .limit(most)
          .toList();
    } catch (CsvParseException | IOException e) {
      if (most == ROWS_SAMPLED) {
        return List.of();
      }
      throw new DocumentException(
          source,
          "is not valid CSV: "
              + Text.shorten(
                  String.valueOf(requireNonNullElse(e.getCause(), e).getMessage()), 200));
    }
  }

  private static Row rowOf(CsvRecord record) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    int filled = 0;
    for (int i = 0; i < record.getFieldCount(); i++) {
      String cell = record.getField(i).replace('\u00A0', ' ').strip();
      // People write ="007" so that Excel keeps the zeros.
      boolean formula = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
      cells.add(formula ? cell.substring(2, cell.length() - 1) : cell);
      filled = cells.get(i).isEmpty() ? filled : i + 1;
    }
    return new Row((int) record.getStartingLineNumber(), cells.subList(0, filled));
  }
}
