package io.routebox.dubbo;

import io.routebox.RouterStatus;
import io.routebox.RuleStatus;
import io.routebox.document.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    List<RouterStatus> services =
        framework.getApplicationModels().stream()
            .flatMap(application -> RouteboxStatus.of(application).stream())
            .filter(
                status ->
                    arguments == null
                        || arguments.length == 0
                        || status.service().contains(arguments[0]))
            .toList();
    if (context.isHttp()) {
      // Dubbo sends no content type, so a browser must find no tag in it.
      return JsonUtils.toJson(
              Map.of("services", services.stream().map(RouterStatus::toMap).toList()))
          .replace("<", "\\u003c");
    }
    return services.isEmpty()
        ? "Routebox routes no such service.\r\n"
        : services.stream()
            .flatMap(StatusCommand::lines)
            .map(line -> Text.printable(line) + "\r\n")
            .collect(Collectors.joining());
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
