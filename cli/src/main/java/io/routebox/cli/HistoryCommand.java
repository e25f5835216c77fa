package io.routebox.cli;

import io.routebox.cli.internal.registry.History;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "Shows the live rules of each service and application after its latest changes.")
final class HistoryCommand extends Subcommand {
  @Option(names = "--text", description = "Shows the rules' text too.")
  private boolean withText;

  @Mixin private RulesCommand.Target target = new RulesCommand.Target();

  @Override
  public Integer call() {
    List<History> histories;
    try (Registry registry = target.open(this)) {
      histories = new RuleRegistry(registry).histories(target.named());
    }
    if (target.format == Format.JSON) {
      printJson(
          Json.object(
              "history",
              histories.stream()
                  .flatMap(
                      history -> history.versions().stream().map(version -> json(history, version)))
                  .toList()));
      return Main.OK;
    }
    for (History history : histories) {
      print(history.target());
      for (History.Version version : history.versions()) {
        print(titleOf(version));
        for (StoredRule stored : history.rulesOf(version)) {
          print(
              "      "
                  + stored.rule().hash()
                  + "  "
                  + stored.rule().type()
                  + stored.rule().key().map(name -> "  " + name).orElse(""));
          stored
              .rule()
              .text()
              .lines()
              .filter(line -> withText)
              .forEach(line -> print("      | " + line));
        }
      }
    }
    if (histories.isEmpty()) {
      print("no history; it starts with the first change that 'routebox rules' makes");
    }
    return Main.OK;
  }

  static String titleOf(History.Version version) {
    return String.format(
        Locale.ROOT,
        "%4d  %s  %s%s%s",
        version.number(),
        version.time(),
        version.change(),
        version.restores() == null ? "" : " to " + version.restores(),
        version.contents().isEmpty() ? ": no rules" : "");
  }

  private static Object json(History history, History.Version version) {
    return Json.object(
        "target",
        history.target(),
        "version",
        version.number(),
        "time",
        version.time(),
        "change",
        version.change(),
        "restores",
        version.restores(),
        "rules",
        history.rulesOf(version).stream().map(StoredRule::json).toList());
  }
}
