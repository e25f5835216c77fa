package io.routebox;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What to record of calls, for {@code routebox replay}. Nothing is recorded that is not named here.
 *
 * @param file gets one JSON object a line, after what it holds already
 * @param fields each {@code "service"}, {@code "method"}, {@code attachments[NAME]}, {@code
 *     arguments[N]} or {@code arguments[N].NAME}, to any depth
 * @param hashed more fields, whose values are replaced by keyed hashes
 * @param hashKey empty for a random one, with which files from two starts do not agree
 * @param services patterns as in a bundle, or none for all
 * @param share of the calls, above 0 and up to 1
 * @param maxBytes the size at which the file stops growing
 */
public record Capture(
    Path file,
    List<String> fields,
    List<String> hashed,
    String hashKey,
    List<String> services,
    double share,
    long maxBytes) {
  private static final String PREFIX = "routebox.capture.";
  private static final Pattern ATTACHMENT_OR_ARGUMENT =
      Pattern.compile("attachments\\[[^\\[\\]]+]|arguments\\[\\d{1,2}](\\.[^.\\[\\]\\s]+){0,8}");

  /**
   * Checks the parts.
   *
   * @throws DocumentException if one is malformed, or a field is a part of another
   */
  public Capture {
    hashed = hashed.stream().distinct().toList();
    fields = fields.stream().filter(Predicate.not(hashed::contains)).distinct().toList();
    services = List.copyOf(services);
    List<String> all = Stream.concat(fields.stream(), hashed.stream()).toList();
    for (String field : all) {
      if (!ATTACHMENT_OR_ARGUMENT.matcher(field).matches()
          && !(field.matches("service|method") && fields.contains(field))) {
        throw new DocumentException(
            PREFIX + (fields.contains(field) ? "fields" : "hashed"),
            "'"
                + Text.shorten(field, 60)
                + "' is none of arguments[N], arguments[N].NAME and attachments[NAME]"
                + (fields.contains(field) ? ", nor service or method" : ""));
      }
      if (all.stream().anyMatch(other -> other.startsWith(field + "."))) {
        throw new DocumentException(PREFIX + "fields", field + " is named both whole and in part");
      }
    }
    if (all.isEmpty()) {
      throw new DocumentException(
          PREFIX + "fields", "names nothing to record; give some, such as method, arguments[0]");
    }
    if (!(share > 0 && share <= 1) || maxBytes <= 0) {
      throw new DocumentException(
          PREFIX + (maxBytes <= 0 ? "megabytes" : "share"),
          "has to be above 0" + (maxBytes <= 0 ? "" : ", and at most 1"));
    }
  }

  /**
   * The capture under {@code routebox.capture}, if its {@code file} is set.
   *
   * @throws DocumentException if a setting is malformed
   */
  public static Optional<Capture> in(LocalSettings settings) {
    Function<String, List<String>> list =
        key ->
            settings
                .get(PREFIX + key)
                .map(text -> List.of(text.split("\\s*,\\s*")))
                .orElse(List.of());
    return settings
        .get(PREFIX + "file")
        .map(
            file ->
                new Capture(
                    Path.of(file),
                    list.apply("fields"),
                    list.apply("hashed"),
                    settings.get(PREFIX + "key").orElse(""),
                    list.apply("services"),
                    number(settings, "share", 0.01),
                    (long) (number(settings, "megabytes", 16) * (1 << 20))));
  }

  private static double number(LocalSettings settings, String key, double absent) {
    try {
      return settings.get(PREFIX + key).map(Double::valueOf).orElse(absent);
    } catch (NumberFormatException e) {
      throw new DocumentException(PREFIX + key, "expected a number, such as " + absent);
    }
  }

  /** Without the key. */
  @Override
  public String toString() {
    return "a share of "
        + share
        + " of the calls in "
        + file
        + ", with "
        + fields
        + " and hashes of "
        + hashed;
  }
}
