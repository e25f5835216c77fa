package io.routebox.cli;

import io.routebox.cli.internal.input.PolicyFiles;
import io.routebox.cli.internal.report.Json;
import io.routebox.cli.internal.report.Widenings;
import io.routebox.policy.Policy;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "policy",
    description = "Shows and compares policies.",
    subcommands = {PolicyCommand.Show.class, PolicyCommand.Diff.class})
final class PolicyCommand {
  private PolicyCommand() {}

  private static Object json(Policy.Entry entry) {
    return Json.object(
        "setting", entry.setting(), "value", entry.value(), "origin", entry.origin());
  }

  @Command(
      name = "show",
      description = "Prints all that a policy allows, and where each entry comes from.")
  static final class Show extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "NAME|FILE", description = "The same as --policy.")
    private @Nullable String name;

    @Option(names = "--format", paramLabel = "text|json")
    private Format format = Format.TEXT;

    @Mixin private PolicyOption option = new PolicyOption();

    @Override
    public Integer call() {
      Policy policy = name == null ? option.policy() : Policy.load(name);
      if (format == Format.JSON) {
        printJson(
            Json.object(
                "policy",
                policy.name(),
                "entries",
                policy.entries().stream().map(PolicyCommand::json).toList()));
        return Main.OK;
      }
      print("policy " + policy.name());
      // The long lists come last.
      policy.entries().stream()
          .sorted(
              Comparator.comparing((Policy.Entry entry) -> entry.setting().startsWith("allow."))
                  .thenComparing(Policy.Entry::setting))
          .forEach(
              entry ->
                  print(
                      String.format(
                          "%-26s %-56s %s", entry.setting(), entry.value(), entry.origin())));
      return Main.OK;
    }
  }

  @Command(
      name = "diff",
      description =
          "Prints what B allows that A does not, and the reverse. Exits with 1 if B allows more.")
  static final class Diff extends Subcommand {
    @Parameters(
        index = "0",
        paramLabel = "A",
        description =
            "The policy before. REVISION:FILE, such as HEAD:policy.yaml, reads it and its files from git.")
    private String before = "";

    @Parameters(index = "1", paramLabel = "B", description = "The policy after.")
    private String after = "";

    @Option(names = "--format", paramLabel = "text|json")
    private Format format = Format.TEXT;

    @Override
    public Integer call() {
      List<Policy.Entry> widenings;
      List<Policy.Entry> narrowings;
      List<String> shared;
      try (PolicyFiles old = new PolicyFiles(before);
          PolicyFiles next = new PolicyFiles(after)) {
        Policy first = old.load();
        Policy second = next.load();
        UnaryOperator<Policy.Entry> named =
            entry ->
                new Policy.Entry(
                    entry.setting(), entry.value(), next.named(old.named(entry.origin())));
        widenings = Widenings.between(first, second).stream().map(named).toList();
        narrowings = Widenings.narrowings(first, second).stream().map(named).toList();
        shared =
            old.current().stream().filter(next.current()::contains).map(Path::toString).toList();
      }
      shared.forEach(
          file ->
              note(
                  "warning: both sides share "
                      + file
                      + ", so a change to it does not show; give the earlier side as REVISION:FILE, such as HEAD:policy.yaml"));
      if (format == Format.JSON) {
        printJson(
            Json.object(
                "widens",
                !widenings.isEmpty(),
                "shared",
                shared,
                "widenings",
                widenings.stream().map(PolicyCommand::json).toList(),
                "narrowings",
                narrowings.stream().map(PolicyCommand::json).toList()));
      } else {
        widenings.forEach(
            entry ->
                print(
                    "+ " + entry.setting() + ": " + entry.value() + "  (" + entry.origin() + ")"));
        narrowings.forEach(
            entry ->
                print(
                    "- " + entry.setting() + ": " + entry.value() + "  (" + entry.origin() + ")"));
        print(
            widenings.isEmpty()
                ? after + " allows nothing that " + before + " does not"
                : after + " widens " + before + " in " + count(widenings.size(), "way"));
      }
      return widenings.isEmpty() ? Main.OK : Main.FAILED;
    }
  }
}
