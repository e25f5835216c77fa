package io.routebox.cli;

import io.routebox.cases.internal.Inputs;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name rules in a registry by their files or hashes. */
final class RuleChoice {
  @Parameters(
      arity = "0..*",
      paramLabel = "FILE|HASH",
      description = "A rule file, or a hash or its first eight digits.")
  private List<String> given = new ArrayList<>();

  @Option(
      names = "--hash",
      paramLabel = "HASH",
      description = "The same as a hash without the flag.")
  private List<String> hashes = new ArrayList<>();

  boolean isEmpty() {
    return given.isEmpty() && hashes.isEmpty();
  }

  /** The test for the rules that are named. All pass if none is. */
  Predicate<Rule> matcher(Subcommand command) {
    return Stream.concat(given.stream(), hashes.stream())
        .map(one -> matcher(one, command))
        .reduce(Predicate::or)
        .orElse(rule -> true);
  }

  private static Predicate<Rule> matcher(String fileOrHash, Subcommand command) {
    if (fileOrHash.matches("(?i)(sha256:)?\\p{XDigit}{8,64}")
        && !Files.exists(Path.of(fileOrHash))) {
      String prefix = "sha256:" + fileOrHash.toLowerCase(Locale.ROOT).replace("sha256:", "");
      return rule -> rule.hash().startsWith(prefix);
    }
    List<Rule> inFile = Inputs.rules(List.of(Path.of(fileOrHash)), command::note);
    return rule ->
        inFile.stream()
            .anyMatch(
                one ->
                    one.hash().equals(rule.hash())
                        && (one.scope().equals(Scope.EVERYONE)
                            || one.scope().equals(rule.scope())));
  }
}
