package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.cli.internal.registry.KnownServices;
import io.routebox.cli.internal.registry.ProviderSearch;
import io.routebox.cli.internal.registry.Registry;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Scope;
import java.net.URLEncoder;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "providers",
    description = "Prints a service's providers from the registry, as a providers file.")
final class ProvidersCommand extends Subcommand {
  @Option(names = "--service", required = true, paramLabel = "[GROUP/]NAME[:VERSION]")
  private String service = "";

  @Option(
      names = "--policy",
      paramLabel = "NAME|FILE",
      description = "The parameters that it hides, such as credentials, are left out.")
  private String policy = "default";

  @Mixin private RegistryOption target = new RegistryOption();

  @Override
  public Integer call() {
    Scope.Service wanted = Scope.Service.parse(service.strip());
    if (!wanted.name().matches("[^*\\s]+")) {
      throw new DocumentException("--service", "expected one service, such as com.foo.BarService");
    }
    Policy hiding = Policy.load(policy);
    try (Registry registry = target.open(this)) {
      ProviderSearch search = new ProviderSearch(registry, wanted);
      List<ServiceUrl> providers =
          search.providers().stream().map(url -> url.without(hiding::hidesParameter)).toList();
      if (target.wantsJson()) {
        printJson(Json.object("providers", providers.stream().map(ServiceUrl::toString).toList()));
      } else {
        providers.forEach(url -> print(lineOf(url)));
      }
      if (providers.isEmpty()) {
        note(
            "routebox: the registry lists no provider of "
                + wanted
                + new KnownServices(registry).hintFor(wanted.name()));
      }
      return !search.isComplete() ? Main.BAD_INPUT : providers.isEmpty() ? Main.FAILED : Main.OK;
    }
  }

  /** A URL that a file could not hold as it is, is encoded whole, as ZooKeeper has it. */
  private static String lineOf(ServiceUrl url) {
    String plain = url.toString();
    return plain.matches("[^\\s\\p{Z}\\p{C}#;\"'\\]]*(]:[^\\s\\p{Z}\\p{C}#;\"'\\]]*)?(?<!,)")
            && plain.indexOf("://") == plain.lastIndexOf("://")
        ? plain
        : URLEncoder.encode(plain, UTF_8);
  }
}
