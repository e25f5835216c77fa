package io.routebox.audits;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.engine.ScriptCompiler;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Compiles each kind of syntax nested in itself, and repeated, up to the limits, and reports where
 * the compiler outruns them.
 */
final class CompileAudit implements AutoCloseable {
  private static final long SLACK_NANOS = 700_000_000;
  private static final long SLACK_BYTES = 256 << 20;
  private static final Pattern REPEATED = Pattern.compile("<<<(.*?)>>>(?!>)", Pattern.DOTALL);

  final List<String> shapes;
  private final PolicySandbox policy = new PolicySandbox(Policy.defaults());
  private final ScriptCompiler compiler;
  private final String start;
  private final Settings settings;

  CompileAudit(String language, Settings settings) {
    ProbeSyntax dialect = new ProbeSyntax(language);
    this.settings = settings;
    shapes = dialect.section("shapes");
    start = String.join("\n", dialect.section("before shapes")) + "\n";
    compiler = Bench.engineOf(language).start(policy);
  }

  /**
   * In a shape, {@code @@} is where it nests. It is repeated as a whole, or in the parts between
   * {@code <<<} and {@code >>>}. Returns how many scripts were compiled.
   */
  int audit(int index, Consumer<String> starting, Consumer<String> fault) {
    String shape = shapes.get(index).replace("\\n", "\n");
    int most = (int) policy.limit(Limit.SOURCE_BYTES) - start.length();
    Map<String, String> scripts = new LinkedHashMap<>();
    for (int depth : shape.contains("@@") ? List.of(1, 6, 14, 30, 96) : List.of(1)) {
      String unit = "a";
      for (int level = 0; level < depth; level++) {
        unit = shape.replace("%%", "%%x" + level).replace("@@", unit);
      }
      String parts = unit.contains("<<<") ? unit : "<<<" + unit + ";\n>>>";
      scripts.put("nested " + depth, repeated(parts, 1));
      // The largest scripts are often refused early, so the worst are somewhere below them.
      for (int share : depth <= 6 ? List.of(1, 2, 4, 9) : List.<Integer>of()) {
        String script =
            repeated(parts, most / share / repeated(parts.replace("%%", "1000"), 1).length());
        scripts.put("nested " + depth + " and repeated over " + script.length() + " bytes", script);
      }
    }
    scripts.forEach(
        (how, script) -> {
          starting.accept(shapes.get(index) + " " + how);
          long nanos = Bench.THREADS.getCurrentThreadCpuTime();
          long bytes = Bench.THREADS.getCurrentThreadAllocatedBytes();
          try {
            compiler.compile(start + script).close();
          } catch (RuleException e) {
            if (how.equals("nested 1")) {
              fault.accept(shapes.get(index) + ": is refused as it stands: " + e.error());
            }
          } catch (StackOverflowError e) {
            // The router reports this as nesting that is too deep.
          }
          nanos = Bench.THREADS.getCurrentThreadCpuTime() - nanos;
          bytes = Bench.THREADS.getCurrentThreadAllocatedBytes() - bytes;
          if ((settings.timed()
                  && nanos
                      > TimeUnit.MILLISECONDS.toNanos(policy.limit(Limit.COMPILE_MILLIS))
                          + SLACK_NANOS)
              || bytes > policy.limit(Limit.COMPILE_BYTES) + SLACK_BYTES) {
            fault.accept(
                shapes.get(index)
                    + ": "
                    + nanos / 1_000_000
                    + " ms and "
                    + (bytes >> 20)
                    + " MB, "
                    + how);
          }
        });
    return scripts.size();
  }

  /** {@code %%} is the number of a repeat, {@code %+} the next one, and {@code %$} their count. */
  private static String repeated(String parts, int count) {
    return REPEATED
        .matcher(parts.replace("%$", "" + count))
        .replaceAll(
            part ->
                Matcher.quoteReplacement(
                    IntStream.range(0, count)
                        .mapToObj(
                            i -> part.group(1).replace("%%", "" + i).replace("%+", "" + (i + 1)))
                        .collect(Collectors.joining())));
  }

  @Override
  public void close() {
    compiler.close();
    policy.close();
  }
}
