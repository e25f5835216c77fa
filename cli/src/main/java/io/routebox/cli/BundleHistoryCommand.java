package io.routebox.cli;

import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.History;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.StoredBundle;
import io.routebox.cli.internal.report.BundleDiff;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.rule.Bundle;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "Shows each bundle's latest revisions, and what is disabled or drained.")
final class BundleHistoryCommand extends Subcommand {
  @Option(names = "--text", description = "Shows each change in full.")
  private boolean withText;

  @Mixin private BundleCommand.Target target = new BundleCommand.Target();

  @Override
  public Integer call() {
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      List<StoredBundle> bundles =
          target.named().map(List::of).orElseGet(registry::names).stream()
              .map(registry::read)
              .filter(stored -> stored.wasApplied() || !stored.pointer().drainsNow().isEmpty())
              .toList();
      if (target.wantsJson()) {
        printJson(
            Json.object(
                "bundles",
                    bundles.stream().map(stored -> BundleCommand.json(stored.pointer())).toList(),
                "history",
                    bundles.stream()
                        .flatMap(
                            stored ->
                                versionsOf(stored).stream().map(version -> json(stored, version)))
                        .toList()));
      } else if (bundles.isEmpty()) {
        print("no history; " + target.absence(registry));
      } else {
        bundles.forEach(stored -> print(registry, stored));
      }
      return Main.OK;
    }
  }

  private static List<History.Version> versionsOf(StoredBundle stored) {
    return stored.wasApplied() ? stored.history().versions() : List.of();
  }

  private void print(BundleRegistry registry, StoredBundle stored) {
    print(
        "bundle "
            + stored.name()
            + ", with "
            + BundleCommand.nameOf(stored.pointer().revision())
            + " live");
    Bundle previous = null;
    History.Version last = null;
    for (History.Version version : versionsOf(stored)) {
      String revision = StoredBundle.revisionOf(version);
      print(HistoryCommand.titleOf(version) + (revision == null ? "" : ": revision " + revision));
      try {
        Bundle bundle = registry.revision(stored.name(), revision);
        // Without the version just before, there is nothing to compare with.
        if (last != null && last.number() == version.number() - 1) {
          BundleDiff diff = new BundleDiff(previous, bundle);
          (withText ? diff.lines() : diff.summary()).forEach(line -> print("      " + line));
        }
        previous = bundle;
        last = version;
      } catch (DocumentException e) {
        print("      " + e.reason());
      }
    }
    BundleCommand.overrides(stored.pointer()).forEach(line -> print("  " + line));
  }

  private static Object json(StoredBundle stored, History.Version version) {
    return Json.object(
        "bundle", stored.name(),
        "version", version.number(),
        "time", version.time(),
        "change", version.change(),
        "restores", version.restores(),
        "revision", StoredBundle.revisionOf(version));
  }
}
