package io.routebox.cli;

import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.RuleRegistry;
import io.routebox.cli.internal.registry.StoredRule;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "promote",
    description =
        "Makes the shadows that match all that is given live, each in place of the rule that it shadows.")
final class PromoteCommand extends RegistryChange {
  @Mixin private RuleChoice chosen = new RuleChoice();

  @Option(names = "--name", paramLabel = "NAME", description = "The name of a rule URL.")
  private @Nullable String name;

  @Mixin private RulesCommand.Target target = new RulesCommand.Target();

  @Override
  Format format() {
    return target.format;
  }

  @Override
  public Integer call() {
    Predicate<Rule> wanted = chosen.matcher(this);
    try (Registry connection = target.open(this)) {
      RuleRegistry registry = new RuleRegistry(connection);
      return registry.update(() -> promote(registry, wanted));
    }
  }

  private int promote(RuleRegistry registry, Predicate<Rule> wanted) {
    List<StoredRule> all = registry.list();
    List<StoredRule> shadows =
        all.stream()
            .filter(
                stored ->
                    stored.rule().shadow()
                        && target.selects(stored)
                        && wanted.test(stored.rule())
                        && (name == null || stored.rule().key().equals(Optional.of(name))))
            .toList();
    if (shadows.isEmpty()) {
      note("routebox: no shadow in the registry matches; 'routebox rules list' shows them");
      return Main.FAILED;
    }
    if (shadows.size() > 1 && chosen.isEmpty() && name == null && target.named().isEmpty()) {
      throw new DocumentException(
          "rules promote",
          "there are "
              + shadows.size()
              + " shadows; give files, hashes, --name, --service or --application");
    }
    if (!accepts(shadows.stream().map(StoredRule::rule).toList())) {
      return Main.FAILED;
    }
    List<StoredRule> live = shadows.stream().map(StoredRule::promoted).toList();
    List<StoredRule> replaced =
        all.stream().filter(old -> live.stream().anyMatch(rule -> rule.supersedes(old))).toList();
    if (!dryRun) {
      registry.change(
          "promote", null, live, Stream.concat(replaced.stream(), shadows.stream()).toList());
    }
    live.forEach(
        rule ->
            replaced.stream()
                .filter(rule::replaces)
                .forEach(old -> warnOfSettings(rule.rule(), old.rule())));
    if (target.format == Format.JSON) {
      printJson(
          Json.object(
              "dryRun",
              dryRun,
              "published",
              live.stream().map(StoredRule::json).toList(),
              "replaced",
              replaced.stream().map(StoredRule::json).toList()));
    } else {
      live.forEach(rule -> print((dryRun ? "would promote " : "promoted ") + rule.summary()));
      replaced.forEach(old -> print("  in place of " + old.rule().hash()));
    }
    return Main.OK;
  }

  /** A shadow was compared under its own settings, so it keeps them. */
  private void warnOfSettings(Rule next, Rule old) {
    if (next.priority() != old.priority()) {
      note(
          "warning: the priority changes from "
              + old.priority()
              + " to "
              + next.priority()
              + ", as the shadow has it");
    }
    if (next.force() != old.force()) {
      note(
          "warning: force changes from "
              + old.force()
              + " to "
              + next.force()
              + ", as the shadow has it");
    }
  }
}
