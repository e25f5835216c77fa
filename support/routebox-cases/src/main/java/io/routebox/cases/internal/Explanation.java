package io.routebox.cases.internal;

import static java.util.stream.Collectors.joining;

import io.routebox.Decision;
import io.routebox.Outcome;
import io.routebox.RuleOutcome;
import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Says in lines of text what rules did. */
public final class Explanation {
  private static final int MAX_LISTED = 20;
  private static final int EXCERPT_WIDTH = 100;

  private Explanation() {}

  public static List<String> addresses(List<ServiceUrl> providers) {
    return providers.stream().map(ServiceUrl::address).toList();
  }

  public static String list(List<String> items) {
    return items.isEmpty()
        ? "nobody"
        : items.stream().limit(MAX_LISTED).collect(joining(", "))
            + (items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "");
  }

  /**
   * A rule in one line: a condition by its text, a script by its language, and where it is from.
   */
  public static String title(Rule rule) {
    String what =
        rule.isScript()
                || rule.defect().isPresent()
                || (rule.isYaml() && rule.skipReason().isPresent())
            ? rule.type() + " " + rule.hash().substring(0, 19)
            : Text.shorten(rule.text(), EXCERPT_WIDTH);
    return rule.title().map(title -> title + ": ").orElse("")
        + what
        + rule.origin().map(origin -> "  (" + origin + ")").orElse("");
  }

  public static Optional<RuleError> errorOf(Rule rule, Decision<ServiceUrl> decision) {
    return decision.rules().stream()
        .filter(outcome -> outcome.rule().equals(rule))
        .flatMap(outcome -> outcome.error().stream())
        .findFirst();
  }

  /** {@code shadows} has the decision that each shadow would have led to. */
  public static List<String> of(
      List<RuleOutcome<ServiceUrl>> outcomes, Map<Rule, Decision<ServiceUrl>> shadows) {
    List<String> lines = new ArrayList<>();
    for (RuleOutcome<ServiceUrl> outcome : outcomes) {
      lines.add(String.format("%-8s %s", outcome.outcome(), title(outcome.rule())));
      List<String> details = new ArrayList<>();
      outcome.error().ifPresent(error -> details.addAll(of(error, outcome.rule())));
      details.add(
          !outcome.removed().isEmpty()
              ? "removed " + list(addresses(outcome.removed())) + ": " + outcome.reason()
              : outcome.outcome() == Outcome.APPLIED ? "removed nobody" : outcome.reason());
      Decision<ServiceUrl> shadow = shadows.get(outcome.rule());
      if (shadow != null) {
        errorOf(outcome.rule(), shadow)
            .ifPresent(error -> details.addAll(of(error, outcome.rule())));
        details.add("with it, the call would get " + list(addresses(shadow.selected())));
      }
      outcome.warnings().forEach(warning -> details.add("warning: " + warning));
      details.forEach(detail -> lines.add(" ".repeat(9) + detail));
    }
    return lines;
  }

  /** An error, then its line of the rule with a caret under the place. */
  public static List<String> of(RuleError error, Rule rule) {
    Optional<String> found = lineOf(error, rule);
    if (found.isEmpty()) {
      return List.of(error.toString());
    }
    String line = found.get().replace('\t', ' ');
    int at = Math.min(line.length(), Math.max(0, error.column() - 1));
    int from = Math.max(0, at - EXCERPT_WIDTH / 2);
    String gutter = "  " + error.line() + " | " + (from > 0 ? "..." : "");
    int indent =
        gutter.length()
            + Text.printable(line.substring(from, at))
                .codePoints()
                .map(c -> isWide(c) ? 2 : 1)
                .sum();
    return List.of(
        error.toString(),
        gutter + Text.shorten(line.substring(from), EXCERPT_WIDTH),
        " ".repeat(indent) + "^");
  }

  public static Optional<String> lineOf(RuleError error, Rule rule) {
    return error.line() < 1
        ? Optional.empty()
        : Stream.of(rule.text().split("\r?\n", -1)).skip(error.line() - 1L).findFirst();
  }

  private static boolean isWide(int c) {
    return (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60);
  }
}
