package io.routebox.rule;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows of a key and a value, which scripts read with {@code routing.lookup}. Immutable. */
public final class Table {
  private final Map<String, String> rows;

  /** The table as a revision holds it. */
  private final byte[] bytes;

  private final String digest;

  /** Takes the map for its own. Equal values come to share one string. */
  Table(Map<String, String> rows) {
    Map<String, String> values = new HashMap<>();
    rows.replaceAll((key, value) -> values.computeIfAbsent(value, same -> same));
    this.rows = rows;
    bytes = BundleBytes.of(rows);
    digest = Sha256.of(bytes);
  }

  /** The rows, in no order. No key is empty. */
  public Map<String, String> rows() {
    return Collections.unmodifiableMap(rows);
  }

  /** The value for a key, or null if the table lacks it. */
  public @Nullable String get(String key) {
    return rows.get(key);
  }

  byte[] bytes() {
    return bytes;
  }

  /** Tables are equal if their rows are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Table table && digest.equals(table.digest);
  }

  @Override
  public int hashCode() {
    return digest.hashCode();
  }
}
