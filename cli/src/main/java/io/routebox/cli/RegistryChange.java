package io.routebox.cli;

import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cli.internal.report.Json;
import io.routebox.rule.Rule;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What the commands that put rules in a registry share: their options, and the check under the
 * policy.
 */
abstract class RegistryChange extends Subcommand {
  @Option(
      names = "--dry-run",
      description = "Checks the rules and shows what would change, and changes nothing.")
  boolean dryRun;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  abstract Format format();

  /** Reports the warnings if all rules pass, and else the refusals. */
  final boolean accepts(List<Rule> rules) {
    List<Review> reviews;
    try (Routebox routebox = sandbox.routebox(this)) {
      reviews = routebox.review(rules);
    }
    List<Review> refused = reviews.stream().filter(review -> !review.accepted()).toList();
    if (refused.isEmpty()) {
      for (Review review : reviews) {
        review.analysis().warnings().stream()
            // Publishing sets these.
            .filter(
                warning ->
                    !warning.matches("without (category=routers|dynamic=false|enabled=false).*"))
            .forEach(warning -> note("warning: " + placeOf(review.rule()) + ": " + warning));
      }
    } else if (format() == Format.JSON) {
      printJson(
          Json.object(
              "dryRun",
              dryRun,
              "published",
              List.of(),
              "refused",
              refused.stream().map(review -> CheckCommand.json(review, List.of())).toList()));
    } else {
      refused.forEach(review -> CheckCommand.lines(review, List.of()).forEach(this::print));
      print("nothing was published");
    }
    return refused.isEmpty();
  }

  static String placeOf(Rule rule) {
    return rule.title().or(() -> rule.origin().map(Rule.Origin::toString)).orElse(rule.toString());
  }
}
