package io.routebox.audits;

import io.routebox.AuditEvent;
import io.routebox.Routebox;
import io.routebox.document.Text;
import io.routebox.policy.Approvals;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fault injection. While several threads call several services, it makes faults of the machine in a
 * seeded order, and changes rules in the middle of them. It checks on each call that the decision
 * is that of the last accepted rules, or else a failure that is reported and that a fault explains.
 * Soon after each fault the latest rules have to be in force, and no rule may ever be blamed.
 */
final class FaultAudit {
  private static final int SERVICES = 3;
  private static final int CALLERS = 6;

  private enum Fault {
    PROVIDERS_CHANGE,
    EQUAL_PROVIDERS,
    APPROVALS_CUT_SHORT,
    EXECUTOR_REJECTS,
    REVOKED_WHILE_EXECUTOR_REJECTS,
    ROUTERS_COME_AND_GO,
    BUSY_PROCESSORS,
    ONE_WORKER_KILLED,
    ALL_WORKERS_KILLED,
    WORKERS_KILLED_AS_THEY_BOOT,
    ONE_WORKER_FROZEN,
    ALL_WORKERS_FROZEN;

    boolean hitsWorkers() {
      return name().contains("WORKER");
    }
  }

  private final String language;
  private final Settings settings;
  private final Random random;
  private final long recoveryNanos;
  private final List<ModelledService> services = new ArrayList<>();
  private final Set<String> findings = ConcurrentHashMap.newKeySet();
  private final Set<String> servicesWithReports = ConcurrentHashMap.newKeySet();
  private final AtomicLong calls = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();
  private final AtomicLong failuresHeard = new AtomicLong();
  private final Set<String> servicesWithFailures = ConcurrentHashMap.newKeySet();

  /** A call that starts after this may not fail. */
  private volatile long mayFailUntil = Long.MIN_VALUE;

  private volatile boolean rejecting;
  private volatile boolean finished;
  private volatile String stage = "the start";

  FaultAudit(String language, Settings settings) {
    this.language = language;
    this.settings = settings;
    random = new Random(settings.seed());
    recoveryNanos = TimeUnit.SECONDS.toNanos(settings.timed() ? 5 : 60);
  }

  /** Makes {@code probes} faults, and returns how many calls were checked. */
  int audit(int unused, Consumer<String> starting, Consumer<String> fault) {
    try {
      Path approvals = Files.createTempFile("approvals", ".yaml");
      try {
        run(approvals);
      } finally {
        Files.delete(approvals);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    findings.stream().sorted().forEach(fault);
    return (int) Math.min(Integer.MAX_VALUE, calls.get());
  }

  private void run(Path approvals) throws IOException, InterruptedException {
    Files.writeString(approvals, approvalsWithout(""));
    // With derived reads, few calls would reach a worker.
    Policy policy =
        Policy.parse(
            "faults",
            "version: 1\nderivedReads: false\napprovals: " + Text.quoted(approvals.toString()));
    try (Routebox routebox =
        Routebox.builder()
            .policy(policy)
            .isolation(settings.isolation())
            .runAheadOn(
                work -> {
                  if (rejecting) {
                    throw new RejectedExecutionException("the queue is full");
                  }
                  work.run();
                })
            .onAudit(this::hear)
            .onDecision(
                (service, decision, cached, nanos) ->
                    failuresHeard.addAndGet(decision.hasErrors() ? 1 : 0))
            .build()) {
      IntStream.range(0, SERVICES)
          .forEach(i -> services.add(new ModelledService(routebox, i, language)));
      List<Thread> callers =
          IntStream.range(0, CALLERS).mapToObj(i -> new Thread(() -> keepCalling(i))).toList();
      callers.forEach(Thread::start);
      List<Fault> left = new ArrayList<>();
      for (int i = 1; i <= settings.probes() && findings.isEmpty(); i++) {
        if (left.isEmpty()) {
          Stream.of(Fault.values())
              .filter(
                  fault ->
                      !fault.hitsWorkers() || settings.isolation() != Policy.Isolation.EMBEDDED)
              .forEach(left::add);
          Collections.shuffle(left, random);
        }
        Fault fault = left.remove(0);
        stage = "fault " + i + ", " + fault;
        boolean mayFail = fault.hitsWorkers() || fault == Fault.REVOKED_WHILE_EXECUTOR_REJECTS;
        long before = mayFailUntil;
        mayFailUntil = mayFail ? Long.MAX_VALUE : before;
        inject(fault, routebox, approvals, services.get(random.nextInt(SERVICES)));
        mayFailUntil = mayFail ? System.nanoTime() + recoveryNanos : before;
        await(
            "the latest rules are not in force again",
            () ->
                services.stream()
                    .allMatch(
                        service -> service.confirmRules() && check(service, "new " + calls.get())));
        // The fault is over, and explains no later failure.
        mayFailUntil = Math.min(mayFailUntil, System.nanoTime() + TimeUnit.SECONDS.toNanos(1));
      }
      finished = true;
      for (Thread caller : callers) {
        caller.join();
      }
    }
    if (failuresHeard.get() != failures.get()
        || !servicesWithReports.containsAll(servicesWithFailures)) {
      find(
          failures
              + " calls to "
              + servicesWithFailures
              + " failed, but listeners heard of "
              + failuresHeard
              + " and of "
              + servicesWithReports);
    }
  }

  private void inject(Fault fault, Routebox routebox, Path approvals, ModelledService service)
      throws IOException, InterruptedException {
    switch (fault) {
      case PROVIDERS_CHANGE -> repeat(10, 50, service::changeProviders);
      case EQUAL_PROVIDERS -> repeat(10, 20, service::setEqualProviders);
      case APPROVALS_CUT_SHORT -> {
        String whole = approvalsWithout("");
        Files.writeString(
            approvals,
            whole.substring(0, random.nextBoolean() ? 0 : random.nextInt(whole.length())));
        Thread.sleep(300 + random.nextInt(1000));
        Files.writeString(approvals, whole);
      }
      case EXECUTOR_REJECTS -> {
        rejecting = true;
        service.changeProviders();
      }
      case REVOKED_WHILE_EXECUTOR_REJECTS -> {
        rejecting = true;
        revoke(approvals, service);
      }
      case ROUTERS_COME_AND_GO ->
          repeat(
              5,
              20,
              () ->
                  new ModelledService(routebox, services.indexOf(service), language)
                      .router.close());
      case BUSY_PROCESSORS -> {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
        for (int i = 0; i < 4 * Runtime.getRuntime().availableProcessors(); i++) {
          new Thread(
                  () -> {
                    while (System.nanoTime() - end < 0) {
                      Thread.onSpinWait();
                    }
                  })
              .start();
        }
      }
      case ONE_WORKER_KILLED -> workers().limit(1).forEach(ProcessHandle::destroyForcibly);
      case ALL_WORKERS_KILLED -> workers().forEach(ProcessHandle::destroyForcibly);
      case WORKERS_KILLED_AS_THEY_BOOT ->
          repeat(5, 300, () -> workers().forEach(ProcessHandle::destroyForcibly));
      case ONE_WORKER_FROZEN -> freeze(workers().limit(1).toList());
      case ALL_WORKERS_FROZEN -> freeze(workers().toList());
    }
    if (random.nextBoolean() || fault == Fault.EXECUTOR_REJECTS) {
      service.changeRules();
    }
    Thread.sleep(fault == Fault.BUSY_PROCESSORS ? 1000 : 100);
    rejecting = false;
  }

  private void revoke(Path approvals, ModelledService service)
      throws IOException, InterruptedException {
    Files.writeString(approvals, approvalsWithout(service.latestScript().hash()));
    await(
        "a revoked script still runs",
        () -> {
          boolean stopped = service.call("user").decision().hasErrors();
          failures.addAndGet(stopped ? 1 : 0);
          return stopped;
        });
    Files.writeString(approvals, approvalsWithout(""));
  }

  /** Each version of each script, for its own service alone. */
  private String approvalsWithout(String revoked) {
    Map<String, String> notes = new LinkedHashMap<>();
    Map<String, Approvals.Terms> terms = new HashMap<>();
    for (int service = 0; service < SERVICES; service++) {
      for (int version = 0; version <= settings.probes(); version++) {
        String hash = ModelledService.script(language, service, version).hash();
        notes.put(hash, "");
        terms.put(hash, new Approvals.Terms(List.of(ModelledService.nameOf(service)), null));
      }
    }
    notes.remove(revoked);
    return new Approvals(notes, terms).toYaml();
  }

  private static Stream<ProcessHandle> workers() {
    return ProcessHandle.current().children();
  }

  /**
   * Nobody thaws them, so the fault ends when Routebox has killed them. An idle one is found only
   * when it is used.
   */
  private void freeze(List<ProcessHandle> workers) throws IOException, InterruptedException {
    for (ProcessHandle worker : workers) {
      new ProcessBuilder("sh", "-c", "kill -STOP " + worker.pid()).start().waitFor();
    }
    await(
        "a frozen worker is not replaced",
        () -> workers.stream().noneMatch(ProcessHandle::isAlive));
  }

  private static void repeat(int times, long pauseMillis, Runnable action)
      throws InterruptedException {
    for (int i = 0; i < times; i++) {
      action.run();
      Thread.sleep(pauseMillis);
    }
  }

  private void await(String otherwise, BooleanSupplier condition) throws InterruptedException {
    long end = System.nanoTime() + recoveryNanos;
    boolean met = condition.getAsBoolean();
    while (!met && System.nanoTime() - end < 0) {
      Thread.sleep(20);
      met = condition.getAsBoolean();
    }
    if (!met || System.nanoTime() - end > 0) {
      find(otherwise + " after " + TimeUnit.NANOSECONDS.toSeconds(recoveryNanos) + " s");
    }
  }

  /** Every other call is for a user who is new, and so needs a run. */
  private void keepCalling(int caller) {
    Random own = new Random(settings.seed() + caller);
    for (long i = 0; !finished; i++) {
      check(
          services.get(own.nextInt(SERVICES)),
          "u".repeat(own.nextInt(8)) + (own.nextBoolean() ? "" : caller + "-" + i));
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Makes a call, and returns whether the rules decided it. */
  private boolean check(ModelledService service, String user) {
    boolean excused = System.nanoTime() <= mayFailUntil;
    ModelledService.Answer answer = service.call(user);
    calls.incrementAndGet();
    if (!answer.decision().hasErrors()) {
      if (!answer.isExpected()) {
        find(service.name + " made a wrong decision in silence");
      }
      return true;
    }
    failures.incrementAndGet();
    servicesWithFailures.add(service.name);
    if (!excused && System.nanoTime() > mayFailUntil) {
      answer
          .decision()
          .rules()
          .forEach(
              rule ->
                  rule.error()
                      .ifPresent(
                          error -> find("a call failed without a fault: " + error.message())));
    }
    return false;
  }

  private void hear(AuditEvent event) {
    switch (event.type()) {
      case FAILED, REFUSED -> servicesWithReports.add(event.service());
      case QUARANTINED, STOPPED, LIMIT, DENIED -> find("a rule was blamed: " + event.message());
      default -> {}
    }
  }

  private void find(String finding) {
    findings.add(stage + ": " + finding);
  }
}
