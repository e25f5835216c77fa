package io.routebox.cli;

import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cli.internal.report.Json;
import io.routebox.rule.Rule;
import java.util.List;

/** Checks rules under the policy before a command puts them in a registry. */
record Gatekeeper(
    Subcommand command, PolicyOption sandbox, Subcommand.Format format, boolean dryRun) {
  /** Reports the warnings if all rules pass, and else the refusals. */
  boolean accepts(List<Rule> rules) {
    List<Review> reviews;
    try (Routebox routebox = sandbox.routebox(command)) {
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
            .forEach(
                warning -> command.note("warning: " + placeOf(review.rule()) + ": " + warning));
      }
    } else if (format == Subcommand.Format.JSON) {
      command.printJson(
          Json.object(
              "dryRun",
              dryRun,
              "published",
              List.of(),
              "refused",
              refused.stream().map(review -> CheckCommand.json(review, List.of())).toList()));
    } else {
      refused.forEach(review -> CheckCommand.lines(review, List.of()).forEach(command::print));
      command.print("nothing was published");
    }
    return refused.isEmpty();
  }

  static String placeOf(Rule rule) {
    return rule.origin().map(Rule.Origin::toString).orElse(rule.toString());
  }
}
