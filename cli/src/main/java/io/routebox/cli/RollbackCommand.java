package io.routebox.cli;

import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.registry.Conflict;
import io.routebox.cli.internal.registry.History;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rollback",
    description =
        "Puts back the rules that a service or an application had before its last change. Run again, it goes further back.")
final class RollbackCommand extends RegistryChange {
  @Option(names = "--to", paramLabel = "VERSION", description = "A number from 'rules history'.")
  private @Nullable Integer to;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Takes back only the rule URL of this name.")
  private @Nullable String name;

  /** The version that was live at the first look, which is the one to take back. */
  private @Nullable Integer unwanted;

  @Mixin private RulesCommand.Target target = new RulesCommand.Target();

  @Override
  Format format() {
    return target.format;
  }

  @Override
  public Integer call() {
    try (Registry connection = target.open(this)) {
      RuleRegistry registry = new RuleRegistry(connection);
      return registry.update(() -> rollBack(registry));
    }
  }

  private int rollBack(RuleRegistry registry) {
    List<History> histories = registry.histories(target.named());
    if (histories.size() > 1) {
      throw new DocumentException(
          "rules rollback",
          "give --service or --application; there are histories of "
              + Explanation.list(histories.stream().map(History::target).toList()));
    }
    History history = histories.isEmpty() ? null : histories.get(0);
    if (history != null && unwanted != null && history.latest() != unwanted) {
      throw new Conflict(
          "the rules of "
              + history.target()
              + " have changed meanwhile; look at 'routebox rules history' before you roll back again");
    }
    unwanted = history == null ? null : history.latest();
    List<StoredRule> live = history == null ? List.of() : only(registry.live(history.target()));
    Optional<History.Version> version =
        history == null
            ? Optional.empty()
            : to != null
                ? history.version(to)
                : history.earlier().stream()
                    .filter(one -> !contentsOf(only(history.rulesOf(one))).equals(contentsOf(live)))
                    .findFirst();
    if (history == null || version.isEmpty()) {
      note(
          "routebox: there is no "
              + (to == null ? "earlier version" : "version " + to)
              + " to go back to; 'routebox rules history' shows those that are kept");
      return Main.FAILED;
    }
    List<StoredRule> wanted = only(history.rulesOf(version.get()));
    List<StoredRule> put =
        wanted.stream().filter(rule -> !contentsOf(live).contains(rule.content())).toList();
    List<StoredRule> gone =
        live.stream().filter(rule -> !contentsOf(wanted).contains(rule.content())).toList();
    if (!accepts(put.stream().map(StoredRule::rule).toList())) {
      return Main.FAILED;
    }
    if (!dryRun) {
      registry.change("rollback", version.get().number(), put, gone);
    }
    if (target.format == Format.JSON) {
      printJson(
          Json.object(
              "dryRun",
              dryRun,
              "version",
              version.get().number(),
              "published",
              put.stream().map(StoredRule::json).toList(),
              "replaced",
              gone.stream().map(StoredRule::json).toList()));
    } else {
      print(
          (dryRun ? "would roll " : "rolled ")
              + history.target()
              + " back to version "
              + version.get().number());
      put.forEach(rule -> print("  + " + rule.summary()));
      gone.forEach(rule -> print("  - " + rule.summary()));
    }
    return Main.OK;
  }

  private List<StoredRule> only(List<StoredRule> rules) {
    return rules.stream()
        .filter(stored -> name == null || stored.rule().key().equals(Optional.of(name)))
        .toList();
  }

  private static Set<String> contentsOf(List<StoredRule> rules) {
    return rules.stream().map(StoredRule::content).collect(Collectors.toSet());
  }
}
