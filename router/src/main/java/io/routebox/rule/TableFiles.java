package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads a table's file, which is CSV unless its name says YAML or JSON. */
final class TableFiles {
  private TableFiles() {}

  static Map<String, String> read(Path file) {
    String name = file.toString();
    if (name.matches("(?is).*\\.(xls[xm]?|ods|numbers)")) {
      throw new DocumentException(name, "is a spreadsheet; save it as CSV");
    }
    String text = TextFile.read(file);
    return name.matches("(?is).*\\.(ya?ml|json)")
        ? rowsOf(YamlNode.parse(name, text))
        : new CsvTable(name, text).rows();
  }

  /** Keys and values are taken as they are written, so 007 and 1.10 keep their digits. */
  static Map<String, String> rowsOf(YamlNode map) {
    Map<String, String> rows = new LinkedHashMap<>();
    map.map()
        .forEach(
            (key, node) -> {
              String value =
                  map.get(key)
                      .orElseThrow(
                          () -> node.error("the key '" + Text.shorten(key, 60) + "' has no value"))
                      .text();
              if (key.isEmpty() || !BundleBytes.canCarry(key) || !BundleBytes.canCarry(value)) {
                throw node.error(
                    key.isEmpty() ? "the key is empty" : "the row holds half a surrogate pair");
              }
              rows.put(key, value);
            });
    return rows;
  }
}
