package io.routebox.cli;

import io.routebox.Routebox;
import io.routebox.cases.internal.Case;
import io.routebox.cases.internal.CaseResult;
import io.routebox.cases.internal.CaseRunner;
import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.report.Json;
import io.routebox.cli.internal.report.JunitXml;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    List<Case> cases = Case.readAll(files, sandbox.policy(), this::note);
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
