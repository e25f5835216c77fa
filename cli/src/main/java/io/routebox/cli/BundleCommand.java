package io.routebox.cli;

import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.StoredBundle;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "bundle",
    description = "Keeps a registry equal to a folder of rules.",
    subcommands = {
      BundleDiffCommand.class,
      BundleApplyCommand.class,
      BundleHistoryCommand.class,
      BundleRollbackCommand.class,
      BundleSwitchCommand.Disable.class,
      BundleSwitchCommand.Enable.class,
      BundleDrainCommand.class
    })
final class BundleCommand {
  private BundleCommand() {}

  /** The flags of the commands that take no folder. */
  static final class Target extends RegistryOption {
    @Option(
        names = "--bundle",
        paramLabel = "NAME",
        description = "The bundle, if the registry has several.")
    private @Nullable String bundle;

    Optional<String> named() {
      if (bundle != null && !Bundle.isName(bundle)) {
        throw new DocumentException(
            "--bundle", "expected a bundle's name, as its routebox.yaml gives it");
      }
      return Optional.ofNullable(bundle);
    }

    /** The bundle that is named, or else all, as far as they were ever applied. */
    List<StoredBundle> bundles(BundleRegistry registry) {
      return named().map(List::of).orElseGet(registry::names).stream()
          .map(registry::read)
          .filter(StoredBundle::wasApplied)
          .toList();
    }

    /** What to say if {@link #bundles} finds none. */
    String absence(BundleRegistry registry) {
      return "the registry has no bundle"
          + named().map(name -> " " + name + Text.didYouMean(name, registry.names())).orElse("");
    }
  }

  static DocumentException severalBundles(String command, List<StoredBundle> bundles) {
    return new DocumentException(
        command,
        "give --bundle; it could be "
            + Explanation.list(bundles.stream().map(StoredBundle::name).toList()));
  }

  /**
   * The live revision, unless it is lost or damaged. That must not hold up the change that mends
   * it.
   */
  static @Nullable Bundle liveIfReadable(
      BundleRegistry registry, StoredBundle stored, Subcommand command) {
    try {
      return registry.revision(stored.name(), stored.pointer().revision());
    } catch (DocumentException e) {
      command.note("warning: the live revision cannot be compared: " + e.getMessage());
      return null;
    }
  }

  /** What operators have set on top of a bundle, which no apply or rollback changes. */
  static List<String> overrides(Pointer pointer) {
    String bundle = " --bundle " + pointer.bundle();
    return Stream.concat(
            pointer.disabled().stream()
                .map(
                    rule ->
                        rule
                            + " stays disabled, until 'routebox bundle enable "
                            + rule
                            + bundle
                            + "'"),
            pointer.drainsNow().entrySet().stream()
                .map(drain -> drain.getKey() + " stays drained, until " + drain.getValue()))
        .toList();
  }

  /** A bundle's state in JSON, with more keys and values by turns. */
  static Map<String, @Nullable Object> json(Pointer pointer, @Nullable Object... more) {
    Map<String, @Nullable Object> object =
        Json.object(
            "bundle", pointer.bundle(),
            "revision", pointer.revision(),
            "disabled", pointer.disabled(),
            "drains",
                pointer.drainsNow().entrySet().stream()
                    .map(
                        drain ->
                            Json.object(
                                "address", drain.getKey(), "until", drain.getValue().toString()))
                    .toList());
    object.putAll(Json.object(more));
    return object;
  }

  static String nameOf(@Nullable String revision) {
    return revision == null ? "no rules" : "revision " + revision;
  }
}
