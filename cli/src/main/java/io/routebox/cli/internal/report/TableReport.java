package io.routebox.cli.internal.report;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.table.DecisionTable;
import io.routebox.cli.internal.table.Ending;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes rows of a decision table as text, Markdown, JSON or a case file. */
public final class TableReport {
  private static final Gson GSON =
      new GsonBuilder().disableHtmlEscaping().serializeNulls().create();

  private final DecisionTable table;
  private final List<DecisionTable.Row> rows;
  private final List<ServiceUrl> providers;
  private final boolean compares;

  /** With {@code compares}, only the rows that change are written. */
  public TableReport(DecisionTable table, List<ServiceUrl> providers, boolean compares) {
    this.table = table;
    this.rows = table.rows().stream().filter(row -> !compares || row.changes()).toList();
    this.providers = providers;
    this.compares = compares;
  }

  public Map<String, @Nullable Object> json() {
    return Json.object(
        "complete",
        table.isComplete(),
        "open",
        table.open(),
        "assumes",
        table.assumptions(),
        "rows",
        rows.stream().map(TableReport::json).toList());
  }

  private static Object json(DecisionTable.Row row) {
    Map<String, @Nullable Object> object =
        Json.object("when", row.when(), "selected", Explanation.addresses(row.ending().selected()));
    Optional.ofNullable(row.ending().error())
        .ifPresent(error -> object.put("error", Json.of(error)));
    if (!row.ending().voided().isEmpty()) {
      object.put("voided", row.ending().voided().stream().map(Json::of).toList());
    }
    Ending before = row.before();
    if (before != null) {
      object.put("before", Explanation.addresses(before.selected()));
      Optional.ofNullable(before.error())
          .ifPresent(error -> object.put("errorBefore", Json.of(error)));
    }
    if (row.share() != null) {
      object.put(row.shareIsConditional() ? "shareOfIds" : "share", row.share());
    }
    object.putAll(
        Json.object(
            "flags",
            row.flags().stream().map(Object::toString).toList(),
            "example",
            row.example()));
    return object;
  }

  private String outcome(Ending ending) {
    return (ending.selected().size() == providers.size() && providers.size() > 1
            ? "all " + providers.size() + " providers"
            : Explanation.list(Explanation.addresses(ending.selected())))
        + (ending.voided().isEmpty()
            ? ""
            : "; "
                + Explanation.title(ending.voided().get(0))
                + " selects nobody, and is not forced")
        + (ending.error() == null
            ? ""
            : "; "
                + Explanation.title(requireNonNull(ending.failing()))
                + " ends in "
                + Text.shorten(ending.error().toString(), 200));
  }

  private static String share(DecisionTable.Row row) {
    return row.share() == null
        ? ""
        : BigDecimal.valueOf(row.share())
                .movePointRight(2)
                .setScale(row.share() < 0.01 ? 2 : 1, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString()
            + (row.shareIsConditional() ? "% of the ids that meet the other conditions" : "%");
  }

  private static String example(DecisionTable.Row row) {
    return row.example() == null
        ? "none was found, so the row may be impossible"
        : Text.shorten(GSON.toJson(row.example()), 300);
  }

  private static String flags(DecisionTable.Row row) {
    return row.flags().stream().map(Object::toString).collect(Collectors.joining(", "));
  }

  private String summary() {
    long outside =
        rows.stream().filter(row -> row.flags().contains(DecisionTable.Flag.OUTSIDE)).count();
    long inside = rows.size() - outside;
    return inside
        + (inside == 1 ? " row" : " rows")
        + (compares ? (inside == 1 ? " changes" : " change") : "")
        + (outside == 0 ? "" : ", and " + outside + " from calls outside the assumptions")
        + (table.isComplete()
            ? ". The table is complete."
            : ". The table is open, so the rules may do more than it shows.");
  }

  public List<String> text() {
    List<String> lines = new ArrayList<>();
    for (DecisionTable.Row row : rows) {
      List<String> when = row.when().isEmpty() ? List.of("any call") : row.when();
      for (int i = 0; i < when.size(); i++) {
        lines.add(
            (i == 0 ? "when     " : "  and    ")
                + when.get(i)
                + (i > 0 || row.flags().isEmpty() ? "" : "   [" + flags(row) + "]"));
      }
      if (row.before() != null) {
        lines.add("before   " + outcome(row.before()));
      }
      lines.add("selects  " + outcome(row.ending()));
      if (row.share() != null) {
        lines.add("share    " + share(row));
      }
      lines.add("example  " + example(row));
      lines.add("");
    }
    lines.add(summary());
    table.open().forEach(reason -> lines.add("open     " + reason));
    table.assumptions().forEach(assumption -> lines.add("assumes  " + assumption));
    return lines;
  }

  public List<String> markdown() {
    List<String> lines = new ArrayList<>(List.of("**" + summary() + "**", ""));
    if (!rows.isEmpty()) {
      lines.add(
          "| Flags | When | " + (compares ? "Before | " : "") + "Selects | Share | Example |");
      lines.add("| --- ".repeat(compares ? 6 : 5) + "|");
      for (DecisionTable.Row row : rows) {
        lines.add(
            "| "
                + flags(row)
                + " | "
                + (row.when().isEmpty()
                    ? "any call"
                    : row.when().stream()
                        .map(TableReport::code)
                        .collect(Collectors.joining("<br>")))
                + (row.before() == null ? "" : " | " + code(outcome(row.before())))
                + " | "
                + code(outcome(row.ending()))
                + " | "
                + share(row)
                + " | "
                + code(example(row))
                + " |");
      }
      lines.add("");
    }
    table.open().forEach(reason -> lines.add("- Open: " + code(reason)));
    table.assumptions().forEach(assumption -> lines.add("- Assumes: " + code(assumption)));
    return lines;
  }

  /** A rule's text must not become markup, a link or a mention, nor end its cell. */
  public static String code(String text) {
    StringBuilder out = new StringBuilder("<code>");
    Text.printable(text)
        .codePoints()
        .forEach(
            c ->
                out.append(
                    "&<>|`*_[]\\~$@#!".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c)));
    return out.append("</code>").toString();
  }

  /**
   * A case file with each example, in JSON's syntax, which is YAML too. {@code rules} is as in a
   * case file.
   */
  public List<String> cases(ServiceUrl consumer, List<Object> rules, List<String> down) {
    Function<List<?>, String> items =
        list ->
            list.stream()
                .map(item -> "\n    " + GSON.toJson(item))
                .collect(Collectors.joining(",", "[", "\n  ]"));
    List<Object> cases = new ArrayList<>();
    for (DecisionTable.Row row : rows) {
      if (row.example() != null) {
        Map<String, Object> call = new LinkedHashMap<>(row.example());
        Map<String, @Nullable Object> one =
            Json.object(
                "name",
                row.when().isEmpty() ? "any call" : String.join(" and ", row.when()),
                "call",
                call);
        Optional.ofNullable(call.remove("unavailable"))
            .ifPresent(addresses -> one.put("unavailable", addresses));
        if (!down.isEmpty()) {
          one.put("down", down);
        }
        one.put("expect", Explanation.addresses(row.ending().selected()));
        Optional.ofNullable(row.ending().error())
            .ifPresent(error -> one.put("expectError", error.kind().toString()));
        cases.add(one);
      }
    }
    return ("{\n  \"consumer\": "
            + GSON.toJson(consumer.toString())
            + ",\n  \"providers\": "
            + items.apply(providers.stream().map(ServiceUrl::toString).toList())
            + ",\n  \"rules\": "
            + items.apply(rules)
            + ",\n  \"cases\": "
            + items.apply(cases)
            + "\n}")
        .lines()
        .map(Text::printable)
        .toList();
  }
}
