package io.routebox.cli;

import static java.util.stream.Collectors.joining;

import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cli.internal.input.Inputs;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.report.Explanation;
import io.routebox.cli.internal.report.Json;
import io.routebox.cli.internal.report.Sarif;
import io.routebox.document.DocumentException;
import io.routebox.engine.Analysis;
import io.routebox.engine.CallData;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Reviews rules without running them.")
final class CheckCommand extends Subcommand {
  enum Report {
    TEXT,
    JSON,
    SARIF
  }

  @Parameters(arity = "0..*", paramLabel = "FILE", description = "Rule files, or folders of them.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "Reviews the rules in a registry too.")
  private @Nullable String registry;

  @Option(names = "--format", paramLabel = "text|json|sarif")
  private Report format = Report.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  @Override
  public Integer call() {
    if (files.isEmpty() && registry == null) {
      throw new DocumentException("check", "give rule files, folders or --registry");
    }
    List<Rule> rules = new ArrayList<>(Inputs.rules(files, this::note));
    if (registry != null) {
      try (RuleRegistry source = RuleRegistry.open(registry)) {
        source.list().forEach(stored -> rules.add(stored.rule()));
      }
    }
    List<Review> reviews;
    try (Routebox routebox = sandbox.routebox(this)) {
      reviews = routebox.review(rules);
    }
    switch (format) {
      case TEXT -> printText(reviews);
      case JSON ->
          printJson(Json.object("rules", reviews.stream().map(CheckCommand::json).toList()));
      case SARIF -> printJson(Sarif.of(reviews));
    }
    return reviews.stream().allMatch(Review::accepted) ? Main.OK : Main.FAILED;
  }

  private static boolean cacheable(Analysis analysis) {
    return analysis.callData().stream().allMatch(CallData::repeats);
  }

  static Object json(Review review) {
    Analysis analysis = review.analysis();
    Map<String, @Nullable Object> object = Json.of(review.rule());
    object.putAll(
        Json.object(
            "accepted",
            review.accepted(),
            "callData",
            analysis.callData().stream().map(CallData::toString).toList(),
            "members",
            analysis.members(),
            "cacheable",
            cacheable(analysis),
            "onlyRunCanTell",
            analysis.unknowns(),
            "warnings",
            analysis.warnings(),
            "violations",
            analysis.violations().stream().map(Json::of).toList()));
    review.rule().skipReason().ifPresent(reason -> object.put("skipped", reason));
    return object;
  }

  private void printText(List<Review> reviews) {
    reviews.forEach(review -> lines(review).forEach(this::print));
    print(
        count(reviews.size(), "rule")
            + ": "
            + count(
                reviews.stream().mapToLong(review -> review.analysis().violations().size()).sum(),
                "error")
            + ", "
            + count(
                reviews.stream().mapToLong(review -> review.analysis().warnings().size()).sum(),
                "warning"));
  }

  /** One review as text, with a blank line after it. */
  static List<String> lines(Review review) {
    Rule rule = review.rule();
    Analysis analysis = review.analysis();
    List<String> lines =
        new ArrayList<>(
            List.of(
                (review.accepted() ? "ok       " : "REFUSED  ") + Explanation.title(rule),
                "  hash       " + rule.hash(),
                "  language   " + rule.type(),
                "  for        " + rule.scope()));
    rule.skipReason().ifPresent(reason -> lines.add("  skipped    " + reason));
    if (!rule.enabled()) {
      lines.add("  enabled    no");
    }
    if ((review.accepted() && rule.skipReason().isEmpty()) || !analysis.members().isEmpty()) {
      lines.add(
          "  call data  "
              + (analysis.callData().isEmpty()
                  ? "none"
                  : analysis.callData().stream().map(CallData::toString).collect(joining(", "))));
      if (rule.isScript()) {
        lines.add(
            "  members    "
                + (analysis.members().isEmpty() ? "none" : String.join(", ", analysis.members())));
      }
      lines.add(
          "  cacheable  "
              + (cacheable(analysis)
                  ? "yes"
                  : "no, not when it reads the clock or a random number"));
    }
    analysis.unknowns().forEach(unknown -> lines.add("  only a run can tell " + unknown));
    analysis.warnings().forEach(warning -> lines.add("  warning: " + warning));
    analysis
        .violations()
        .forEach(
            violation -> Explanation.of(violation, rule).forEach(line -> lines.add("  " + line)));
    lines.add("");
    return lines;
  }
}
