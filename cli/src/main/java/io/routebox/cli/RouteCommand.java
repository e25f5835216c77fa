package io.routebox.cli;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.cases.internal.Calls;
import io.routebox.cases.internal.Explanation;
import io.routebox.cases.internal.Inputs;
import io.routebox.cases.internal.Simulation;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "route",
    description = "Routes one call, and shows what each rule did.",
    sortOptions = false)
final class RouteCommand extends Subcommand {
  @Option(
      names = "--rules",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule URLs or conditions, Dubbo's YAML rules, a script, or a bundle's folder.")
  private List<Path> rules = new ArrayList<>();

  @Mixin private ConsumerOption consumer = new ConsumerOption();

  @Option(names = "--method", paramLabel = "M", description = "The method that is called.")
  private String method = "";

  @Option(
      names = "--arg",
      paramLabel = "JSON",
      description = "The next argument. A bare word is a string.")
  private List<String> arguments = new ArrayList<>();

  @Option(names = "--attachment", paramLabel = "K=V", description = "An attachment of the call.")
  private Map<String, String> attachments = new LinkedHashMap<>();

  @Option(
      names = "--url",
      paramLabel = "PATH",
      description = "Makes it an HTTP call, such as /orders?user=7. Its method is GET unless set.")
  private @Nullable String url;

  @Option(names = "--header", paramLabel = "K=V", description = "A header of an HTTP call.")
  private Map<String, String> headers = new LinkedHashMap<>();

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Where the clock stands, such as 2027-03-01T18:00:00Z.")
  private @Nullable String at;

  @Option(names = "--seed", paramLabel = "N", description = "Fixes the random numbers.")
  private @Nullable Long seed;

  @Option(names = "--format", paramLabel = "text|json")
  private Format format = Format.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  @Override
  public Integer call() {
    List<ServiceUrl> all = consumer.providers();
    List<Rule> read = Inputs.rules(rules, this::note);
    Call call =
        Calls.of(
            Json.object(
                "method",
                method,
                "arguments",
                arguments.stream().map(Inputs::argument).toList(),
                "attachments",
                attachments,
                "at",
                at,
                "seed",
                seed,
                "url",
                url,
                "headers",
                headers.isEmpty() ? null : headers),
            sandbox.policy()::hidesHeader,
            reason -> new DocumentException("route", reason));
    try (Routebox routebox = sandbox.routebox(this)) {
      Simulation router = consumer.simulation(routebox, all, read);
      Decision<ServiceUrl> decision = router.route(call);
      if (format == Format.JSON) {
        printJson(Json.of(decision, router.preview(call)));
      } else {
        Explanation.of(decision.rules(), router.preview(call)).forEach(this::print);
        print(read.isEmpty() ? "There are no rules." : "");
        print("selected " + decision.selected().size() + " of " + count(all.size(), "provider"));
        decision.selected().forEach(provider -> print("  " + provider.address()));
      }
      return decision.hasErrors() ? Main.FAILED : Main.OK;
    }
  }
}
