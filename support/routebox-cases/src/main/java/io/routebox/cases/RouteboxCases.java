package io.routebox.cases;

import io.routebox.Routebox;
import io.routebox.cases.internal.Case;
import io.routebox.cases.internal.CaseResult;
import io.routebox.cases.internal.CaseRunner;
import io.routebox.document.Text;
import io.routebox.policy.Policy;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/**
 * Runs case files as JUnit 5 tests, as {@code routebox test} does. The engines of the rules'
 * languages have to be on the class path.
 *
 * <p>Return the stream from a method with the annotation {@code TestFactory}:
 *
 * <pre>{@code
 * return RouteboxCases.in(Policy.load("policy.yaml"), Path.of("rules"));
 * }</pre>
 */
public final class RouteboxCases {
  private RouteboxCases() {}

  /** As {@link #in(Policy, Path...)}, under the default policy. */
  public static Stream<DynamicTest> in(Path... files) {
    return in(Policy.defaults(), files);
  }

  /**
   * One test for each case. A case that expects nothing is aborted. The engines stop when JUnit
   * closes the stream.
   *
   * @param files case files, or the folders of bundles
   * @throws io.routebox.document.DocumentException with the place and the cause, if a file cannot
   *     be used
   */
  public static Stream<DynamicTest> in(Policy policy, Path... files) {
    if (files.length == 0) {
      throw new IllegalArgumentException("no case file or bundle was given");
    }
    List<Case> cases = Case.readAll(List.of(files), policy, note -> {});
    Routebox routebox = Routebox.builder().policy(policy).build();
    CaseRunner runner = new CaseRunner(routebox);
    return cases.stream()
        .map(
            one ->
                DynamicTest.dynamicTest(
                    Text.printable(one.name().isBlank() ? one.file() : one.name()),
                    Path.of(one.file()).toUri(),
                    () -> run(runner, one)))
        .onClose(routebox::close);
  }

  private static void run(CaseRunner runner, Case tested) {
    CaseResult result;
    // JUnit may run the tests in parallel.
    synchronized (runner) {
      result = runner.run(tested);
    }
    if (result.failed()) {
      Assertions.fail(
          result.details().stream().map(Text::printable).collect(Collectors.joining("\n")));
    }
    Assumptions.assumeTrue(
        result.passed() != null || tested.expectError() != null, "the case expects nothing");
  }
}
