package io.routebox.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.RuleStatus;
import io.routebox.cases.internal.Inputs;
import io.routebox.cases.internal.Simulation;
import io.routebox.cli.internal.replay.CallLines;
import io.routebox.cli.internal.replay.Replay;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description =
        "Routes many calls. Shows each provider's share, and what changes against other rules.",
    sortOptions = false)
final class ReplayCommand extends Subcommand {
  private static final int MAX_PRINTS = 1000;

  private static final Pattern RANGE =
      Pattern.compile("(-?[0-9]{1,19})(?:\\.\\.|-|:)(-?[0-9]{1,19})");
  private static final long PROGRESS_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  @Option(
      names = "--rules",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      description = "The rules to try.")
  private List<Path> rules = new ArrayList<>();

  @Option(
      names = "--against",
      arity = "1..*",
      paramLabel = "FILE",
      description = "The rules to compare them with.")
  private List<Path> against = new ArrayList<>();

  @Mixin private ConsumerOption consumer = new ConsumerOption();

  @Option(
      names = "--calls",
      paramLabel = "FILE",
      description = "JSON Lines, each with method, arguments and attachments; - is standard input.")
  private @Nullable String calls;

  @Option(
      names = "--ids",
      paramLabel = "FIRST..LAST",
      description = "In place of --calls, one call with each id as its first argument.")
  private @Nullable String ids;

  @Option(
      names = "--id-attachment",
      paramLabel = "NAME",
      description = "With --ids, an attachment that has the id too.")
  private @Nullable String idAttachment;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "With --ids, the method that is called.")
  private @Nullable String method;

  @Option(
      names = {"--by", "--group-by"},
      paramLabel = "PARAMETER",
      description = "Adds up the providers by a parameter, such as lane or zone.")
  private @Nullable String by;

  @Option(names = "--format", paramLabel = "text|json")
  private Format format = Format.TEXT;

  @Mixin private PolicyOption sandbox = new PolicyOption();

  private long shownAt = System.nanoTime();

  @Override
  public Integer call() {
    if ((calls == null) == (ids == null)
        || (ids == null && (method != null || idAttachment != null))) {
      throw new DocumentException(
          "replay", "give either --calls, or --ids with any of --method and --id-attachment");
    }
    List<ServiceUrl> all = consumer.providers();
    if (by != null && all.stream().allMatch(url -> url.parameter(requireNonNull(by)) == null)) {
      throw new DocumentException(
          "--by",
          "no provider has the parameter '"
              + by
              + "'"
              + Text.didYouMean(
                  by,
                  all.stream()
                      .flatMap(url -> url.parameters().keySet().stream())
                      .distinct()
                      .toList()));
    }
    try (Routebox routebox = sandbox.routebox(this, MAX_PRINTS)) {
      Function<List<Path>, Simulation> routerOf =
          files -> consumer.simulation(routebox, all, Inputs.rules(files, this::note));
      Simulation router = routerOf.apply(rules);
      Replay replay = new Replay(all, router, against.isEmpty() ? null : routerOf.apply(against));
      try {
        feed(replay);
      } finally {
        progress("");
      }
      if (replay.calls() == 0) {
        note("warning: there were no calls to replay");
      }
      if (format == Format.JSON) {
        printJson(replay.json(by));
      } else {
        replay.lines(by).forEach(this::print);
      }
      boolean refused =
          router.status().rules().stream()
              .anyMatch(rule -> rule.state() == RuleStatus.State.REFUSED && !rule.rule().shadow());
      return replay.isClean() && !refused ? Main.OK : Main.FAILED;
    }
  }

  private void feed(Replay replay) {
    if (ids != null) {
      range(ids)
          .forEach(
              id ->
                  route(
                      replay,
                      new CallLines.Numbered(
                          "id " + id,
                          Call.of(
                              requireNonNullElse(method, ""),
                              List.of(id == (int) id ? (Object) (int) id : (Object) id),
                              idAttachment == null
                                  ? Map.of()
                                  : Map.of(idAttachment, Long.toString(id))))));
      return;
    }
    String file = requireNonNull(calls);
    try (InputStream in = file.equals("-") ? System.in : new java.io.FileInputStream(file)) {
      CallLines lines =
          new CallLines(
              file.equals("-") ? "standard input" : file,
              in,
              consumer.url().service(),
              sandbox.policy());
      for (CallLines.Numbered call = lines.next(); call != null; call = lines.next()) {
        route(replay, call);
      }
      if (lines.forOthers() > 0) {
        note(
            "skipped "
                + count(lines.forOthers(), "call")
                + " to other services than "
                + consumer.url().service());
      }
    } catch (IOException e) {
      throw new DocumentException(
          file,
          "cannot be read: " + String.valueOf(e.getMessage()).replaceFirst("^.*\\((.*)\\)$", "$1"));
    }
  }

  private static LongStream range(String text) {
    Matcher ends = RANGE.matcher(text.strip());
    List<BigInteger> both =
        ends.matches()
            ? List.of(new BigInteger(ends.group(1)), new BigInteger(ends.group(2)))
            : List.of();
    if (both.isEmpty()
        || both.stream().anyMatch(end -> end.bitLength() >= Long.SIZE)
        || both.get(0).compareTo(both.get(1)) > 0) {
      throw new DocumentException(
          "--ids", "expected two whole numbers, the smaller first, such as 1..10000");
    }
    return LongStream.rangeClosed(both.get(0).longValue(), both.get(1).longValue());
  }

  private void route(Replay replay, CallLines.Numbered call) {
    replay.route(call);
    if (System.nanoTime() - shownAt > PROGRESS_NANOS) {
      shownAt = System.nanoTime();
      progress(count(replay.calls(), "call") + " so far");
    }
  }
}
