package io.routebox.cli;

import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.cli.internal.input.Inputs;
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

  List<ServiceUrl> providers() {
    return Inputs.providers(providers);
  }

  ServiceUrl url() {
    return Inputs.url(consumer, reason -> new DocumentException("--consumer", reason));
  }

  Router<ServiceUrl> router(Routebox routebox, List<ServiceUrl> all, List<Rule> rules) {

    Router<ServiceUrl> router =
        routebox.router(url(), url -> url, url -> !unavailable.contains(url.address()));
    router.setProviders(all);
    router.setRules(rules);
    return router;
  }
}
