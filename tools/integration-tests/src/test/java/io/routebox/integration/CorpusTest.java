package io.routebox.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.AuditEvent;
import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cases.internal.Case;
import io.routebox.cases.internal.CaseResult;
import io.routebox.cases.internal.CaseRunner;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The case files of everyday rules, of corners of the languages, and of attacks on the limits. */
@Tag("long")
final class CorpusTest {
  /**
   * Its expectation is that of an argument without a text of its own. A case's argument is a Java
   * map, whose text on Nashorn does hold {@code region=b}.
   */
  private static final String NOT_ON_A_MAP = "js-nashorn-arg-toString-contains";

  private static final List<AuditEvent> EVENTS = new CopyOnWriteArrayList<>();
  private static final Routebox ROUTEBOX = Routebox.builder().onAudit(EVENTS::add).build();

  @AfterAll
  static void close() {
    ROUTEBOX.close();
  }

  private static List<CaseResult> run(Routebox routebox, String... files) {
    CaseRunner runner = new CaseRunner(routebox);
    List<CaseResult> results =
        Stream.of(files)
            .flatMap(
                file ->
                    Case.read(
                        Path.of("src/test/resources/cases", file + ".yaml"),
                        Policy.defaults(),
                        List::of)
                        .stream())
            .map(runner::run)
            .toList();
    assertThat(results).hasSizeGreaterThan(15);
    return results;
  }

  private static boolean endsIn(CaseResult result, RuleError.Kind kind) {
    return result.decision().rules().stream()
        .flatMap(rule -> rule.error().stream())
        .anyMatch(error -> error.kind() == kind);
  }

  private static Stream<String> problems(Stream<CaseResult> results) {
    return results.map(result -> result.of().name() + " " + result.details());
  }

  @Test
  void everydayRulesSelectWhatTheyDoOnThePlainRuntime() {
    assertThat(
            problems(
                run(ROUTEBOX, "everyday-javascript", "everyday-groovy-ruby").stream()
                    .filter(result -> result.failed() != result.of().name().equals(NOT_ON_A_MAP))))
        .isEmpty();
  }

  @Test
  void cornersAgreeOrAreRefusedAtLoad() {
    assertThat(
            problems(
                run(ROUTEBOX, "corners").stream()
                    .filter(
                        result ->
                            result.failed()
                                && ROUTEBOX.review(result.of().setup().rules()).stream()
                                    .allMatch(Review::accepted))))
        .isEmpty();
  }

  @Test
  void runsSeeOnlyTheirReadsOrAreDenied() {
    assertThat(
            problems(
                run(ROUTEBOX, "guards").stream()
                    .filter(result -> result.failed() && !endsIn(result, RuleError.Kind.DENIED))))
        .isEmpty();
  }

  @Test
  void runawaysEndWithinTheirLimits() {
    assertThat(
            problems(
                run(ROUTEBOX, "runaways").stream()
                    .filter(
                        result ->
                            result.failed()
                                && !endsIn(result, RuleError.Kind.LIMIT)
                                && !endsIn(result, RuleError.Kind.DENIED))))
        .isEmpty();
    assertThat(EVENTS).noneMatch(event -> event.type() == AuditEvent.Type.STOPPED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "strict"})
  void whatPassesItsReviewWithoutACaveatIsNeverDenied(String policy) {
    try (Routebox routebox = Routebox.builder().policy(Policy.load(policy)).build()) {
      List<CaseResult> passed =
          run(
                  routebox,
                  "everyday-javascript",
                  "everyday-groovy-ruby",
                  "corners",
                  "javascript",
                  "groovy-ruby")
              .stream()
              .filter(
                  result ->
                      routebox.review(result.of().setup().rules()).stream()
                          .allMatch(
                              review ->
                                  review.accepted() && review.analysis().unknowns().isEmpty()))
              .toList();
      assertThat(passed).hasSizeGreaterThan(60);
      assertThat(problems(passed.stream().filter(result -> endsIn(result, RuleError.Kind.DENIED))))
          .isEmpty();
    }
  }
}
