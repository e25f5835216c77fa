package io.routebox.cli;

import io.routebox.Routebox;
import io.routebox.cli.internal.cases.Case;
import io.routebox.cli.internal.cases.CaseResult;
import io.routebox.cli.internal.cases.CaseRunner;
import io.routebox.cli.internal.cases.JunitXml;
import io.routebox.cli.internal.input.BundleFolder;
import io.routebox.cli.internal.input.Inputs;
import io.routebox.cli.internal.report.Explanation;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "test", description = "Runs case files.")
final class TestCommand extends Subcommand {
  enum Report {
    TEXT,
    JSON,
    JUNIT
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Case files in YAML or JSON, or bundles, for the case files in their folders.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--format", paramLabel = "text|json|junit")
  private Report format = Report.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  @Override
  public Integer call() {
    List<Case> cases = cases();
    List<CaseResult> results = new ArrayList<>();
    try (Routebox routebox = sandbox.routebox(this)) {
      CaseRunner runner = new CaseRunner(routebox);
      cases.forEach(tested -> results.add(runner.run(tested)));
    }
    switch (format) {
      case TEXT -> printText(results);
      case JSON ->
          printJson(Json.object("cases", results.stream().map(TestCommand::json).toList()));
      case JUNIT -> JunitXml.of(results).forEach(this::print);
    }
    return results.stream().anyMatch(CaseResult::failed) ? Main.FAILED : Main.OK;
  }

  /**
   * A case without rules gets those of the bundle around its file, or else of the bundles that are
   * given.
   */
  private List<Case> cases() {
    Set<Path> caseFiles = new LinkedHashSet<>();
    files.forEach(
        file ->
            caseFiles.addAll(Bundle.isAt(file) ? BundleFolder.caseFilesIn(file) : List.of(file)));
    if (caseFiles.isEmpty()) {
      throw new DocumentException(
          files.get(0).toString(),
          "has no case files, which are YAML or JSON with the key 'cases'");
    }
    List<Path> given = files.stream().filter(Bundle::isAt).toList();
    Map<List<Path>, List<Rule>> read = new HashMap<>();
    return caseFiles.stream()
        .flatMap(
            file ->
                Case.read(
                    file,
                    () ->
                        read.computeIfAbsent(
                            BundleFolder.around(file).map(List::of).orElse(given),
                            bundles -> Inputs.rules(bundles, this::note)))
                    .stream())
        .toList();
  }

  private static Object json(CaseResult result) {
    Map<String, @Nullable Object> object =
        Json.object(
            "name", result.of().name(), "passed", result.passed(), "file", result.of().file());
    object.putAll(Json.of(result.decision(), result.shadows()));
    if (result.failed()) {
      object.putAll(Json.object("expected", result.of().expect(), "problems", result.problems()));
    }
    return object;
  }

  private void printText(List<CaseResult> results) {
    for (CaseResult result : results) {
      if (result.failed()) {
        print("FAIL  " + result.of().name() + "  (" + result.of().file() + ")");
        result.details().forEach(line -> print("      " + line));
      } else if (result.passed() == null) {
        print(
            "ran   "
                + result.of().name()
                + ": selected "
                + Explanation.list(Explanation.addresses(result.decision().selected())));
      } else {
        print("ok    " + result.of().name());
      }
    }
    long failed = results.stream().filter(CaseResult::failed).count();
    long passed = results.stream().filter(result -> Objects.equals(result.passed(), true)).count();
    long unjudged = results.size() - passed - failed;
    print("");
    print(
        count(results.size(), "case")
            + ": "
            + passed
            + " passed, "
            + failed
            + " failed"
            + (unjudged > 0 ? ", " + unjudged + " without 'expect'" : ""));
  }
}
