package io.routebox.cli;

import static java.util.Objects.requireNonNullElse;

import io.routebox.cases.internal.BundleFolder;
import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.Conflict;
import io.routebox.cli.internal.registry.KnownServices;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.StoredBundle;
import io.routebox.cli.internal.report.BundleDiff;
import io.routebox.document.Text;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "apply",
    description =
        "Checks every rule of a bundle, and makes the registry equal the folder in one step.")
final class BundleApplyCommand extends RegistryChange {
  private static final int MIN_DIGITS = 7;

  @Parameters(paramLabel = "FOLDER", description = "A folder with a routebox.yaml.")
  private Path folder = Path.of("");

  @Option(
      names = "--if-revision",
      paramLabel = "R",
      description = "Exits with 1 unless this revision is live, or with 'none', unless none is.")
  private @Nullable String expected;

  @Mixin private RegistryOption target = new RegistryOption();

  @Override
  Format format() {
    return target.format;
  }

  @Override
  public Integer call() {
    Bundle bundle = BundleFolder.read(folder, this::note);
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      registry.pack(bundle);
      // This comes before the checks, which take seconds, so that a change meanwhile is a conflict.
      StoredBundle before = registry.read(bundle.name());
      String live = before.pointer().revision();
      checkExpected(requireNonNullElse(live, "none"));
      if (!accepts(bundle.rules())) {
        return Main.FAILED;
      }
      Bundle old = BundleCommand.liveIfReadable(registry, before, this);
      new KnownServices(connection).check(bundle);
      Registry.caveatFor(target.registry).ifPresent(this::note);
      if (!before.wasApplied() && !bundle.name().equals(Bundle.DEFAULT_NAME)) {
        note(
            "note: consumers follow this bundle once their setting routebox.bundles names "
                + bundle.name());
      }
      boolean changed = old == null || !bundle.revision().equals(live);
      Pointer after =
          changed && !dryRun
              ? registry.move(before, "apply", null, bundle).pointer()
              : before.pointer();
      BundleDiff diff = new BundleDiff(old, bundle);
      if (target.wantsJson()) {
        printJson(
            BundleCommand.json(
                after.withRevision(bundle.revision()),
                "dryRun",
                dryRun,
                "previous",
                live,
                "changed",
                changed,
                "changes",
                diff.json()));
        return Main.OK;
      }
      String what = "revision " + bundle.revision() + " of the bundle " + bundle.name();
      print(
          !changed
              ? "no changes; " + what + " is live"
              : (dryRun ? "would apply " : "applied ")
                  + what
                  + ", in place of "
                  + BundleCommand.nameOf(live));
      print("  at " + registry.placeOf(bundle.name()));
      diff.summary().forEach(line -> print("  " + line));
      BundleCommand.overrides(after).forEach(this::print);
      return Main.OK;
    }
  }

  private void checkExpected(String live) {
    String given = expected == null ? live : expected.strip().toLowerCase(Locale.ROOT);
    if (!live.equals(given) && !(given.length() >= MIN_DIGITS && live.startsWith(given))) {
      throw new Conflict(
          "the live revision is "
              + live
              + ", not "
              + Text.shorten(given, 80)
              + ", so nothing was applied");
    }
  }
}
