package io.routebox.cli;

import io.routebox.cases.internal.Inputs;
import io.routebox.cli.internal.fleet.Endpoints;
import io.routebox.cli.internal.fleet.Fleet;
import io.routebox.cli.internal.fleet.JsonClient;
import io.routebox.cli.internal.fleet.Member;
import io.routebox.cli.internal.fleet.Prometheus;
import io.routebox.document.DocumentException;
import io.routebox.rule.Bundle;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description =
        "Shows which consumers hold which version of each rule. Exits with 1 if something is wrong, or a consumer is unknown.",
    footer =
        "%nAn address may have USER:PASSWORD@. Else the environment variable ROUTEBOX_TOKEN is sent as a bearer token.",
    sortOptions = false)
final class StatusCommand extends Subcommand {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  @Option(
      names = "--prometheus",
      paramLabel = "URL",
      description = "The Prometheus that scrapes the consumers.")
  private @Nullable String prometheus;

  @Option(
      names = "--consumer",
      arity = "1..*",
      paramLabel = "URL",
      description = "In place of that, each consumer's Actuator or QoS port.")
  private List<String> consumers = new ArrayList<>();

  @Option(
      names = "--expect",
      paramLabel = "FOLDER",
      description = "Exits with 1 unless every consumer has this bundle in force.")
  private @Nullable Path expect;

  @Option(
      names = "--wait",
      paramLabel = "TIME",
      description = "Asks again until all is well, for as long as this, such as 2m.")
  private @Nullable String patience;

  @Option(
      names = "--selector",
      paramLabel = "MATCHERS",
      description = "With --prometheus, the targets that are consumers, such as job=\"web\".")
  private String selector = "";

  @Option(
      names = "--max-age",
      paramLabel = "TIME",
      description = "With --prometheus, the age from which series are stale: 90s unless set.")
  private String maxAge = "90s";

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "For each answer: 10s unless set.")
  private String timeout = "10s";

  @Option(names = "--format", paramLabel = "text|json")
  private Format format = Format.TEXT;

  @Override
  public Integer call() throws InterruptedException {
    Supplier<List<Member>> source = source();
    Bundle expected = expect == null ? null : Bundle.read(expect);
    long deadline =
        System.nanoTime()
            + (patience == null || patience.matches("0s?")
                ? 0
                : Inputs.duration("--wait", patience).toNanos());
    for (String said = ""; ; Thread.sleep(PAUSE.toMillis())) {
      boolean last = System.nanoTime() + PAUSE.toNanos() / 2 - deadline > 0;
      String now;
      try {
        Fleet fleet = new Fleet(source.get(), expected);
        if (fleet.isWell() || last) {
          return report(fleet);
        }
        now = fleet.verdict();
      } catch (DocumentException e) {
        if (last) {
          throw e;
        }
        now = String.valueOf(e.getMessage());
      }
      if (!now.equals(said)) {
        note("waiting: " + now);
        said = now;
      }
    }
  }

  private Supplier<List<Member>> source() {
    if ((prometheus == null) == consumers.isEmpty()
        || (prometheus == null && !selector.isEmpty())) {
      throw new DocumentException(
          "status", "give either --prometheus, with any --selector, or --consumer");
    }
    JsonClient client =
        new JsonClient(Inputs.duration("--timeout", timeout), System.getenv("ROUTEBOX_TOKEN"));
    return prometheus == null
        ? new Endpoints(
            client,
            consumers.stream().map(address -> JsonClient.addressOf("--consumer", address)).toList())
        : new Prometheus(
            client,
            JsonClient.addressOf("--prometheus", prometheus),
            selector.strip().replaceAll("^\\{|}$", ""),
            Inputs.duration("--max-age", maxAge));
  }

  private int report(Fleet fleet) {
    if (format == Format.JSON) {
      printJson(fleet.json());
    } else {
      fleet.lines().forEach(this::print);
    }
    return fleet.isWell() ? Main.OK : Main.FAILED;
  }
}
