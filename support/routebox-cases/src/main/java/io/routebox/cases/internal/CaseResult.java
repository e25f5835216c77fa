package io.routebox.cases.internal;

import io.routebox.Decision;
import io.routebox.Outcome;
import io.routebox.RuleOutcome;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a case came out.
 *
 * @param problems lines that say why it failed; none if it did not
 */
public record CaseResult(
    Case of,
    Decision<ServiceUrl> decision,
    Map<Rule, Decision<ServiceUrl>> shadows,
    List<String> problems,
    Duration time) {
  static CaseResult judge(
      Case tested,
      Decision<ServiceUrl> decision,
      Map<Rule, Decision<ServiceUrl>> shadows,
      List<String> ofShare,
      Duration time) {
    List<String> problems = new ArrayList<>(ofShare);
    List<String> selected = Explanation.addresses(decision.selected());
    List<String> expect = tested.expect();
    if (expect != null && !expect.equals(selected)) {
      problems.add("expected " + Explanation.list(expect));
      problems.add("selected " + Explanation.list(selected));
      problems.addAll(differences(tested, expect, selected, decision.rules()));
    }
    List<RuleError> errors =
        decision.rules().stream().flatMap(rule -> rule.error().stream()).toList();
    if (tested.expectError() == null) {
      errors.forEach(error -> problems.add("unexpected error: " + error));
    } else if (Stream.concat(
            errors.stream(),
            shadows.entrySet().stream()
                .flatMap(
                    shadow -> Explanation.errorOf(shadow.getKey(), shadow.getValue()).stream()))
        .noneMatch(error -> error.kind() == tested.expectError())) {
      problems.add(
          "expected a rule to end in '"
              + tested.expectError()
              + "', but "
              + (errors.isEmpty() ? "none had an error" : "got " + errors.get(0)));
    }
    return new CaseResult(tested, decision, shadows, problems, time);
  }

  /** Names the rule that made each difference. */
  private static List<String> differences(
      Case tested,
      List<String> expect,
      List<String> selected,
      List<RuleOutcome<ServiceUrl>> rules) {
    List<String> lines = new ArrayList<>();
    Set<String> wanted = Set.copyOf(expect);
    for (RuleOutcome<ServiceUrl> rule : rules) {
      List<String> lost =
          Explanation.addresses(rule.removed()).stream().filter(wanted::contains).toList();
      if (!lost.isEmpty()) {
        lines.add(Explanation.list(lost) + " was removed by " + Explanation.title(rule.rule()));
      }
    }
    tested.down().stream()
        .filter(wanted::contains)
        .sorted()
        .forEach(address -> lines.add(address + " is down"));
    List<String> extra = selected.stream().filter(address -> !wanted.contains(address)).toList();
    if (!extra.isEmpty()) {
      lines.add("no rule removed " + Explanation.list(extra));
      rules.stream()
          .filter(rule -> rule.outcome() != Outcome.APPLIED)
          .forEach(
              rule ->
                  lines.add(Explanation.title(rule.rule()) + " had no effect: " + rule.reason()));
    }
    Set<String> known = Set.copyOf(Explanation.addresses(tested.setup().providers()));
    List<String> unknown = expect.stream().filter(address -> !known.contains(address)).toList();
    if (!unknown.isEmpty()) {
      lines.add(Explanation.list(unknown) + " is not among the providers");
    }
    return lines.isEmpty()
        ? List.of("the order differs; a result keeps the providers' order")
        : lines;
  }

  public boolean failed() {
    return !problems.isEmpty();
  }

  /** Null for a case that expects no selection, which is run and reported but not judged. */
  public @Nullable Boolean passed() {
    return (of.expect() == null && of.expectShare() == null) ? null : (Boolean) problems.isEmpty();
  }

  /** The problems, then what each rule did. */
  public List<String> details() {
    return Stream.concat(problems.stream(), Explanation.of(decision.rules(), shadows).stream())
        .toList();
  }
}
