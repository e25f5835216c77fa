package io.routebox.document;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML or JSON document that knows its place. Each accessor throws a {@link
 * DocumentException} that points at the value when it has another shape.
 */
public final class YamlNode {
  private static final Pattern INTEGER = Pattern.compile("[-+]?[0-9]{1,1000}");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

  sealed interface Content {}

  /**
   * A single value.
   *
   * @param plain whether its type follows from how it looks
   * @param type what a tag such as {@code !!bool} names, or an empty string
   */
  record Scalar(String text, boolean plain, String type) implements Content {}

  record Sequence(List<YamlNode> items) implements Content {}

  record Mapping(Map<String, YamlNode> keys, Map<String, YamlNode> values) implements Content {}

  private final String source;
  private final int line;
  private final int column;
  private final Content content;

  YamlNode(String source, int line, int column, Content content) {
    this.source = source;
    this.line = line;
    this.column = column;
    this.content = content;
  }

  /** Parses a text that holds one document. {@code source} names it in errors. */
  public static YamlNode parse(String source, String text) {
    List<YamlNode> documents = parseAll(source, text);
    if (documents.isEmpty()) {
      throw new DocumentException(source, "is empty");
    }
    if (documents.size() > 1) {
      throw documents.get(1).error("a second document starts here, and only one is allowed");
    }
    return documents.get(0);
  }

  /** Parses every document of a text, leaving out the empty ones. */
  public static List<YamlNode> parseAll(String source, String text) {
    return YamlReader.read(source, text, /* yaml11= */ false);
  }

  /** The line on which this value starts, from 1. */
  public int line() {
    return line;
  }

  /** An error that points at this value. */
  public DocumentException error(String reason) {
    return new DocumentException(source, line, column, reason);
  }

  /** Whether this is a map. */
  public boolean isMap() {
    return content instanceof Mapping;
  }

  /** Whether this is a list. */
  public boolean isList() {
    return content instanceof Sequence;
  }

  boolean isNull() {
    return content instanceof Scalar scalar
        && (scalar.plain()
            ? Set.of("", "~", "null", "Null", "NULL").contains(scalar.text())
            : scalar.type().equals("null"));
  }

  /** This single value as it was written. */
  public String text() {
    return scalar().text();
  }

  Scalar scalar() {
    if (content instanceof Scalar scalar) {
      return scalar;
    }
    throw error("expected a single value, not a " + (isMap() ? "map" : "list"));
  }

  /** {@code true} or {@code false}, in any letter case. */
  public boolean bool() {
    return switch (text().strip().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw error("expected true or false, not '" + Text.shorten(text(), 40) + "'");
    };
  }

  /** A whole number in a range. Underscores and commas may group its digits in threes. */
  public long integer(long min, long max) {
    String written = text().strip();
    String digits =
        written.matches("[-+]?[0-9]{1,3}([_,][0-9]{3}){1,6}")
            ? written.replaceAll("[_,]", "")
            : written;
    if (digits.matches("[-+]?[0-9]{1,18}")) {
      long value = Long.parseLong(digits);
      if (value >= min && value <= max) {
        return value;
      }
    }
    throw error(
        "expected a whole number from "
            + min
            + " to "
            + max
            + ", not '"
            + Text.shorten(written, 40)
            + "'");
  }

  /** The items of this list. A single value counts as a list of one. */
  public List<YamlNode> list() {
    if (content instanceof Sequence sequence) {
      return sequence.items();
    }
    if (isMap()) {
      throw error("expected a list, not a map");
    }
    return isNull() ? List.of() : List.of(this);
  }

  /** The entries of this map, in order. */
  public Map<String, YamlNode> map() {
    return Collections.unmodifiableMap(mapping().values());
  }

  /** The value of a key of this map, unless it is absent or null. */
  public Optional<YamlNode> get(String key) {
    return Optional.ofNullable(mapping().values().get(key)).filter(value -> !value.isNull());
  }

  /**
   * The value of a key of this map, unless the key is absent. A key that is there must have a
   * value.
   */
  public Optional<YamlNode> given(String key) {
    YamlNode value = mapping().values().get(key);
    if (value != null
        && (value.isNull()
            || (value.content instanceof Scalar scalar && scalar.text().isBlank()))) {
      throw value.error("'" + key + "' has no value");
    }
    return Optional.ofNullable(value);
  }

  /** The value of a key that must be there. */
  public YamlNode require(String key) {
    return get(key).orElseThrow(() -> error("'" + key + "' is missing"));
  }

  /** Returns this map, after checking that it has no other keys than these. */
  public YamlNode withKeys(Collection<String> known) {
    mapping()
        .keys()
        .forEach(
            (key, node) -> {
              if (!known.contains(key)) {
                String hint = Text.didYouMean(key, known);
                throw node.error(
                    "unknown key '"
                        + Text.shorten(key, 60)
                        + "'"
                        + (hint.isEmpty()
                            ? "; the keys here are " + String.join(", ", known)
                            : hint));
              }
            });
    return this;
  }

  /** This value as strings, numbers, booleans, lists, maps and nulls. */
  public @Nullable Object value() {
    if (content instanceof Sequence sequence) {
      // Scripts can ask for the class, and this is the one that Dubbo's serializations make.
      return new ArrayList<>(sequence.items().stream().map(YamlNode::value).toList());
    }
    if (content instanceof Scalar scalar) {
      return !scalar.plain() ? scalar.text() : isNull() ? null : typed(scalar.text());
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    map().forEach((key, node) -> values.put(key, node.value()));
    return values;
  }

  private static Object typed(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.valueOf(text);
    }
    if (INTEGER.matcher(text).matches()) {
      BigInteger number = new BigInteger(text);
      if (number.bitLength() < Integer.SIZE) {
        return number.intValue();
      }
      return number.bitLength() < Long.SIZE ? (Object) number.longValue() : number;
    }
    return DECIMAL.matcher(text).matches() ? Double.valueOf(text) : text;
  }

  Mapping mapping() {
    if (content instanceof Mapping mapping) {
      return mapping;
    }
    throw error("expected a map of keys and values");
  }
}
