package io.routebox.cli;

import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.registry.StoredBundle;
import io.routebox.document.Text;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Rule;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Turns one rule of a bundle off or on, without a new revision. */
abstract class BundleSwitchCommand extends Subcommand {
  @Command(
      name = "disable",
      description =
          "Turns a rule and its shadow off at once. That outlasts 'apply' and 'rollback'.")
  static final class Disable extends BundleSwitchCommand {
    Disable() {
      super(/* off= */ true);
    }
  }

  @Command(name = "enable", description = "Ends 'bundle disable' for a rule.")
  static final class Enable extends BundleSwitchCommand {
    Enable() {
      super(/* off= */ false);
    }
  }

  @Parameters(paramLabel = "RULE", description = "A rule's name, or BUNDLE/NAME as logs give it.")
  private String given = "";

  @Mixin private BundleCommand.Target target = new BundleCommand.Target();

  private final boolean off;

  BundleSwitchCommand(boolean off) {
    this.off = off;
  }

  @Override
  public Integer call() {
    String name = given.substring(given.indexOf('/') + 1).strip();
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      List<StoredBundle> bundles =
          target.bundles(registry).stream()
              .filter(stored -> !given.contains("/") || given.startsWith(stored.name() + "/"))
              .toList();
      List<Rule> rules =
          bundles.stream()
              .flatMap(
                  stored ->
                      Stream.ofNullable(
                          registry.revision(stored.name(), stored.pointer().revision())))
              .flatMap(bundle -> bundle.rules().stream())
              .toList();
      List<Rule> named =
          rules.stream().filter(rule -> rule.key().orElseThrow().equals(name)).toList();
      // A rule stays disabled after it has left its bundle.
      List<StoredBundle> holders =
          bundles.stream()
              .filter(
                  stored ->
                      stored.pointer().disabled().contains(name)
                          || named.stream()
                              .anyMatch(rule -> rule.bundle().orElseThrow().equals(stored.name())))
              .toList();
      if (holders.size() > 1) {
        throw BundleCommand.severalBundles("bundle " + (off ? "disable" : "enable"), holders);
      }
      if (holders.isEmpty()) {
        note(
            "routebox: "
                + (bundles.isEmpty()
                    ? target.absence(registry)
                    : "no live revision has a rule '"
                        + name
                        + "'"
                        + Text.didYouMean(
                            name, rules.stream().map(rule -> rule.key().orElseThrow()).toList())));
        return Main.FAILED;
      }
      Pointer before = holders.get(0).pointer();
      registry.update(before.bundle(), pointer -> switched(pointer, name));
      report(before, name, named.stream().allMatch(Rule::enabled));
      return Main.OK;
    }
  }

  private Pointer switched(Pointer pointer, String name) {
    Set<String> disabled = new HashSet<>(pointer.disabled());
    disabled.remove(name);
    if (off) {
      disabled.add(name);
    }
    return new Pointer(pointer.bundle(), pointer.revision(), disabled, pointer.drains());
  }

  private void report(Pointer before, String name, boolean enabledInFolder) {
    boolean changed = before.disabled().contains(name) != off;
    if (!off && !enabledInFolder) {
      note("warning: " + name + " has 'enabled: false' in its revision, so it stays off");
    }
    if (target.wantsJson()) {
      printJson(BundleCommand.json(switched(before, name), "rule", name, "changed", changed));
    } else {
      String title = before.bundle() + "/" + name;
      print(
          changed
              ? (off ? "disabled " : "enabled ") + title
              : title + (off ? " is disabled already" : " was not disabled"));
    }
  }
}
