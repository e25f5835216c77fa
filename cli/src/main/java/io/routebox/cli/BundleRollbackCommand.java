package io.routebox.cli;

import static java.util.Objects.requireNonNullElse;

import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.History;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.StoredBundle;
import io.routebox.cli.internal.report.BundleDiff;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rollback",
    description =
        "Puts back the revision that a bundle had before its last change. Run again, it goes further back.")
final class BundleRollbackCommand extends RegistryChange {
  @Option(
      names = "--to",
      paramLabel = "VERSION|REVISION",
      description = "A number or a revision from 'bundle history'.")
  private @Nullable String to;

  @Mixin private BundleCommand.Target target = new BundleCommand.Target();

  @Override
  Format format() {
    return target.format;
  }

  @Override
  public Integer call() {
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      List<StoredBundle> bundles = target.bundles(registry);
      if (bundles.size() > 1) {
        throw BundleCommand.severalBundles("bundle rollback", bundles);
      }
      Optional<History.Version> version = bundles.stream().findFirst().flatMap(this::versionIn);
      if (version.isEmpty()) {
        note(
            "routebox: "
                + (bundles.isEmpty()
                    ? target.absence(registry)
                    : "there is no "
                        + (to == null ? "earlier version" : "version " + to)
                        + " to go back to; 'routebox bundle history' shows those that are kept"));
        return Main.FAILED;
      }
      return rollBack(registry, bundles.get(0), version.get());
    }
  }

  private Optional<History.Version> versionIn(StoredBundle stored) {
    History history = stored.history();
    String wanted = to == null ? null : to.strip().toLowerCase(Locale.ROOT);
    if (wanted == null) {
      return history.earlier().stream()
          .filter(one -> !Objects.equals(StoredBundle.revisionOf(one), stored.pointer().revision()))
          .findFirst();
    }
    return wanted.matches("\\d{1,6}")
        ? history.version(Integer.parseInt(wanted))
        : history.versions().stream()
            .filter(
                one ->
                    wanted.length() > 6
                        && requireNonNullElse(StoredBundle.revisionOf(one), "").startsWith(wanted))
            .reduce((earlier, later) -> later);
  }

  private int rollBack(BundleRegistry registry, StoredBundle stored, History.Version version) {
    String revision = StoredBundle.revisionOf(version);
    Bundle wanted = registry.revision(stored.name(), revision);
    Bundle live = BundleCommand.liveIfReadable(registry, stored, this);
    // What is in force already must not hold up the way back.
    Set<Rule> inForce = live == null ? Set.of() : Set.copyOf(live.rules());
    if (wanted != null
        && !accepts(wanted.rules().stream().filter(rule -> !inForce.contains(rule)).toList())) {
      return Main.FAILED;
    }
    Pointer after =
        dryRun
            ? stored.pointer()
            : registry.move(stored, "rollback", version.number(), wanted).pointer();
    BundleDiff diff = new BundleDiff(live, wanted);
    if (target.wantsJson()) {
      printJson(
          BundleCommand.json(
              after.withRevision(revision),
              "dryRun",
              dryRun,
              "version",
              version.number(),
              "previous",
              stored.pointer().revision(),
              "changes",
              diff.json()));
    } else {
      print(
          (dryRun ? "would roll" : "rolled")
              + " the bundle "
              + stored.name()
              + " back to version "
              + version.number()
              + ", with "
              + BundleCommand.nameOf(revision));
      diff.summary().forEach(line -> print("  " + line));
      BundleCommand.overrides(after).forEach(this::print);
      print(
          "The next 'bundle apply' puts the folder's rules back, so revert the change there too.");
    }
    return Main.OK;
  }
}
