package io.routebox.cli;

import static java.util.stream.Collectors.joining;

import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cases.internal.Explanation;
import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.report.Json;
import io.routebox.cli.internal.report.Sarif;
import io.routebox.document.DocumentException;
import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.CallData;
import io.routebox.internal.load.HiddenReads;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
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

  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description = "Rule files, folders of them, or bundles.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "Reviews the rules in a registry too.")
  private @Nullable String registry;

  @Option(names = "--format", paramLabel = "text|json|sarif")
  private Report format = Report.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  private final Map<Rule, List<CacheKey>> keys = new HashMap<>();

  @Override
  public Integer call() {
    if (files.isEmpty() && registry == null) {
      throw new DocumentException("check", "give rule files, folders or --registry");
    }
    List<Rule> rules = new ArrayList<>(Inputs.rules(files, this::note));
    boolean sawAll = true;
    if (registry != null) {
      try (Registry connection = Registry.open(registry, this::note)) {
        RuleRegistry source = new RuleRegistry(connection);
        source.list().forEach(stored -> rules.add(stored.rule()));
        sawAll = addBundles(new BundleRegistry(connection), rules) && source.sawAll();
      }
    }
    List<Review> reviews;
    try (Routebox routebox = sandbox.routebox(this)) {
      reviews = routebox.review(rules);
      rules.forEach(rule -> keys.put(rule, routebox.cacheKeys(rule)));
    }
    switch (format) {
      case TEXT -> printText(reviews);
      case JSON ->
          printJson(
              Json.object(
                  "rules", reviews.stream().map(review -> json(review, keysOf(review))).toList()));
      case SARIF -> printJson(Sarif.of(reviews));
    }
    return !sawAll
        ? Main.BAD_INPUT
        : reviews.stream().allMatch(Review::accepted) ? Main.OK : Main.FAILED;
  }

  /** Returns whether all could be read. */
  private boolean addBundles(BundleRegistry bundles, List<Rule> rules) {
    try {
      for (String name : bundles.names()) {
        Pointer pointer = bundles.read(name).pointer();
        pointer.rulesOf(bundles.revision(name, pointer.revision())).stream()
            .filter(rule -> rule.bundle().isPresent())
            .forEach(rules::add);
      }
      return true;
    } catch (DocumentException e) {
      note("warning: not all bundles are reviewed: " + e.getMessage());
      return false;
    }
  }

  private List<CacheKey> keysOf(Review review) {
    return keys.getOrDefault(review.rule(), List.of());
  }

  private static boolean cacheable(Analysis analysis, List<CacheKey> keys) {
    return keys.stream().noneMatch(key -> key.kind() == CacheKey.Kind.FLEETING)
        && (analysis.callData().stream().allMatch(CallData::repeats)
            || keys.stream().anyMatch(key -> key.kind() == CacheKey.Kind.DERIVED));
  }

  private static boolean mayReadAnything(Analysis analysis) {
    return analysis.unknowns().stream()
        .anyMatch(unknown -> unknown.startsWith(HiddenReads.UNKNOWN));
  }

  /**
   * Dubbo finds an application's YAML script by the providers, and its YAML condition by the
   * consumer.
   */
  private static String scopeOf(Rule rule) {
    return rule.scope()
        + (!rule.isYaml() || !(rule.scope() instanceof Scope.Application)
            ? ""
            : rule.isScript()
                ? ", as the providers of a call; it does not route that application's own calls"
                : ", as the consumer");
  }

  static Object json(Review review, List<CacheKey> keys) {
    Analysis analysis = review.analysis();
    Map<String, @Nullable Object> object = Json.of(review.rule());
    object.putAll(
        Json.object(
            "accepted",
            review.accepted(),
            "force",
            review.rule().force(),
            "priority",
            review.rule().priority(),
            "scope",
            scopeOf(review.rule()),
            "mayReadAnything",
            mayReadAnything(analysis),
            "callData",
            analysis.callData().stream().map(CallData::toString).toList(),
            "members",
            analysis.members(),
            "cacheable",
            cacheable(analysis, keys),
            "keys",
            keys.stream()
                .map(
                    key ->
                        Json.object(
                            "kind",
                            key.kind().name().toLowerCase(Locale.ROOT),
                            "text",
                            key.text(),
                            "line",
                            key.line(),
                            "column",
                            key.column(),
                            "advice",
                            key.advice()))
                .toList(),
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
    reviews.forEach(review -> lines(review, keysOf(review)).forEach(this::print));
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

  private static List<String> linesOfKeys(Review review, List<CacheKey> keys) {
    List<String> all = new ArrayList<>();
    review.analysis().callData().stream()
        .filter(data -> !mayReadAnything(review.analysis()))
        .filter(
            data ->
                keys.isEmpty()
                    ? data.repeats()
                    : data == CallData.METHOD || data == CallData.AVAILABILITY)
        .forEach(data -> all.add(data.toString()));
    for (CacheKey key : keys) {
      all.add(
          "line "
              + key.line()
              + ": "
              + key.text()
              + switch (key.kind()) {
                case DERIVED -> "";
                case WHOLE -> " as it is, so each new value runs the script";
                case FLEETING -> " as it is, so every call that comes here runs the script";
              }
              + (key.advice().isEmpty() ? "" : "; " + key.advice()));
    }
    return all.stream().distinct().map(key -> "  keyed on   " + key).toList();
  }

  /** One review as text, with a blank line after it. */
  static List<String> lines(Review review, List<CacheKey> keys) {
    Rule rule = review.rule();
    Analysis analysis = review.analysis();
    List<String> lines =
        new ArrayList<>(
            List.of(
                (review.accepted() ? "ok       " : "REFUSED  ") + Explanation.title(rule),
                "  hash       " + rule.hash(),
                "  language   " + rule.type(),
                "  for        " + scopeOf(rule),
                "  force      " + rule.force(),
                "  priority   " + rule.priority()));
    rule.skipReason().ifPresent(reason -> lines.add("  skipped    " + reason));
    rule.until().ifPresent(until -> lines.add("  until      " + until));
    if (rule.shadow()) {
      lines.add("  shadow     yes");
    }
    if (!rule.enabled()) {
      lines.add("  enabled    no");
    }
    if ((review.accepted() && rule.skipReason().isEmpty()) || !analysis.members().isEmpty()) {
      lines.add(
          "  call data  "
              + (mayReadAnything(analysis)
                  ? "may read anything"
                  : analysis.callData().isEmpty()
                      ? "none"
                      : analysis.callData().stream()
                          .map(CallData::toString)
                          .collect(joining(", "))));
      if (rule.isScript()) {
        lines.add(
            "  members    "
                + (analysis.members().isEmpty() ? "none" : String.join(", ", analysis.members())));
      }
      lines.add(
          "  cacheable  "
              + (cacheable(analysis, keys)
                  ? "yes"
                  : mayReadAnything(analysis)
                      ? "only if it reads neither the clock nor a random number"
                      : "no, not when it reads the clock or a random number"));
      lines.addAll(linesOfKeys(review, keys));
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
