package io.routebox.cli;

import static java.util.Objects.requireNonNull;

import com.alibaba.fastjson2.JSON;
import io.routebox.cases.internal.Explanation;
import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.report.TableReport;
import io.routebox.cli.internal.table.DecisionTable;
import io.routebox.cli.internal.table.Ending;
import io.routebox.cli.internal.table.Scene;
import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Lists all that rules can do as a decision table, without traffic.",
    sortOptions = false)
final class ExplainCommand extends Subcommand {
  enum Report {
    TEXT,
    JSON,
    MARKDOWN
  }

  /** What breaks each requirement but {@code complete}. */
  private static final Map<String, Predicate<Ending>> BREACHES =
      new TreeMap<>(
          Map.of(
              "never-empty", ending -> ending.selected().isEmpty(),
              "never-fails", ending -> ending.error() != null,
              "never-voided", ending -> !ending.voided().isEmpty()));

  @Option(
      names = "--rules",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule URLs or conditions, Dubbo's YAML rules, scripts, or a bundle's folder.")
  private List<Path> rules = new ArrayList<>();

  @Option(
      names = "--against",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Earlier rules. Only the rows that change are shown.")
  private List<Path> against = new ArrayList<>();

  @Mixin private ConsumerOption consumer = new ConsumerOption();

  @Option(
      names = "--http",
      description = "The calls are HTTP requests, as under Spring Cloud LoadBalancer.")
  private boolean http;

  @Option(
      names = "--any-availability",
      description = "Tries each provider as available and as not. The rows double with each.")
  private boolean anyAvailability;

  @Option(
      names = "--require",
      split = ",",
      paramLabel = "WHAT",
      description =
          "Exits with 1 unless the table shows these: complete, never-empty, never-fails, never-voided.")
  private List<String> required = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "FILE",
      description = "Writes the examples as a case file.")
  private @Nullable Path cases;

  @Option(
      names = "--max-paths",
      paramLabel = "N",
      description = "How many paths are followed: 3000 unless set.")
  private int maxPaths = 3000;

  @Option(names = "--format", paramLabel = "text|json|markdown")
  private Report format = Report.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  @Override
  public Integer call() {
    List<String> known = Stream.concat(Stream.of("complete"), BREACHES.keySet().stream()).toList();
    for (String what : required) {
      if (!known.contains(what)) {
        throw new DocumentException(
            "--require", "expected " + String.join(", ", known) + Text.didYouMean(what, known));
      }
    }
    if (maxPaths < 1) {
      throw new DocumentException("--max-paths", "expected 1 or more");
    }
    List<ServiceUrl> providers = consumer.providers();
    List<Rule> read = Inputs.rules(rules, this::note);
    read.stream()
        .filter(Rule::shadow)
        .forEach(rule -> note("left out the shadow " + Explanation.title(rule)));
    DecisionTable table;
    boolean refused;
    try (Scene scene =
        new Scene(
            sandbox.policyInThisJvm("explain"),
            consumer.url(),
            providers,
            consumer.unavailable(),
            consumer.down(providers),
            anyAvailability,
            Instant.now().truncatedTo(ChronoUnit.HOURS))) {
      if (http) {
        scene.useHttp();
      }
      scene.add(read);
      refused = scene.refusesAny();
      if (!against.isEmpty()) {
        scene.add(Inputs.rules(against, this::note));
      }
      table = DecisionTable.of(scene, maxPaths);
    }
    TableReport report = new TableReport(table, providers, !against.isEmpty());
    List<String> broken =
        required.stream().distinct().flatMap(what -> breachOf(what, table).stream()).toList();
    if (cases != null) {
      write(cases, report.cases(consumer.url(), rulesFrom(cases), consumer.down(providers)));
    }
    switch (format) {
      case TEXT ->
          Stream.concat(report.text().stream(), broken.stream().map(line -> "BROKEN   " + line))
              .forEach(this::print);
      case MARKDOWN ->
          Stream.concat(
                  report.markdown().stream(),
                  broken.stream().map(line -> "- **Broken:** " + TableReport.code(line)))
              .forEach(this::print);
      case JSON -> {
        Map<String, @Nullable Object> json = report.json();
        json.put("broken", broken);
        printJson(json);
      }
    }
    return broken.isEmpty() && !refused ? Main.OK : Main.FAILED;
  }

  /** A requirement is of all rows, also those that do not change, and those without an example. */
  private static Optional<String> breachOf(String what, DecisionTable table) {
    Predicate<Ending> breach = BREACHES.getOrDefault(what, ending -> false);
    return table.rows().stream()
        .filter(row -> breach.test(row.ending()))
        .findFirst()
        .map(
            row ->
                what
                    + ": not when "
                    + (row.when().isEmpty()
                        ? "any call is made"
                        : String.join(" and ", row.when())))
        .or(
            () ->
                table.isComplete()
                    ? Optional.empty()
                    : Optional.of(what + ": it cannot be shown, since the table is open"));
  }

  /** The rules as a case file names them, by paths from its own folder. */
  private List<Object> rulesFrom(Path file) {
    Path folder = requireNonNull(file.toAbsolutePath().normalize().getParent());
    return Inputs.ruleFiles(rules, note -> {}).stream()
        .<Object>map(
            path ->
                Map.of(
                    "file",
                    folder
                        .relativize(path.toAbsolutePath().normalize())
                        .toString()
                        .replaceFirst("^$", ".")))
        .toList();
  }

  private static void write(Path file, List<String> lines) {
    try {
      // A slip of the hand must not replace a rule.
      if (Files.exists(file)
          && Files.size(file) > 0
          && !Pattern.compile("(?m)^\\W*cases\\W*:")
              .matcher(TextFile.read(file, InputLimit.CASES))
              .find()) {
        throw new DocumentException(file.toString(), "is there already, and is no case file");
      }
      Files.write(file, lines);
    } catch (IOException e) {
      throw new DocumentException(file.toString(), "cannot be written: " + e);
    }
  }
}
