package io.routebox.audits;

import io.routebox.audits.ProbeSyntax.Callee;
import io.routebox.audits.Probes.Probe;
import io.routebox.engine.RuleError;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Calls an entry with ordinary operands, in the sandbox and on the plain runtime. The sandbox has
 * to give the same, or deny the call by name. It also has to give the same again when it is warm.
 */
final class AgreementAudit {
  private static final String FAILED = RuleError.Kind.FAILED.toString();

  /** How the runtimes say that arguments fit no overload of a Java member. */
  private static final Pattern NO_FORM =
      Pattern.compile(
          "MissingMethodException|Ambiguous method|Could not find matching constructor|ClassCastException|NoSuchMethodException|Can ?not (cast|invoke method|create new object)|unambiguously|no (method|constructor) .*for arguments|cannot convert instance|no Java method|wrong number of arguments");

  private final Bench bench;
  private final Settings settings;
  private final PlainRuntimes.Language own;
  private final PlainRuntimes.Language java;
  private final Map<List<Object>, Function<List<Integer>, String>> loaded = new HashMap<>();

  /** Patterns for the calls that differ on purpose, or that the plain runtime lacks. */
  private final List<Pattern> excused;

  AgreementAudit(Bench bench, Settings settings) {
    this.bench = bench;
    this.settings = settings;
    own = PlainRuntimes.of(bench.dialect.language);
    java = bench.dialect.language.equals("javascript") ? PlainRuntimes.nashorn() : own;
    excused = bench.dialect.section("differences").stream().map(Pattern::compile).toList();
  }

  /** Returns how many calls gave the same value on both sides. */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    Callee callee = bench.callees.get(index);
    if (bench
        .policy
        .allowed(bench.dialect.language)
        .getOrDefault(callee.entry(), "")
        .matches(".*Script\\.(clock|random|print).*")) {
      return 0;
    }
    List<Probe> probes = Probes.of(bench.dialect, callee, false, settings.seed());
    int agreed = 0;
    for (Probe probe : probes.subList(0, Math.min(probes.size(), settings.probes()))) {
      Bench.Located call = bench.locate(index, probe, CostAudit.SMALL, true);
      if (call == null) {
        continue;
      }
      String described = callee.entry() + ": " + probe.describe(bench.dialect, callee);
      starting.accept(described);
      Bench.Result ours = bench.run(call);
      if (ours.error() != null && ours.error().kind() != RuleError.Kind.FAILED && ours.reached()) {
        continue;
      }
      String again = bench.run(call).outcome();
      String report = described + "  => " + ours.outcome() + " <> ";
      if (!again.equals(ours.outcome())) {
        fault.accept(report + again + " the second time");
        break;
      }
      // What is excused whatever it gives is not run outside the sandbox at all.
      String theirs =
          isExcused(described) ? ours.outcome() : plain(callee.isJavas() ? java : own, call);
      boolean same =
          ours.error() == null ? theirs.equals(ours.outcome()) : theirs.startsWith(FAILED);
      if (!same && !isExcused(report + theirs)) {
        fault.accept(
            report + theirs + (ours.error() == null ? "" : "  (" + ours.error().message() + ")"));
        break;
      }
      agreed +=
          ours.error() == null && !isExcused(described) && theirs.equals(ours.outcome()) ? 1 : 0;
    }
    return agreed;
  }

  private boolean isExcused(String report) {
    return excused.stream().anyMatch(pattern -> pattern.matcher(report).find());
  }

  private String plain(PlainRuntimes.Language runtime, Bench.Located call) {
    Function<List<Integer>, String> script =
        loaded.computeIfAbsent(
            List.of(runtime, call.script()), unused -> runtime.load(call.script()));
    try {
      String shown = script.apply(call.arguments());
      return shown.substring(0, Math.min(shown.length(), 500));
    } catch (Exception | StackOverflowError | AssertionError e) {
      return NO_FORM.matcher(textOf(e)).find() ? FAILED + " to find a form" : FAILED;
    }
  }

  /** JRuby makes a message when it is asked for one, and can fail at that. */
  private static String textOf(Throwable thrown) {
    try {
      return thrown.toString();
    } catch (ClassCastException e) {
      return "";
    }
  }
}
