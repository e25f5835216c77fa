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

/**
 * Compiles each kind of syntax nested in itself, and repeated, up to the limits, and reports where
 * the compiler outruns them.
 */
final class CompileAudit implements AutoCloseable {
  private static final long SLACK_NANOS = 700_000_000;
  private static final long SLACK_BYTES = 256 << 20;

  final List<String> shapes;
  private final PolicySandbox policy = new PolicySandbox(Policy.defaults());
  private final ScriptCompiler compiler;
  private final String start;
  private final Settings settings;

  CompileAudit(String language, Settings settings) {
    Dialect dialect = new Dialect(language);
    this.settings = settings;
    shapes = dialect.section("shapes");
    start = String.join("\n", dialect.section("before shapes")) + "\n";
    compiler = Bench.engineOf(language).start(policy);
  }

  /**
   * In a shape, {@code @} is where it nests and {@code %%} a number that differs each time. Returns
   * how many scripts were compiled.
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
      scripts.put("nested " + depth, unit.replace("%%", "0"));
      for (int share : depth <= 6 ? List.of(1, 6) : List.<Integer>of()) {
        StringBuilder repeated = new StringBuilder();
        for (int i = 0; repeated.length() + unit.length() * 2 < most / share; i++) {
          repeated.append(unit.replace("%%", "" + i)).append(";\n");
        }
        scripts.put(
            "nested " + depth + " and repeated over " + repeated.length() + " bytes",
            repeated.toString());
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

  @Override
  public void close() {
    compiler.close();
    policy.close();
  }
}
