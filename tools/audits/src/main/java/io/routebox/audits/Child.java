package io.routebox.audits;

import static java.util.Objects.requireNonNull;

import io.routebox.document.Text;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One audit of one language, in a JVM of its own. A call that hangs or fills the heap is reported,
 * and ends it.
 */
public final class Child {
  static final String FAULT = "fault ";
  static final String DONE = "done ";
  private static final long HUNG_NANOS = TimeUnit.SECONDS.toNanos(15);

  private interface Audit {
    int audit(int index, Consumer<String> starting, Consumer<String> fault);
  }

  private record Call(int index, String description, long startedAt) {}

  private static volatile @Nullable Call current;

  private Child() {}

  /**
   * Takes the audit, the language, the entry to start from, and settings. It prints {@code done
   * INDEX CALLS} after each entry.
   */
  public static void main(String[] arguments) {
    Settings settings = Settings.of(Main.settingsIn(arguments));
    List<String> names;
    Audit audit;
    if (arguments[0].equals("compiling")) {
      CompileAudit compiling = new CompileAudit(arguments[1], settings);
      names = compiling.shapes;
      audit = compiling::audit;
    } else if (arguments[0].equals("faults")) {
      names = List.of("faults");
      audit = new FaultAudit(arguments[1], settings)::audit;
    } else if (arguments[0].equals("reviews")) {
      ReviewAudit reviews = new ReviewAudit(arguments[1], settings);
      names = reviews.names;
      audit = reviews::audit;
    } else if (arguments[0].equals("programs")) {
      ProgramAudit programs = new ProgramAudit(arguments[1], settings);
      names = programs.names;
      audit = programs::audit;
    } else {
      Bench bench =
          switch (arguments[0]) {
            case "compositions" -> new Bench(arguments[1], "composition");
            case "leaks" ->
                LeakAudit.bench(arguments[1], requireNonNull(System.getProperty("secret")));
            default -> new Bench(arguments[1], "script");
          };
      names = bench.callees.stream().map(ProbeSyntax.Callee::entry).toList();
      if (bench.locate(0, new Probes.Probe(0, List.of(0, 0, 0, 0)), 1, false) == null) {
        throw new IllegalStateException("the probes' own script is refused: " + bench.lastRefusal);
      }
      audit =
          switch (arguments[0]) {
            case "costs" -> new CostAudit(bench, settings)::audit;
            case "compositions" -> new CompositionAudit(bench, settings)::audit;
            case "leaks" -> new LeakAudit(bench, settings)::audit;
            default -> new AgreementAudit(bench, settings)::audit;
          };
    }
    long thread = Thread.currentThread().getId();
    Thread guard = new Thread(() -> guard(thread));
    guard.setDaemon(true);
    guard.start();
    for (int i = Integer.parseInt(arguments[2]); i < names.size(); i++) {
      int index = i;
      if (settings.takes(arguments[0].equals("compiling") ? 16 * i : i, names.get(i))) {
        int calls =
            audit.audit(
                i,
                call -> current = new Call(index, call, Bench.THREADS.getCurrentThreadCpuTime()),
                fault -> System.out.println(FAULT + Text.printable(fault)));
        System.out.println(DONE + i + " " + calls);
      }
    }
    System.out.flush();
    Runtime.getRuntime().halt(0);
  }

  private static void guard(long thread) {
    Runtime jvm = Runtime.getRuntime();
    while (true) {
      LockSupport.parkNanos(50_000_000);
      Call call = current;
      if (call != null && cpuNanosOf(thread) - call.startedAt() > HUNG_NANOS) {
        System.out.println(
            FAULT
                + "does not end: "
                + Text.printable(call.description())
                + "\n"
                + DONE
                + call.index()
                + " 0");
        System.out.flush();
        jvm.halt(Main.RESTART);
      }
    }
  }

  private static long cpuNanosOf(long thread) {
    try {
      return Bench.THREADS.getThreadCpuTime(thread);
    } catch (OutOfMemoryError e) {
      // The audit's own thread reports that.
      return 0;
    }
  }
}
