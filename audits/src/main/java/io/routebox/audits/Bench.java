package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import com.sun.management.ThreadMXBean;
import io.routebox.audits.Dialect.Callee;
import io.routebox.audits.Probes.Probe;
import io.routebox.engine.Budget;
import io.routebox.engine.Candidates;
import io.routebox.engine.CompiledRule;
import io.routebox.engine.Limit;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs probes in one engine. Operands are made with time and memory to spare, and the call itself
 * under the default policy.
 */
final class Bench implements AutoCloseable {
  static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int BATCH = 16;
  private static final int FORMS = 7;

  /** What a call printed or failed with, and what it was charged and used. */
  record Result(
      String printed,
      @Nullable RuleError error,
      boolean reached,
      long steps,
      long nanos,
      long bytes) {
    String outcome() {
      return error == null ? printed : error.kind().toString();
    }
  }

  final Dialect dialect;
  final PolicySandbox policy = new PolicySandbox(Policy.defaults());
  final List<Callee> callees;
  private final PolicySandbox spare =
      new PolicySandbox(
          Policy.parse(
              "spare",
              "version: 1\nlimits: {steps: 1000000000, cpuMillis: 20000, allocatedBytes: 4000000000, compileMillis: 60000, compileBytes: 40000000000}"));
  private final ScriptCompiler compiler;
  private final Candidates candidates;
  private final Map<String, Optional<CompiledRule>> scripts = new HashMap<>();
  private final TwoBudgets budget = new TwoBudgets();
  private final Sandbox sandbox;

  Bench(String language) {
    dialect = new Dialect(language);
    callees = dialect.callees(policy);
    sandbox =
        (Sandbox)
            Proxy.newProxyInstance(
                Bench.class.getClassLoader(),
                new Class<?>[] {Sandbox.class},
                (self, method, given) -> {
                  try {
                    return method.getName().equals("meterRun")
                        ? budget.start((Runnable) given[0])
                        : method.invoke(policy, given);
                  } catch (InvocationTargetException e) {
                    throw requireNonNull(e.getCause());
                  }
                });
    compiler = engineOf(language).start(spare);
    ServiceUrl url = ServiceUrl.parse("dubbo://10.0.0.1:1/S?zone=a");
    candidates = Candidates.of(url, List.of(url));
  }

  static ScriptEngine engineOf(String language) {
    return ServiceLoader.load(ScriptEngine.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(engine -> engine.language().equals(language))
        .findFirst()
        .orElseThrow();
  }

  /**
   * A script with a probe's form, and the arguments that pick it. Null if the form is refused at
   * load.
   */
  record Located(String script, List<Integer> arguments) {}

  @Nullable Located locate(int index, Probe probe, int size, boolean shows) {
    int start = index - index % BATCH;
    List<Supplier<List<String>>> sizes =
        List.of(
            () -> formsOf(start, Math.min(callees.size(), start + BATCH)),
            () -> formsOf(index, index + 1),
            () -> List.of(callees.get(index).forms().get(probe.form())));
    for (int i = 0; i < sizes.size(); i++) {
      Supplier<List<String>> forms = sizes.get(i);
      String script =
          texts.computeIfAbsent(
              i + " " + (i == 0 ? start : index) + " " + (i == 2 ? probe.form() : 0),
              unused -> dialect.script(forms.get()));
      if (scripts.computeIfAbsent(script, this::compile).isPresent()) {
        return new Located(
            script,
            Stream.concat(
                    Stream.of(
                        size,
                        shows ? 1 : 0,
                        i == 2 ? 0 : probe.form() + (i == 0 ? (index - start) * FORMS : 0)),
                    probe.operands().stream())
                .toList());
      }
    }
    return null;
  }

  private final Map<String, String> texts = new HashMap<>();

  private List<String> formsOf(int from, int to) {
    return callees.subList(from, to).stream()
        .flatMap(
            callee ->
                Stream.concat(callee.forms().stream(), Stream.generate(() -> "")).limit(FORMS))
        .toList();
  }

  private Optional<CompiledRule> compile(String script) {
    try {
      return Optional.of(compiler.compile(script));
    } catch (RuleException e) {
      lastRefusal = e.error().toString();
      return Optional.empty();
    }
  }

  String lastRefusal = "";

  Result run(Located call) {
    StringBuilder printed = new StringBuilder();
    RuleError error = null;
    Read.Source source =
        read ->
            switch (read.kind()) {
              case ITEM -> call.arguments().get((Integer) requireNonNull(read.key()));
              case SIZE -> call.arguments().size();
              case ENTRY -> {
                budget.beginTheCall();
                yield "marked";
              }
              case CLOCK, RANDOM -> 1_700_000_000_000L;
              default -> Read.Shape.LIST;
            };
    try {
      requireNonNull(scripts.get(call.script()))
          .orElseThrow()
          .run(new Run(sandbox, candidates, source, printed::append));
    } catch (RuleException e) {
      error = e.error();
    }
    return new Result(
        printed.toString(),
        error,
        budget.nanos > 0,
        budget.steps,
        THREADS.getCurrentThreadCpuTime() - budget.nanos,
        THREADS.getCurrentThreadAllocatedBytes() - budget.bytes);
  }

  @Override
  public void close() {
    compiler.close();
    spare.close();
    policy.close();
  }

  private final class TwoBudgets implements Budget {
    private Runnable interrupt = () -> {};
    private @Nullable Budget current;
    long steps;
    long nanos;
    long bytes;

    Budget start(Runnable stop) {
      interrupt = stop;
      nanos = 0;
      current = spare.meterRun(stop);
      return this;
    }

    void beginTheCall() {
      if (nanos == 0) {
        now().close();
        steps = 0;
        nanos = THREADS.getCurrentThreadCpuTime();
        bytes = THREADS.getCurrentThreadAllocatedBytes();
        current = policy.meterRun(interrupt);
      }
    }

    private Budget now() {
      return requireNonNull(current);
    }

    @Override
    public void charge(long count) {
      now().charge(count);
      steps += count;
    }

    @Override
    public void enter() {
      now().enter();
      steps++;
    }

    @Override
    public void leave() {
      now().leave();
    }

    @Override
    public void check(Limit limit, long amount) {
      now().check(limit, amount);
    }

    @Override
    public RuleException abort(RuleException error) {
      return now().abort(error);
    }

    @Override
    public @Nullable RuleException breach() {
      return now().breach();
    }

    @Override
    public void close() {
      now().close();
    }
  }
}
