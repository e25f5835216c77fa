package io.routebox.rule;

import io.routebox.document.DocumentException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * All the rules and tables of one team, as a folder with a {@code routebox.yaml} describes them.
 * Immutable.
 */
public final class Bundle {
  /** The name of a bundle whose manifest gives none. */
  public static final String DEFAULT_NAME = "default";

  static final int MAX_RULES = 10_000;
  static final int MAX_TABLES = 100;
  static final int MAX_ROWS = 250_000;

  /** The most that {@link #toBytes} gives. */
  public static final int MAX_BYTES = 16 << 20;

  private static final int REVISION_DIGITS = 16;

  private final String name;
  private final List<Rule> rules;
  private final Map<String, Table> tables;
  private final String revision;

  /** {@code source} names the bundle in errors. */
  Bundle(String source, String name, List<Draft> drafts, Map<String, Table> tables) {
    this.name = name;
    this.tables = Collections.unmodifiableMap(new TreeMap<>(tables));
    for (Draft draft : drafts) {
      draft.bundle = name;
      draft.runtime = true;
      // A new table must not unsettle the rules that have no use for it. A script that hides the
      // word is told that it has no such table.
      draft.tables =
          draft.kind.equals(Rule.SCRIPT) && draft.text.contains("lookup") ? this.tables : Map.of();
    }
    List<Rule> sorted =
        drafts.stream()
            .map(Rule::new)
            .sorted(
                Comparator.comparing((Rule rule) -> rule.key().orElseThrow())
                    .thenComparing(Rule::shadow))
            .toList();
    byte[] bytes = BundleBytes.of(name, sorted, this.tables);
    if (bytes.length > MAX_BYTES) {
      throw new DocumentException(
          source,
          "the rules and tables take more than "
              + (MAX_BYTES >> 20)
              + " MB, which is the limit for a bundle");
    }
    revision = Sha256.of(bytes).substring(0, REVISION_DIGITS);
    String own = revision;
    rules = sorted.stream().map(rule -> rule.with(draft -> draft.revision = own)).toList();
  }

  /** Whether a path is a bundle's folder, or its manifest. */
  public static boolean isAt(Path path) {
    return Manifest.at(path).isPresent();
  }

  /** Whether a bundle may have this name. */
  public static boolean isName(String name) {
    return name.matches("[A-Za-z0-9][\\w.-]{0,63}");
  }

  /**
   * Reads a bundle's folder. No rule is compiled, so a router may still refuse some.
   *
   * @throws DocumentException if the manifest, or a file that it names, cannot be used
   */
  public static Bundle read(Path folder) {
    return read(folder, file -> {});
  }

  /** As {@link #read(Path)}. {@code opening} hears of each file just before it is read. */
  public static Bundle read(Path folder, Consumer<Path> opening) {
    return Manifest.read(folder, opening);
  }

  /**
   * The inverse of {@link #toBytes}. {@code source} names the bytes in errors.
   *
   * @throws DocumentException if they are damaged, or in a later format
   */
  public static Bundle fromBytes(String source, byte[] bytes) {
    return BundleBytes.parse(source, bytes);
  }

  /**
   * The whole bundle. Comments, the order of rules and rows, and the files' names are not in it.
   */
  public byte[] toBytes() {
    return BundleBytes.of(name, rules, tables);
  }

  /** The bundle's name. */
  public String name() {
    return name;
  }

  /** The rules by name, with each shadow after its live rule. {@link Rule#key} is the name. */
  public List<Rule> rules() {
    return rules;
  }

  /** The tables by name. */
  public Map<String, Table> tables() {
    return tables;
  }

  /** The name of this content: the first 16 hex digits of the SHA-256 of {@link #toBytes}. */
  public String revision() {
    return revision;
  }
}
