package io.routebox.audits;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.cli.internal.table.DecisionTable;
import io.routebox.cli.internal.table.Scene;
import io.routebox.document.Text;
import io.routebox.engine.CallData;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.FixedCall;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks what a reviewer is told of a generated program against real runs of its plain form. {@code
 * check} has to name all that a run reads. If {@code explain} calls its table complete, each call
 * has to meet exactly one row and get that row's providers, unless it is outside the table's
 * assumptions.
 */
final class ReviewAudit {
  private static final int CALLS = 100;
  private static final int MAX_PATHS = 300;
  private static final ServiceUrl CONSUMER = ServiceUrl.parse("consumer://10.0.0.99/Shop");
  private static final List<ServiceUrl> PROVIDERS =
      IntStream.range(0, PlainRules.PROVIDERS)
          .mapToObj(number -> ServiceUrl.parse("dubbo://10.0.0." + number + ":1/Shop"))
          .toList();

  /** Time is not what is judged here. */
  private static final Policy POLICY =
      Policy.parse(
          "audit",
          "version: 1\nlimits: {cpuMillis: 20000, compileMillis: 60000, compilesPerMinute: 1000000}\n");

  final List<String> names;

  private final String language;
  private final Settings settings;
  private final Grammar grammar;
  private final Routebox plain = Routebox.builder().policy(POLICY).cacheBytes(0).build();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
  private final Scene scene =
      new Scene(POLICY, CONSUMER, PROVIDERS, List.of(), List.of(), false, now);

  ReviewAudit(String language, Settings settings) {
    this.language = language;
    this.settings = settings;
    names = IntStream.range(0, settings.probes()).mapToObj(i -> "program " + i).toList();
    grammar = new Grammar(language);
  }

  /** Returns how many calls met a row of a complete table. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    starting.accept(names.get(index));
    Random random = new Random(new Random(settings.seed() * 1_000_003 + index).nextLong());
    Rule rule = Rule.script(language, grammar.program(random)).withRuntime(true).withForce(true);
    Consumer<String> report =
        what ->
            fault.accept(
                names.get(index)
                    + ": "
                    + what
                    + " <<"
                    + rule.text().replace("\n", " \u00b6 ")
                    + ">>");
    Review review = plain.review(List.of(rule)).get(0);
    if (!review.accepted()) {
      return 0;
    }
    scene.clear();
    scene.add(List.of(rule));
    DecisionTable table = DecisionTable.of(scene, MAX_PATHS);
    table.open().stream()
        .filter(reason -> reason.startsWith("a row is wrong"))
        .findFirst()
        .ifPresent(report);
    int met = 0;
    try (Router<ServiceUrl> router = plain.router(CONSUMER, url -> url, url -> true)) {
      router.setProviders(PROVIDERS);
      router.setRules(List.of(rule));
      for (Call call : Calls.sequence(random, CALLS)) {
        Set<CallData> read = EnumSet.noneOf(CallData.class);
        if (router
            .route(watched(call, read))
            .rules()
            .get(0)
            .error()
            .filter(error -> error.kind() == RuleError.Kind.LIMIT)
            .isPresent()) {
          break;
        }
        if (!review.analysis().callData().containsAll(read)) {
          report.accept("check says " + review.analysis().callData() + ", and a run reads " + read);
          break;
        }
        if (table.isComplete() && !table.locator().declines(call)) {
          Decision<ServiceUrl> decision = router.route(FixedCall.of(call, now, 0L));
          List<DecisionTable.Row> rows = table.locator().rowsOf(call);
          if (rows.isEmpty()
              ? !isOutsideAssumptions(call)
              : rows.size() > 1
                  || !rows.get(0).ending().selected().equals(decision.selected())
                  || (rows.get(0).ending().error() != null) != decision.hasErrors()) {
            report.accept(
                Calls.describe(call)
                    + " gets "
                    + decision.indexes()
                    + ", and meets "
                    + Text.shorten(rows.toString(), 600));
            break;
          }
          met += rows.size();
        }
      }
    }
    return met;
  }

  /** Whether a call has a fraction, or a text that is long or not ASCII. */
  private static boolean isOutsideAssumptions(Call call) {
    return Stream.of(
            call.arguments().subList(0, 1),
            ((Map<?, ?>) call.arguments().get(1)).values(),
            call.attachments().values())
        .flatMap(Collection::stream)
        .anyMatch(
            value ->
                value instanceof Double
                    || (value instanceof String text && !text.matches("[ -~]{0,40}")));
  }

  private static Call watched(Call call, Set<CallData> read) {
    return new Call() {
      @Override
      public String method() {
        read.add(CallData.METHOD);
        return call.method();
      }

      @Override
      public List<?> arguments() {
        read.add(CallData.ARGUMENTS);
        return call.arguments();
      }

      @Override
      public Map<String, ?> attachments() {
        read.add(CallData.ATTACHMENTS);
        return call.attachments();
      }
    };
  }
}
