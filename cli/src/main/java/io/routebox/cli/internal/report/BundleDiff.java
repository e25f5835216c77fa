package io.routebox.cli.internal.report;

import static java.util.Objects.requireNonNullElse;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import io.routebox.rule.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What changes from one revision of a bundle to another, by name and field. */
public final class BundleDiff {
  private static final int CONTEXT_LINES = 3;
  private static final int MAX_ROWS_SHOWN = 50;

  /** What happens to a rule or a table. */
  private enum Kind {
    ADD("+"),
    CHANGE("~"),
    REMOVE("-");

    final String sign;

    Kind(String sign) {
      this.sign = sign;
    }

    static Kind of(@Nullable Object before, @Nullable Object after) {
      return before == null ? ADD : after == null ? REMOVE : CHANGE;
    }
  }

  /** A setting or a row. A side is null if it has none. */
  private record Field(String name, @Nullable String before, @Nullable String after) {}

  /** {@code what} is a rule, a shadow or a table. */
  private record Change(
      Kind kind, String what, String name, List<Field> fields, List<String> diff) {}

  private final List<Change> changes = new ArrayList<>();

  /** Either may be null, for no rules. */
  public BundleDiff(@Nullable Bundle before, @Nullable Bundle after) {
    for (boolean shadows : List.of(false, true)) {
      pairs(
          rulesOf(before, shadows),
          rulesOf(after, shadows),
          (name, sides) ->
              compare(shadows ? "shadow" : "rule", name, sides.before(), sides.after()));
    }
    pairs(
        before == null ? Map.of() : before.tables(),
        after == null ? Map.of() : after.tables(),
        (name, sides) ->
            changes.add(
                new Change(
                    Kind.of(sides.before(), sides.after()),
                    "table",
                    name,
                    fields(rowsOf(sides.before()), rowsOf(sides.after())),
                    List.of())));
  }

  private record Sides<T>(@Nullable T before, @Nullable T after) {}

  /** Goes through the keys whose values differ, in order. */
  private static <T> void pairs(
      Map<String, T> before, Map<String, T> after, BiConsumer<String, Sides<T>> each) {
    Stream.concat(
            before.keySet().stream(),
            after.keySet().stream().filter(key -> !before.containsKey(key)))
        .filter(key -> !Objects.equals(before.get(key), after.get(key)))
        .sorted()
        .forEach(key -> each.accept(key, new Sides<>(before.get(key), after.get(key))));
  }

  private static Map<String, Rule> rulesOf(@Nullable Bundle bundle, boolean shadows) {
    return Stream.ofNullable(bundle)
        .flatMap(one -> one.rules().stream())
        .filter(rule -> rule.shadow() == shadows)
        .collect(Collectors.toMap(rule -> rule.key().orElseThrow(), rule -> rule));
  }

  private static Map<String, String> rowsOf(@Nullable Table table) {
    return table == null ? Map.of() : table.rows();
  }

  private static List<Field> fields(Map<String, String> before, Map<String, String> after) {
    List<Field> fields = new ArrayList<>();
    pairs(
        before, after, (name, sides) -> fields.add(new Field(name, sides.before(), sides.after())));
    return fields;
  }

  private void compare(String what, String name, @Nullable Rule before, @Nullable Rule after) {
    List<Field> fields = fields(settingsOf(before), settingsOf(after));
    List<String> old = linesOf(before);
    List<String> diff =
        UnifiedDiffUtils.generateUnifiedDiff(
                "", "", old, DiffUtils.diff(old, linesOf(after)), CONTEXT_LINES)
            .stream()
            .skip(2)
            .toList();
    // A rule differs too if only a table does, which is shown by itself.
    if (!fields.isEmpty() || !diff.isEmpty()) {
      changes.add(new Change(Kind.of(before, after), what, name, fields, diff));
    }
  }

  private static List<String> linesOf(@Nullable Rule rule) {
    return rule == null ? List.of() : List.of(rule.text().split("\n", -1));
  }

  private static Map<String, String> settingsOf(@Nullable Rule rule) {
    if (rule == null || !(rule.scope() instanceof Scope.Selector scope)) {
      return Map.of();
    }
    Map<String, String> settings = new HashMap<>();
    settings.put("type", rule.type());
    settings.put("services", scope.services().isEmpty() ? "all" : scope.services().toString());
    settings.put(
        "applications", scope.applications().isEmpty() ? "all" : scope.applications().toString());
    settings.put("priority", Integer.toString(rule.priority()));
    settings.put("force", Boolean.toString(rule.force()));
    settings.put("enabled", Boolean.toString(rule.enabled()));
    rule.until().ifPresent(until -> settings.put("until", until.toString()));
    return settings;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Change change : changes) {
      boolean table = change.what().equals("table");
      lines.add(
          change.kind().sign
              + " "
              + word(change.kind())
              + " "
              + change.what()
              + " "
              + change.name()
              + (table ? ", " + countsOf(change.fields()) : ""));
      for (Field field :
          change.fields().subList(0, Math.min(MAX_ROWS_SHOWN, change.fields().size()))) {
        lines.add(
            "    "
                + (table ? Kind.of(field.before(), field.after()).sign + " " : "")
                + field.name()
                + ": "
                + (change.kind() == Kind.CHANGE
                        && !(table && Kind.of(field.before(), field.after()) != Kind.CHANGE)
                    ? requireNonNullElse(field.before(), "none")
                        + " -> "
                        + requireNonNullElse(field.after(), "none")
                    : requireNonNullElse(field.after(), field.before())));
      }
      if (change.fields().size() > MAX_ROWS_SHOWN) {
        lines.add(
            "    and "
                + (change.fields().size() - MAX_ROWS_SHOWN)
                + " more, which --format json lists");
      }
      change.diff().forEach(line -> lines.add("    " + line.replace("\t", "    ")));
    }
    return lines;
  }

  /** One line for each rule or table. */
  public List<String> summary() {
    return lines().stream().filter(line -> !line.startsWith(" ")).toList();
  }

  private static String word(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  private static String countsOf(List<Field> rows) {
    return Stream.of(Kind.values())
        .map(
            kind ->
                rows.stream().filter(row -> Kind.of(row.before(), row.after()) == kind).count()
                    + " to "
                    + word(kind))
        .collect(Collectors.joining(", ", "rows: ", ""));
  }

  public Object json() {
    return changes.stream()
        .map(
            change ->
                Json.object(
                    "change",
                    word(change.kind()),
                    "kind",
                    change.what(),
                    "name",
                    change.name(),
                    change.what().equals("table") ? "rows" : "fields",
                    change.fields().stream()
                        .map(
                            field ->
                                Json.object(
                                    "name",
                                    field.name(),
                                    "before",
                                    field.before(),
                                    "after",
                                    field.after()))
                        .toList(),
                    "diff",
                    change.diff()))
        .toList();
  }
}
