package io.routebox.cli;

import io.routebox.cli.internal.registry.Registry;
import picocli.CommandLine.Option;

/** The flags of every command that works on a registry. */
class RegistryOption {
  @Option(
      names = "--registry",
      required = true,
      paramLabel = "URL",
      description =
          "Such as zookeeper://127.0.0.1:2181 or nacos://127.0.0.1:8848, with the parameters that consumers give it.")
  String registry = "";

  @Option(names = "--format", paramLabel = "text|json")
  Subcommand.Format format = Subcommand.Format.TEXT;

  final Registry open(Subcommand command) {
    return Registry.open(registry, command::note);
  }

  final boolean wantsJson() {
    return format == Subcommand.Format.JSON;
  }
}
