package io.routebox.cases.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.document.YamlNode;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.DescribedObject;
import io.routebox.internal.decide.FixedCall;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a case expects of many calls: that some providers get a share of them. A call counts evenly
 * for each provider that it gets.
 *
 * @param percent and {@code within} are in percent of the calls
 */
public record ShareCheck(
    List<String> to, double percent, double within, long firstId, long lastId) {
  /** In a call's arguments and attachments, this stands for each id in turn. */
  private static final String ID = "$id";

  private static final long MAX_IDS = 1_000_000;

  static ShareCheck read(YamlNode node, List<String> to) {
    node.withKeys(List.of("to", "percent", "within", "ids"));
    String ids = node.get("ids").map(YamlNode::text).orElse("1..10000").strip();
    Matcher ends = Pattern.compile("(?:(-?\\d{1,18})\\.\\.)?(-?\\d{1,18})").matcher(ids);
    long first = ends.matches() && ends.group(1) != null ? Long.parseLong(ends.group(1)) : 1;
    long last = ends.matches() ? Long.parseLong(ends.group(2)) : 0;
    if (last < first || last - first >= MAX_IDS) {
      throw node.require("ids")
          .error("expected a number of ids or a range such as 1..10000, with a million at most");
    }
    return new ShareCheck(
        to,
        percentOf(node.require("percent")),
        node.get("within").map(ShareCheck::percentOf).orElse(1.0),
        first,
        last);
  }

  private static double percentOf(YamlNode node) {
    String text = node.text().replace("%", "").strip();
    if (!text.matches("\\d{1,3}(\\.\\d+)?") || Double.parseDouble(text) > 100) {
      throw node.error("expected a percentage from 0 to 100");
    }
    return Double.parseDouble(text);
  }

  /**
   * The call for one id. Without {@code $id} in it, the id is its first argument. Each id has
   * random numbers of its own.
   */
  static Call callFor(FixedCall template, long id) {
    List<@Nullable Object> arguments = new ArrayList<>();
    template.arguments().forEach(value -> arguments.add(fill(value, id)));
    Map<String, Object> attachments = new LinkedHashMap<>();
    template
        .attachments()
        .forEach(
            (name, value) ->
                attachments.put(
                    name,
                    value instanceof String text
                        ? text.replace(ID, Long.toString(id))
                        : requireNonNull(value)));
    if (arguments.equals(template.arguments()) && attachments.equals(template.attachments())) {
      arguments.add(0, fill(ID, id));
    }
    // The names of headers ignore case.
    Map<String, Object> named =
        template.attachments() instanceof HashMap
            ? attachments
            : new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    named.putAll(attachments);
    return FixedCall.of(
        Call.of(template.method(), arguments, named),
        template.at(),
        requireNonNullElse(template.seed(), 0L) * 1_000_003 + id);
  }

  private static @Nullable Object fill(@Nullable Object value, long id) {
    if (value instanceof String text) {
      return !text.equals(ID)
          ? text.replace(ID, Long.toString(id))
          : id == (int) id ? (Object) (int) id : (Object) id;
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> fill(item, id)).toList();
    }
    if (value instanceof DescribedObject object) {
      return new DescribedObject(object.className(), fillMap(object.fields(), id));
    }
    return value instanceof Map<?, ?> map ? fillMap(map, id) : value;
  }

  private static Map<String, @Nullable Object> fillMap(Map<?, ?> map, long id) {
    Map<String, @Nullable Object> filled = new LinkedHashMap<>();
    map.forEach((name, item) -> filled.put(String.valueOf(name), fill(item, id)));
    return filled;
  }

  /** The part of one call that goes to the providers in question. */
  double partOf(List<ServiceUrl> selected) {
    return selected.isEmpty()
        ? 0
        : (double) selected.stream().filter(url -> to.contains(url.address())).count()
            / selected.size();
  }

  /** What is wrong with the sum of those parts. */
  List<String> problemsOf(double sum) {
    long ids = lastId - firstId + 1;
    double found = 100 * sum / (double) ids;
    return Math.abs(found - percent) <= within + 1e-9
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "expected %s%% \u00b1 %s of %d ids to go to %s, but %.2f%% do",
                plain(percent),
                plain(within),
                ids,
                Explanation.list(to),
                found));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
