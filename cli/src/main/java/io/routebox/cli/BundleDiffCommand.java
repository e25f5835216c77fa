package io.routebox.cli;

import io.routebox.cases.internal.BundleFolder;
import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.KnownServices;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.report.BundleDiff;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    description =
        "Shows what 'bundle apply' would add, change and remove. Exits with 1 if anything would.")
final class BundleDiffCommand extends Subcommand {
  @Parameters(paramLabel = "FOLDER", description = "A folder with a routebox.yaml.")
  private Path folder = Path.of("");

  @Mixin private RegistryOption target = new RegistryOption();

  @Override
  public Integer call() {
    Bundle bundle = BundleFolder.read(folder, this::note);
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      // A review should hear now that the bundle does not fit, and not after the merge.
      registry.pack(bundle);
      Pointer live = registry.read(bundle.name()).pointer();
      BundleDiff diff = new BundleDiff(registry.revision(bundle.name(), live.revision()), bundle);
      new KnownServices(connection).check(bundle);
      boolean same = bundle.revision().equals(live.revision());
      if (target.wantsJson()) {
        printJson(
            BundleCommand.json(
                live.withRevision(bundle.revision()),
                "live",
                live.revision(),
                "changes",
                diff.json()));
      } else {
        print(
            "bundle "
                + bundle.name()
                + ": "
                + (same
                    ? "no changes; revision " + bundle.revision() + " is live"
                    : "from "
                        + BundleCommand.nameOf(live.revision())
                        + " to revision "
                        + bundle.revision()));
        diff.lines().forEach(this::print);
        BundleCommand.overrides(live).forEach(this::print);
      }
      return same ? Main.OK : Main.FAILED;
    }
  }
}
