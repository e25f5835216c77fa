package io.routebox.cli;

import io.routebox.cases.internal.Explanation;
import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.registry.BundleRegistry;
import io.routebox.cli.internal.registry.KnownServices;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "drain",
    description = "Takes a provider out of every service for a while, unless it is a call's last.")
final class BundleDrainCommand extends Subcommand {

  @Parameters(
      paramLabel = "HOST[:PORT]",
      description = "The provider, as it is registered. An IPv6 host is in brackets.")
  private String address = "";

  @Option(
      names = "--for",
      paramLabel = "TIME",
      description = "How long, such as 90s, 30m, 2h or 1d12h.")
  private @Nullable String length;

  @Option(names = "--undo", description = "Ends the drain now.")
  private boolean undo;

  @Mixin private BundleCommand.Target target = new BundleCommand.Target();

  @Override
  public Integer call() {
    if (!Pointer.isAddress(address)) {
      throw new DocumentException(
          "bundle drain", "expected one HOST or HOST:PORT, such as 10.0.0.7:20880 or [fd00::7]");
    }
    if (undo == (length != null)) {
      throw new DocumentException("bundle drain", "give either --for, such as --for 2h, or --undo");
    }
    Duration duration = length == null ? null : Inputs.duration("--for", length);
    try (Registry connection = target.open(this)) {
      BundleRegistry registry = new BundleRegistry(connection);
      List<String> bundles = bundlesIn(registry);
      if (bundles.isEmpty()) {
        note(
            "routebox: "
                + (undo
                    ? address + " is not drained; 'routebox bundle history' shows what is"
                    : target.absence(registry)));
        return Main.FAILED;
      }
      Instant until =
          duration == null
              ? null
              : Instant.now().plus(duration).plusMillis(999).truncatedTo(ChronoUnit.SECONDS);
      bundles.forEach(bundle -> registry.update(bundle, pointer -> drained(pointer, until)));
      if (target.wantsJson()) {
        printJson(
            Json.object(
                "address",
                address,
                "until",
                until == null ? null : until.toString(),
                "bundles",
                bundles));
      } else {
        print(
            (undo ? "ended the drain of " + address : "drained " + address + " until " + until)
                + ", for the consumers that follow "
                + Explanation.list(bundles));
      }
      if (!undo) {
        new KnownServices(connection).checkAddress(address);
      }
      return Main.OK;
    }
  }

  /** Unless one is named, every bundle, and the default one even if nothing was applied to it. */
  private List<String> bundlesIn(BundleRegistry registry) {
    return target
        .named()
        .map(Stream::of)
        .orElseGet(
            () ->
                Stream.concat(registry.names().stream(), Stream.of(Bundle.DEFAULT_NAME)).distinct())
        .filter(
            name ->
                undo
                    ? registry.read(name).pointer().drainsNow().containsKey(address)
                    : target.named().isEmpty()
                        || name.equals(Bundle.DEFAULT_NAME)
                        || registry.read(name).wasApplied())
        .toList();
  }

  private Pointer drained(Pointer pointer, @Nullable Instant until) {
    Map<String, Instant> drains = new HashMap<>(pointer.drains());
    drains.compute(address, (unused, before) -> until);
    return new Pointer(pointer.bundle(), pointer.revision(), pointer.disabled(), drains);
  }
}
