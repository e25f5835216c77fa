package io.routebox.cli;

import io.routebox.cli.internal.input.Inputs;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "rules",
    description = "Manages the rules in a registry.",
    subcommands = {
      PublishCommand.class,
      RulesCommand.ListRules.class,
      RulesCommand.Remove.class,
      PromoteCommand.class,
      HistoryCommand.class,
      RollbackCommand.class
    })
final class RulesCommand {
  private RulesCommand() {}

  /** The test for the rules that any of some files and hashes name. All pass if there are none. */
  static Predicate<Rule> matcher(List<String> filesAndHashes, Subcommand command) {
    return filesAndHashes.stream()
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

  /** The flags that all the commands have. */
  static final class Target {
    @Option(
        names = "--registry",
        required = true,
        paramLabel = "URL",
        description =
            "Such as zookeeper://127.0.0.1:2181 or nacos://127.0.0.1:8848, with the parameters that consumers give it.")
    String registry = "";

    @Option(
        names = "--service",
        paramLabel = "[GROUP/]NAME[:VERSION]",
        description = "The service of rule URLs.")
    @Nullable String service;

    @Option(
        names = "--application",
        paramLabel = "NAME",
        description = "The provider application of a YAML script rule.")
    @Nullable String application;

    @Option(names = "--format", paramLabel = "text|json")
    Subcommand.Format format = Subcommand.Format.TEXT;

    private Stream<String> targets() {
      return Stream.of(
              service == null ? null : Scope.Service.parse(service),
              application == null ? null : new Scope.Application(application, true))
          .filter(Objects::nonNull)
          .map(StoredRule::targetOf);
    }

    /** The one service or application that is named, if any. */
    Optional<String> named() {
      if (service != null && application != null) {
        throw new DocumentException("--service", "cannot be given with --application here");
      }
      return targets().findAny();
    }

    boolean selects(StoredRule stored) {
      return (service == null && application == null)
          || targets().anyMatch(stored.target()::equals);
    }
  }

  @Command(name = "list", description = "Shows the rules in a registry, decoded.")
  static final class ListRules extends Subcommand {
    @Mixin private Target target = new Target();

    @Override
    public Integer call() {
      List<StoredRule> rules;
      try (RuleRegistry registry = RuleRegistry.open(target.registry)) {
        rules = registry.list().stream().filter(target::selects).toList();
      }
      if (target.format == Format.JSON) {
        printJson(Json.object("rules", rules.stream().map(StoredRule::json).toList()));
        return Main.OK;
      }
      for (StoredRule stored : rules) {
        Rule rule = stored.rule();
        print(stored.summary());
        print(
            "  enabled="
                + rule.enabled()
                + " force="
                + rule.force()
                + " runtime="
                + rule.runtime()
                + " priority="
                + rule.priority()
                + rule.key().map(name -> " name=" + name).orElse(""));
        rule.skipReason().ifPresent(reason -> print("  skipped: " + reason));
        rule.defect().ifPresent(defect -> print("  " + defect));
        rule.text().lines().forEach(line -> print("  | " + line));
        print("");
      }
      print(count(rules.size(), "rule"));
      return Main.OK;
    }
  }

  @Command(name = "remove", description = "Removes the rules that match all that is given.")
  static final class Remove extends Subcommand {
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

    @Option(names = "--shadow", description = "Removes only shadows.")
    private boolean shadow;

    @Option(names = "--dry-run", description = "Shows what would go, and changes nothing.")
    private boolean dryRun;

    @Mixin private Target target = new Target();

    @Override
    public Integer call() {
      if (given.isEmpty()
          && hashes.isEmpty()
          && target.service == null
          && target.application == null) {
        throw new DocumentException(
            "rules remove", "say which rules: give files, hashes, --service or --application");
      }
      Predicate<Rule> wanted =
          matcher(Stream.concat(given.stream(), hashes.stream()).toList(), this);
      try (RuleRegistry registry = RuleRegistry.open(target.registry)) {
        List<StoredRule> doomed =
            registry.list().stream()
                .filter(
                    stored ->
                        target.selects(stored)
                            && wanted.test(stored.rule())
                            && (!shadow || stored.rule().shadow()))
                .toList();
        if (!dryRun) {
          registry.change("remove", null, List.of(), doomed, this::note);
        }
        for (StoredRule stored : doomed) {
          if (target.format == Format.TEXT) {
            print((dryRun ? "would remove " : "removed ") + stored.summary());
          }
        }
        if (target.format == Format.JSON) {
          printJson(
              Json.object(
                  "dryRun", dryRun, "removed", doomed.stream().map(StoredRule::json).toList()));
        }
        if (doomed.isEmpty()) {
          note("routebox: no rule in the registry matches; 'routebox rules list' shows them");
        }
        return doomed.isEmpty() ? Main.FAILED : Main.OK;
      }
    }
  }
}
