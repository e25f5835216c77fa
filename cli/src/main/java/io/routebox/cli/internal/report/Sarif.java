package io.routebox.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.Review;
import io.routebox.cases.internal.Explanation;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.engine.RuleError;
import io.routebox.rule.Rule;
import java.io.File;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes reviews as SARIF 2.1.0. */
public final class Sarif {
  private static final String WARNING = "warning";
  private static final Pattern LINE = Pattern.compile("\\bline (\\d{1,9})\\b");
  private static final String SKIPPED = "skipped";
  private static final String UNKNOWN = "only-a-run-can-tell";
  private static final Map<String, String> RULES =
      new TreeMap<>(
          Map.of(
              "syntax",
              "The rule is malformed.",
              "unsupported",
              "No such kind of rule or language is installed.",
              "denied",
              "The rule asks for something outside the policy.",
              "limit",
              "The rule passes one of the policy's limits.",
              "failed",
              "The rule could not be compiled.",
              WARNING,
              "The rule may not do what its author means.",
              SKIPPED,
              "The rule is valid, and not Routebox's to run.",
              UNKNOWN,
              "The rule's text does not show all that it does."));

  private final Map<String, List<String>> files = new HashMap<>();

  private Sarif() {}

  public static Object of(List<Review> reviews) {
    Sarif sarif = new Sarif();
    List<Object> results = new ArrayList<>();
    for (Review review : reviews) {
      Rule rule = review.rule();
      rule.skipReason()
          .ifPresent(reason -> results.add(sarif.result(rule, SKIPPED, "note", reason, null)));
      review
          .analysis()
          .violations()
          .forEach(
              error ->
                  results.add(
                      sarif.result(
                          rule, error.kind().toString(), "error", error.message(), error)));
      review
          .analysis()
          .warnings()
          .forEach(warning -> results.add(sarif.result(rule, WARNING, "warning", warning, null)));
      review
          .analysis()
          .unknowns()
          .forEach(
              unknown ->
                  results.add(
                      sarif.result(rule, UNKNOWN, "note", "only a run can tell " + unknown, null)));
    }
    Object driver =
        Json.object(
            "name",
            "Routebox",
            "rules",
            RULES.entrySet().stream()
                .map(
                    rule ->
                        Json.object(
                            "id",
                            rule.getKey(),
                            "shortDescription",
                            Json.object("text", rule.getValue())))
                .toList());
    return Json.object(
        "$schema",
        "https://json.schemastore.org/sarif-2.1.0.json",
        "version",
        "2.1.0",
        "runs",
        List.of(
            Json.object(
                "tool",
                Json.object("driver", driver),
                "columnKind",
                "utf16CodeUnits",
                "results",
                results)));
  }

  private Object result(
      Rule rule, String id, String level, String message, @Nullable RuleError error) {
    // SARIF reads brackets as a link, and braces as a placeholder.
    String text =
        Text.printable(rule.title().map(title -> title + ": ").orElse("") + message)
            .replaceAll("[\\[\\]\\\\]", "\\\\$0")
            .replaceAll("[{}]", "$0$0");
    // Code scanning shows no result without a file, so a rule from a registry gets the name of one.
    Rule.Origin origin =
        rule.origin().filter(one -> Files.isRegularFile(Path.of(one.source()))).orElse(null);
    Matcher line = LINE.matcher(message);
    RuleError place =
        error == null && line.find()
            ? new RuleError(RuleError.Kind.FAILED, message, Integer.parseInt(line.group(1)), 1)
            : error;
    Map<String, @Nullable Object> location =
        Json.object(
            "physicalLocation",
            Json.object(
                "artifactLocation",
                Json.object(
                    "uri",
                    origin != null
                        ? uri(origin.source())
                        : "registry/" + rule.hash().substring(7, 19)),
                "region",
                origin != null
                    ? region(rule, origin, place)
                    : Json.object("startLine", place == null ? 1 : Math.max(1, place.line()))));
    if (origin == null) {
      location.put(
          "logicalLocations",
          List.of(
              Json.object(
                  "name",
                  rule.hash(),
                  "fullyQualifiedName",
                  Text.printable(rule.scope().toString()))));
    }
    return Json.object(
        "ruleId",
        id,
        "level",
        level,
        "message",
        Json.object("text", text),
        "locations",
        List.of(location),
        "properties",
        Json.object("hash", rule.hash()));
  }

  /** Finds an error's line of the rule in the file, where YAML may have moved and indented it. */
  private Object region(Rule rule, Rule.Origin origin, @Nullable RuleError error) {
    String excerpt = error == null ? null : Explanation.lineOf(error, rule).orElse(null);
    if (error != null && excerpt != null) {
      List<String> lines =
          files.computeIfAbsent(
              origin.source(), source -> TextFile.read(Path.of(source)).lines().toList());
      int first = origin.line() + error.line() - 1;
      for (int line = first;
          line
              <= Math.min(
                  lines.size(), rule.isYaml() || rule.bundle().isPresent() ? first + 1 : first);
          line++) {
        int indent = lines.get(line - 1).indexOf(excerpt);
        if (indent >= 0) {
          return Json.object(
              "startLine", line, "startColumn", indent + Math.max(1, error.column()));
        }
      }
    }
    return Json.object("startLine", origin.line());
  }

  /**
   * Code scanning wants a path from the root of the repository. Outside one, it is from the working
   * directory, if it is below that.
   */
  private static String uri(String file) {
    Path whole = Path.of(file).toAbsolutePath().normalize();
    Path root =
        Stream.iterate(whole.getParent(), Objects::nonNull, Path::getParent)
            .filter(folder -> Files.exists(folder.resolve(".git")))
            .findFirst()
            .orElse(Path.of("").toAbsolutePath());
    Path path = whole.startsWith(root) ? root.relativize(whole) : Path.of(file).normalize();
    return path.isAbsolute()
        ? path.toUri().toASCIIString()
        : URLEncoder.encode(path.toString().replace(File.separatorChar, '/'), UTF_8)
            .replace("+", "%20")
            .replace("%2F", "/");
  }
}
