package io.routebox.cli.internal.replay;

import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.RuleStatus;
import io.routebox.cases.internal.Explanation;
import io.routebox.cases.internal.Simulation;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Routes calls under new rules, and under the old ones if there are any, and keeps only sums and a
 * few examples.
 */
public final class Replay {
  private static final int MAX_EXAMPLES = 5;
  private static final int BAR = 40;

  private record Example(
      CallLines.Numbered call, List<ServiceUrl> before, Decision<ServiceUrl> after) {}

  private final List<ServiceUrl> providers;
  private final Simulation router;
  private final @Nullable Simulation against;
  private final Shares after;
  private final Shares before;
  private final List<Example> moved = new ArrayList<>();
  private final List<Example> emptied = new ArrayList<>();
  private final List<Example> failed = new ArrayList<>();
  private long changed;
  private long lost;

  public Replay(List<ServiceUrl> providers, Simulation router, @Nullable Simulation against) {
    this.providers = providers;
    this.router = router;
    this.against = against;
    after = new Shares(providers);
    before = new Shares(providers);
  }

  public void route(CallLines.Numbered call) {
    Decision<ServiceUrl> decision = router.route(call.call());
    after.add(decision);
    List<ServiceUrl> earlier = providers;
    if (against != null) {
      Decision<ServiceUrl> old = against.route(call.call());
      before.add(old);
      earlier = old.selected();
      if (!old.indexes().equals(decision.indexes())) {
        changed++;
        keep(moved, new Example(call, earlier, decision));
      }
    }
    if (decision.selected().isEmpty() && !earlier.isEmpty()) {
      lost++;
      keep(emptied, new Example(call, earlier, decision));
    }
    if (decision.hasErrors()) {
      keep(failed, new Example(call, earlier, decision));
    }
  }

  private static void keep(List<Example> examples, Example example) {
    if (examples.size() < MAX_EXAMPLES) {
      examples.add(example);
    }
  }

  public long calls() {
    return after.calls();
  }

  /** Whether no rule failed, and each call that had a provider still has one. */
  public boolean isClean() {
    return after.errors() == 0 && lost == 0;
  }

  private static Function<ServiceUrl, String> grouping(@Nullable String parameter) {
    return parameter == null
        ? ServiceUrl::address
        : url -> requireNonNullElse(url.parameter(parameter), "(none)");
  }

  public Object json(@Nullable String parameter) {
    Map<String, @Nullable Object> object = Json.object("calls", after.calls());
    object.putAll(json(after, parameter));
    if (against != null) {
      object.putAll(
          Json.object(
              "changed",
              changed,
              "against",
              json(before, parameter),
              "moved",
              moved.stream()
                  .map(
                      one ->
                          Json.object(
                              "call",
                              one.call().place(),
                              "before",
                              Explanation.addresses(one.before()),
                              "after",
                              Explanation.addresses(one.after().selected())))
                  .toList()));
    }
    object.put("rules", router.status().toMap().get("rules"));
    return object;
  }

  private static Map<String, @Nullable Object> json(Shares shares, @Nullable String parameter) {
    Map<String, @Nullable Object> object =
        Json.object(
            "empty", shares.empty(), "errors", shares.errors(), "share", shares.by(grouping(null)));
    if (parameter != null) {
      object.put("groups", shares.by(grouping(parameter)));
    }
    return object;
  }

  public List<String> lines(@Nullable String parameter) {
    Function<ServiceUrl, String> group = grouping(parameter);
    Map<String, Double> now = after.by(group);
    Map<String, Double> then = before.by(group);
    List<String> names = providers.stream().map(group).distinct().toList();
    int width = names.stream().mapToInt(name -> Math.min(45, name.length())).max().orElse(0);
    List<String> lines = new ArrayList<>();
    for (String name : names) {
      String label = String.format("%-" + Math.max(1, width) + "s  ", Text.shorten(name, 45));
      if (against != null) {
        lines.add(label + "before " + bar(then.getOrDefault(name, 0.0)));
      }
      lines.add(
          (against == null ? label : " ".repeat(label.length()) + "after  ")
              + bar(now.getOrDefault(name, 0.0)));
    }
    lines.add("");
    lines.add(
        after.calls()
            + " calls: "
            + (against == null ? "" : changed + " changed, ")
            + after.empty()
            + " without a provider, "
            + after.errors()
            + " with an error"
            + (against == null
                ? ""
                : " (before: " + before.empty() + " and " + before.errors() + ")"));
    for (RuleStatus rule : router.status().rules()) {
      if (rule.counts().getOrDefault("applied", 0L) == 0) {
        lines.add("no effect: " + Explanation.title(rule.rule()) + ": " + whyNoEffect(rule));
      }
    }
    moved.forEach(
        one ->
            lines.add(
                "moved: "
                    + describe(one.call())
                    + ": "
                    + namesOf(one.before(), group)
                    + " -> "
                    + namesOf(one.after().selected(), group)));
    emptied.forEach(
        one ->
            one.after().rules().stream()
                .filter(rule -> !rule.removed().isEmpty())
                .reduce((earlier, later) -> later)
                .ifPresent(
                    rule ->
                        lines.add(
                            "no provider: "
                                + describe(one.call())
                                + ": by "
                                + Explanation.title(rule.rule()))));
    failed.forEach(
        one ->
            one.after().rules().stream()
                .filter(rule -> rule.error().isPresent())
                .findFirst()
                .ifPresent(
                    rule ->
                        lines.add(
                            "error: "
                                + describe(one.call())
                                + ": "
                                + Explanation.title(rule.rule())
                                + ": "
                                + rule.error().orElseThrow())));
    return lines;
  }

  private static String whyNoEffect(RuleStatus rule) {
    return rule.state() == RuleStatus.State.SHADOW
        ? "it is a shadow"
        : !rule.reason().isEmpty()
            ? rule.reason()
            : rule.counts().getOrDefault("voided", 0L) > 0
                ? "it selects nobody, and force is false"
                : rule.counts().getOrDefault("error", 0L) > 0
                    ? "it fails"
                    : "it matches none of the calls";
  }

  private static String bar(double share) {
    return String.format(
            Locale.ROOT, "%6.2f%% %s", share * 100, "#".repeat((int) Math.ceil(share * BAR - 1e-9)))
        .stripTrailing();
  }

  private static String namesOf(List<ServiceUrl> selected, Function<ServiceUrl, String> group) {
    return Explanation.list(selected.stream().map(group).distinct().toList());
  }

  private static String describe(CallLines.Numbered numbered) {
    Call call = numbered.call();
    return numbered.place()
        + ", "
        + Text.shorten(
            call.method()
                + call.arguments().stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(", ", "(", ")"))
                + (call.attachments().isEmpty() ? "" : " " + call.attachments()),
            100);
  }
}
