package io.routebox.cli;

import io.routebox.Routebox;
import io.routebox.cases.internal.Inputs;
import io.routebox.cases.internal.Simulation;
import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that describe a consumer and its providers. */
final class ConsumerOption {
  @Option(
      names = "--providers",
      required = true,
      paramLabel = "FILE",
      description = "One provider URL a line.")
  private Path providers = Path.of("");

  @Option(
      names = "--consumer",
      required = true,
      paramLabel = "URL",
      description = "Such as consumer://10.0.0.9/com.foo.BarService.")
  private String consumer = "";

  @Option(
      names = "--unavailable",
      paramLabel = "ADDRESS",
      description = "A provider whose isAvailable() is false.")
  private List<String> unavailable = new ArrayList<>();

  @Option(
      names = "--down",
      paramLabel = "ADDRESS",
      description = "A provider that Dubbo cannot reach, and so takes out of the list.")
  private List<String> down = new ArrayList<>();

  List<String> unavailable() {
    return unavailable;
  }

  List<String> down(List<ServiceUrl> all) {
    return Inputs.known(down, all, reason -> new DocumentException("--down", reason));
  }

  List<ServiceUrl> providers() {
    return Inputs.providers(providers);
  }

  ServiceUrl url() {
    return Inputs.url(consumer, reason -> new DocumentException("--consumer", reason));
  }

  Simulation simulation(Routebox routebox, List<ServiceUrl> all, List<Rule> rules) {
    Simulation simulation = new Simulation(routebox, url(), all, rules);
    simulation.setHealth(unavailable, down(all));
    return simulation;
  }
}
