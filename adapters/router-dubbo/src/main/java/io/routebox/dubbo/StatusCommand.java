package io.routebox.dubbo;

import io.routebox.ConsumerStatus;
import io.routebox.RouterStatus;
import io.routebox.RuleStatus;
import io.routebox.SourceStatus;
import io.routebox.document.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.common.utils.JsonUtils;
import org.apache.dubbo.qos.api.BaseCommand;
import org.apache.dubbo.qos.api.Cmd;
import org.apache.dubbo.qos.api.CommandContext;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.jspecify.annotations.Nullable;

/** The command {@code routebox} on Dubbo's QoS port. Over HTTP it answers in JSON. */
@Cmd(
    name = "routebox",
    summary = "Shows the rules that Routebox holds for each service.",
    example = {"routebox", "routebox com.foo.BarService"})
public final class StatusCommand implements BaseCommand {
  private final FrameworkModel framework;

  /** For Dubbo's extension loader. */
  public StatusCommand(FrameworkModel framework) {
    this.framework = framework;
  }

  @Override
  public boolean logResult() {
    return false;
  }

  @Override
  public String execute(CommandContext context, String @Nullable [] arguments) {
    ConsumerStatus all = RouteboxStatus.ofAll(framework.getApplicationModels());
    List<RouterStatus> services =
        all.services().stream()
            .filter(
                status ->
                    arguments == null
                        || arguments.length == 0
                        || status.service().contains(arguments[0]))
            .toList();
    if (context.isHttp()) {
      // Dubbo sends no content type, so a browser must find no tag in it.
      return JsonUtils.toJson(new ConsumerStatus(services, all.sources(), all.loading()).toMap())
          .replace("<", "\\u003c");
    }
    return services.isEmpty()
        ? "Routebox routes no such service.\r\n"
        : Stream.concat(
                services.stream().flatMap(StatusCommand::lines),
                all.sources().stream().map(StatusCommand::lineOf))
            .map(line -> Text.printable(line) + "\r\n")
            .collect(Collectors.joining());
  }

  private static String lineOf(SourceStatus source) {
    return "source "
        + source.name()
        + ": "
        + source.state()
        + (source.revision().isEmpty() ? "" : ", revision " + source.revision())
        + (source.reason().isEmpty() ? "" : ": " + source.reason());
  }

  private static Stream<String> lines(RouterStatus status) {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "%s: %d providers, %d calls, %.1f%% from the cache",
            status.service(),
            status.providers(),
            status.calls(),
            100 * status.cacheHitRate()));
    for (RuleStatus rule : status.rules()) {
      lines.add("  " + rule.rule().hash() + "  " + rule.source());
      lines.add("    " + rule.state() + (rule.reason().isEmpty() ? "" : ": " + rule.reason()));
      lines.add(
          "    "
              + rule.counts()
              + (rule.rule().shadow()
                  ? ""
                  : String.format(
                      Locale.ROOT, ", %.1f%% from the cache", 100 * rule.cacheHitRate())));
    }
    status
        .lastEmptyCalls()
        .forEach(
            call -> lines.add("  " + call.time() + "  no provider was left by " + call.hash()));
    return lines.stream();
  }
}
