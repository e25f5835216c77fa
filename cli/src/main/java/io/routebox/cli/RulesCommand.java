package io.routebox.cli;

import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

  /** The flags that all the commands have. */
  static final class Target extends RegistryOption {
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
      try (Registry registry = target.open(this)) {
        rules = new RuleRegistry(registry).list().stream().filter(target::selects).toList();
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
    @Mixin private RuleChoice chosen = new RuleChoice();

    @Option(names = "--shadow", description = "Removes only shadows.")
    private boolean shadow;

    @Option(names = "--dry-run", description = "Shows what would go, and changes nothing.")
    private boolean dryRun;

    @Mixin private Target target = new Target();

    @Override
    public Integer call() {
      if (chosen.isEmpty() && target.service == null && target.application == null) {
        throw new DocumentException(
            "rules remove", "say which rules: give files, hashes, --service or --application");
      }
      Predicate<Rule> wanted = chosen.matcher(this);
      try (Registry connection = target.open(this)) {
        RuleRegistry registry = new RuleRegistry(connection);
        List<StoredRule> doomed = registry.update(() -> remove(registry, wanted));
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

    private List<StoredRule> remove(RuleRegistry registry, Predicate<Rule> wanted) {
      List<StoredRule> doomed =
          registry.list().stream()
              .filter(
                  stored ->
                      target.selects(stored)
                          && wanted.test(stored.rule())
                          && (!shadow || stored.rule().shadow()))
              .toList();
      if (!dryRun) {
        registry.change("remove", null, List.of(), doomed);
      }
      return doomed;
    }
  }
}
