package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import com.sun.management.ThreadMXBean;
import io.routebox.audits.ProbeSyntax.Callee;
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
import java.util.ArrayList;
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
 * under the policy.
 */
final class Bench implements AutoCloseable {
  static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int BATCH = 16;
  private static final int FORMS = 7;

  /** What one part of a run was charged, and what it used. */
  record Usage(String part, long steps, long nanos, long bytes) {}

  /**
   * What came of a run.
   *
   * @param told the keys of the attachments that it asked for, by which a probe's script reports
   */
  record Result(String printed, List<String> told, @Nullable RuleError error, List<Usage> parts) {
    /** Whether the operands could be made. */
    boolean reached() {
      return !parts.isEmpty();
    }

    String outcome() {
      return error == null ? printed : error.kind().toString();
    }
  }

  private static final String SPARE_LIMITS =
      "\nlimits: {steps: 1000000000, cpuMillis: 20000, allocatedBytes: 4000000000, compileMillis: 60000, compileBytes: 40000000000, sourceBytes: 1000000}";

  final ProbeSyntax dialect;
  final PolicySandbox policy;
  final List<Callee> callees;
  private final PolicySandbox spare;
  private final String frame;
  private final ScriptCompiler compiler;
  private final Candidates candidates;
  private final Map<String, Optional<CompiledRule>> scripts = new HashMap<>();
  private final TwoBudgets budget = new TwoBudgets();
  private final Sandbox sandbox;

  /** Under the default policy. */
  Bench(String language, String frame) {
    this(language, frame, "version: 1", "{}", "dubbo://10.0.0.1:1/S?zone=a");
  }

  /**
   * A bench under a policy.
   *
   * @param frame as in {@link ProbeSyntax#script}
   * @param settings the text of the policy, without its limits
   */
  Bench(String language, String frame, String settings, String limits, String provider) {
    Policy given = Policy.parse("audit", settings + "\nlimits: " + limits);
    spare = new PolicySandbox(Policy.parse("spare", settings + SPARE_LIMITS));
    this.frame = frame;
    policy = new PolicySandbox(given);
    dialect = new ProbeSyntax(language);
    callees = dialect.callees(policy);
    sandbox =
        (Sandbox)
            Proxy.newProxyInstance(
                Bench.class.getClassLoader(),
                new Class<?>[] {Sandbox.class},
                (self, method, passed) -> {
                  try {
                    return method.getName().equals("meterRun")
                        ? budget.start((Runnable) passed[0])
                        : method.invoke(policy, passed);
                  } catch (InvocationTargetException e) {
                    throw requireNonNull(e.getCause());
                  }
                });
    compiler = engineOf(language).start(spare);
    ServiceUrl url = ServiceUrl.parse(provider).without(given::hidesParameter);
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
  record Located(String script, List<Integer> arguments) {
    Located with(Integer... more) {
      return new Located(script, Stream.concat(arguments.stream(), Stream.of(more)).toList());
    }
  }

  @Nullable Located locate(int index, Probe probe, int size, boolean shows) {
    int start = index - index % BATCH;
    if (start != batchStart) {
      // All of a catalog's scripts together would fill the heap.
      scripts.values().forEach(rule -> rule.ifPresent(CompiledRule::close));
      scripts.clear();
      texts.clear();
      batchStart = start;
    }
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
              unused -> dialect.script(frame, forms.get()));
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
  private int batchStart;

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
    List<String> told = new ArrayList<>();
    RuleError error = null;
    Read.Source source =
        read ->
            switch (read.kind()) {
              case ITEM -> call.arguments().get((Integer) requireNonNull(read.key()));
              case SIZE -> call.arguments().size();
              case ENTRY -> {
                told.add(String.valueOf(read.key()));
                budget.hear(String.valueOf(read.key()));
                yield "heard";
              }
              case CLOCK, RANDOM -> 1_700_000_000_000L;
              case METHOD -> "find";
              case AVAILABLE, INSTANCE -> true;
              case KEYS -> List.of();
              case ATTACHMENTS -> Read.Shape.MAP;
              default -> Read.Shape.LIST;
            };
    try {
      requireNonNull(scripts.get(call.script()))
          .orElseThrow()
          .run(new Run(sandbox, candidates, source, printed::append));
    } catch (RuleException e) {
      error = e.error();
    }
    budget.endPart();
    return new Result(printed.toString(), told, error, List.copyOf(budget.parts));
  }

  @Override
  public void close() {
    compiler.close();
    spare.close();
    policy.close();
  }

  /**
   * A run starts on spare limits. Each time it says {@code part NAME}, it gets a new budget under
   * the policy, and with {@code spare} it goes back.
   */
  private final class TwoBudgets implements Budget {
    private Runnable interrupt = () -> {};
    private @Nullable Budget current;
    private final List<Usage> parts = new ArrayList<>();
    private @Nullable String part;
    private long steps;
    private long nanos;
    private long bytes;

    Budget start(Runnable stop) {
      interrupt = stop;
      parts.clear();
      current = spare.meterRun(stop);
      return this;
    }

    void hear(String said) {
      if (said.startsWith("part ") || said.equals("spare")) {
        now().close();
        endPart();
        part = said.equals("spare") ? null : said.substring("part ".length());
        steps = 0;
        nanos = THREADS.getCurrentThreadCpuTime();
        bytes = THREADS.getCurrentThreadAllocatedBytes();
        current = (part == null ? spare : policy).meterRun(interrupt);
      }
    }

    void endPart() {
      if (part != null) {
        parts.add(
            new Usage(
                part,
                steps,
                THREADS.getCurrentThreadCpuTime() - nanos,
                THREADS.getCurrentThreadAllocatedBytes() - bytes));
        part = null;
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
