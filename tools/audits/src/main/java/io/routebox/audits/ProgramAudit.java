package io.routebox.audits;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Routes a sequence of calls by a generated program in three ways: with the cache, without it, and
 * on the language's own runtime. All three must select the same providers, or fail. It uses the
 * public API alone, so it also runs against a release.
 */
final class ProgramAudit {
  private static final int CALLS = 100;

  /** The runtimes are slow, and keep nothing from one call to the next. */
  private static final int CALLS_OF_RUNTIME = 40;

  private static final String FAILED = "failed";
  private static final List<String> LOCALES =
      List.of("en-US", "tr-TR", "th-TH-u-nu-thai", "ar-EG", "lt");

  /** Time is not what is judged here. */
  private static final String POLICY =
      "version: 1\nlimits: {cpuMillis: 20000, compileMillis: 60000, compilesPerMinute: 1000000}\n";

  /** The programs, and then the check that they had every kind of syntax. */
  final List<String> names;

  private final String language;
  private final Settings settings;
  private final Grammar grammar;
  private final PlainRules.Language runtime;
  private final Routebox storing;
  private final Routebox running;
  private int hits;

  ProgramAudit(String language, Settings settings) {
    this.language = language;
    this.settings = settings;
    names =
        Stream.concat(
                IntStream.range(0, settings.probes()).mapToObj(i -> "program " + i),
                Stream.of("syntax"))
            .toList();
    grammar = new Grammar(language);
    runtime = PlainRules.of(language);
    Policy policy = Policy.parse("audit", POLICY);
    storing =
        Routebox.builder()
            .policy(policy)
            .isolation(settings.isolation())
            .onDecision((service, decision, cached, nanos) -> hits += cached ? 1 : 0)
            .build();
    running = Routebox.builder().policy(policy).cacheBytes(0).build();
  }

  private Random randomFor(int index) {
    return new Random(new Random(settings.seed() * 1_000_003 + index).nextLong());
  }

  /** Returns how many calls the cache answered. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    starting.accept(names.get(index));
    if (index == settings.probes()) {
      SyntaxCoverage.missing(
              language, IntStream.range(0, index).mapToObj(i -> grammar.program(randomFor(i))))
          .forEach(kind -> fault.accept("no program has " + kind));
      return 0;
    }
    Random random = randomFor(index);
    String program = grammar.program(random);
    List<Call> calls = Calls.sequence(random, CALLS);
    // A worker keeps its own locale, in which Groovy words its errors.
    if (settings.isolation() == Policy.Isolation.EMBEDDED) {
      Locale.setDefault(Locale.forLanguageTag(LOCALES.get(index % LOCALES.size())));
    }
    hits = 0;
    Optional<String> found = faultOf(program, calls);
    int answered = hits;
    // An hour may have ended between two answers.
    if (found.isPresent() && faultOf(program, calls).isPresent()) {
      String small = shrink(program, calls, found.get());
      fault.accept(
          names.get(index)
              + " in "
              + Locale.getDefault()
              + ": "
              + faultOf(small, calls).orElse(found.get())
              + " <<"
              + small.replace("\n", " ¶ ")
              + ">>");
    }
    return answered;
  }

  /** Drops each line without which there is still a fault of the same kind. */
  private String shrink(String program, List<Call> calls, String fault) {
    List<String> lines = new ArrayList<>(program.lines().toList());
    for (int i = lines.size() - 2; i >= 0 && !fault.startsWith("refused"); i--) {
      String line = lines.remove(i);
      if (line.contains("invokers")
          || faultOf(String.join("\n", lines), calls)
              .filter(
                  other ->
                      other.regionMatches(0, fault, 0, 10)
                          && other.contains(FAILED) == fault.contains(FAILED))
              .isEmpty()) {
        lines.add(i, line);
      }
    }
    return String.join("\n", lines);
  }

  private Optional<String> faultOf(String program, List<Call> calls) {
    List<Rule> rules = List.of(Rule.script(language, program).withRuntime(true).withForce(true));
    try (Router<Integer> stored = routerOf(storing);
        Router<Integer> run = routerOf(running)) {
      List<RuleError> refusals = run.setRules(rules).get(0).analysis().violations();
      if (refusals.stream().anyMatch(refusal -> refusal.kind() == RuleError.Kind.LIMIT)) {
        return Optional.empty();
      }
      if (!refusals.isEmpty() || !stored.setRules(rules).get(0).accepted()) {
        return Optional.of("refused: " + refusals);
      }
      Function<Call, String> plain = runtime.load(program);
      for (int i = 0; i < calls.size(); i++) {
        Call call = calls.get(i);
        Decision<Integer> ours = run.route(call);
        Optional<RuleError> error = ours.rules().get(0).error();
        if (error.filter(one -> one.kind() == RuleError.Kind.LIMIT).isPresent()) {
          // It would be set aside, after a number of runs that depends on the cache.
          break;
        }
        String cached = describe(stored.route(call));
        if (!cached.equals(describe(ours))) {
          return Optional.of(
              "the cache gives "
                  + cached
                  + ", and a run "
                  + describe(ours)
                  + " for "
                  + Calls.describe(call));
        }
        if (i < CALLS_OF_RUNTIME
            && error.filter(one -> one.kind() == RuleError.Kind.DENIED).isEmpty()
            && PlainRules.canJudge(language, call)) {
          String theirs = outcome(plain, call);
          if (!PlainRules.isOwnFault(theirs)
              && (error.isPresent() ? !theirs.startsWith(FAILED) : !theirs.equals(cached))) {
            return Optional.of(
                "the runtime gives "
                    + theirs
                    + ", and Routebox "
                    + cached
                    + " for "
                    + Calls.describe(call));
          }
        }
      }
      return Optional.empty();
    }
  }

  private static Router<Integer> routerOf(Routebox routebox) {
    Router<Integer> router =
        routebox.router(
            ServiceUrl.parse("consumer://10.0.0.99/Shop"),
            number -> ServiceUrl.parse("dubbo://10.0.0." + number + ":1/Shop"),
            number -> true);
    router.setProviders(IntStream.range(0, PlainRules.PROVIDERS).boxed().toList());
    return router;
  }

  private static String describe(Decision<Integer> decision) {
    return decision
        .rules()
        .get(0)
        .error()
        .map(RuleError::toString)
        .orElse(decision.selected().toString());
  }

  private static String outcome(Function<Call, String> plain, Call call) {
    try {
      return plain.apply(call);
    } catch (Exception | AssertionError e) {
      return FAILED + " with " + String.valueOf(e).lines().findFirst().orElse("");
    }
  }
}
