package io.routebox.worker.internal.parent;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.Analysis;
import io.routebox.engine.CacheKey;
import io.routebox.engine.Candidates;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.TableName;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.worker.internal.protocol.FrameReader;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.KeyFrames;
import io.routebox.worker.internal.protocol.Message;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The parent's end of one child JVM. One thread uses it at a time, and the pool's monitor watches.
 */
final class Worker {
  /** What a worker may hold of providers, beyond the list in use. */
  private static final int MAX_PROVIDERS = 40_000;

  private static final int MAX_FRAME_BYTES = 8 << 20;
  private static final int OUT_OF_MEMORY = 3;

  /** The statuses of a process that someone ended with SIGKILL or SIGTERM. */
  private static final Set<Integer> SIGNALLED = Set.of(128 + 9, 128 + 15);

  /** What cost a worker its life. */
  enum Loss {
    /** It was killed or frozen from outside. */
    MACHINE,
    /** It passed its CPU time or filled its heap. */
    RULE,
    /** It crashed, broke the protocol, or was both slow and busy. */
    UNKNOWN
  }

  private record Death(RuleException error, Loss loss) {}

  /** A provider list that the worker has. */
  private record SentList(long number, int size, WeakReference<Candidates> whole) {}

  private final Sandbox sandbox;
  private final Process process;
  private final OutputStream out;
  private final DataInputStream in;
  private final Set<Long> rules = new HashSet<>();
  private final Set<Long> notYetRun = new HashSet<>();
  private final Map<Candidates, SentList> sentLists = new WeakHashMap<>();
  private final Deque<SentList> oldestFirst = new ArrayDeque<>();
  private long lastListNumber;
  private long rulesVersion;
  private volatile @Nullable Deadline deadline;
  private volatile @Nullable Death death;

  Worker(ScriptEngine engine, Sandbox sandbox, Launcher launcher) throws IOException {
    this.sandbox = sandbox;
    process = launcher.launch(engine, sandbox.limit(Limit.WORKER_HEAP_BYTES));
    out = process.getOutputStream();
    in = new DataInputStream(process.getInputStream());
  }

  private interface Exchange<T> {
    T carryOut() throws IOException;
  }

  /**
   * Exchanges frames with the worker under a deadline. If the exchange fails, the worker is killed.
   */
  private <T> T talk(Deadline until, Exchange<T> exchange) {
    deadline = until;
    try {
      return exchange.carryOut();
    } catch (RuleException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      kill(deathBy(e));
      throw requireNonNull(death).error();
    } catch (Error e) {
      kill(RuleException.passing(RuleError.Kind.FAILED, "the talk with the worker broke off"));
      throw e;
    } finally {
      deadline = null;
    }
  }

  private Death deathBy(Exception e) {
    if (e instanceof ProtocolException) {
      return new Death(
          RuleException.passing(
              RuleError.Kind.FAILED, "the worker was killed for sending " + e.getMessage()),
          Loss.UNKNOWN);
    }
    Process ended = process.onExit().completeOnTimeout(process, 1, TimeUnit.SECONDS).join();
    if (!ended.isAlive() && ended.exitValue() == OUT_OF_MEMORY) {
      return new Death(
          Limit.WORKER_HEAP_BYTES.exceeded(sandbox.limit(Limit.WORKER_HEAP_BYTES)), Loss.RULE);
    }
    return new Death(
        RuleException.passing(
            RuleError.Kind.FAILED,
            "the worker was lost"
                + (ended.isAlive() ? "" : ", with exit status " + ended.exitValue())),
        !ended.isAlive() && SIGNALLED.contains(ended.exitValue()) ? Loss.MACHINE : Loss.UNKNOWN);
  }

  private FrameReader receive(long maxBytes) throws IOException {
    out.flush();
    FrameReader frame = FrameReader.next(in, Math.min(maxBytes, MAX_FRAME_BYTES));
    if (frame.kind() == Message.ERROR) {
      throw frame.error();
    }
    return frame;
  }

  private FrameReader expect(Message kind) throws IOException {
    FrameReader frame = receive(MAX_FRAME_BYTES);
    if (frame.kind() != kind) {
      throw new ProtocolException(frame.kind() + " in place of " + kind);
    }
    return frame;
  }

  void boot(ScriptEngine engine) {
    talk(
        Deadline.forBoot(),
        () -> {
          new FrameWriter(Message.START)
              .text(engine.getClass().getName())
              .limits(sandbox)
              .flag(sandbox.derivedReads())
              .flag(sandbox.timeZone().isPresent())
              .list(sandbox.accessorNames(), FrameWriter::text)
              .texts(sandbox.allowed(Sandbox.VIEWS))
              .texts(sandbox.allowed(engine.language()))
              .writeTo(out);
          return expect(Message.READY);
        });
  }

  boolean has(long rule) {
    return rules.contains(rule);
  }

  /** What a rule's text shows. */
  record Compiled(Analysis analysis, List<CacheKey> keys, List<TableName> tables) {}

  Compiled compile(long rule, String source) {
    return talk(
        Deadline.forCompile(sandbox),
        () -> {
          new FrameWriter(Message.COMPILE).number(rule).text(source).writeTo(out);
          FrameReader frame = expect(Message.ANALYSIS);
          Compiled compiled =
              new Compiled(
                  frame.analysis(), KeyFrames.descriptionsIn(frame), KeyFrames.tablesIn(frame));
          rules.add(rule);
          notYetRun.add(rule);
          return compiled;
        });
  }

  /** Has the worker forget the rules that are no longer in use, if any may have gone. */
  void keepOnly(Set<Long> inUse, long version) {
    if (version == rulesVersion) {
      return;
    }
    rulesVersion = version;
    talk(
        Deadline.forCompile(sandbox),
        () -> {
          for (Long rule : List.copyOf(rules)) {
            if (!inUse.contains(rule) && rules.remove(rule)) {
              notYetRun.remove(rule);
              new FrameWriter(Message.DROP).number(rule).writeTo(out);
            }
          }
          return rules;
        });
  }

  Verdict run(long rule, Run run, Runnable onOverdue) {
    Candidates whole = run.candidates().whole();
    SentList known = sentLists.get(whole);
    SentList sent = known != null ? known : talk(Deadline.forCompile(sandbox), () -> send(whole));
    Deadline until = Deadline.forRun(sandbox, notYetRun.remove(rule), onOverdue);
    return talk(
        until,
        () -> {
          new FrameWriter(Message.RUN)
              .number(rule)
              .number(sent.number())
              .bits(run.candidates().indexes())
              .limits(run.sandbox())
              .flag(Requests.of(run) != null)
              .flag(Requests.mayLift(run))
              .writeTo(out);
          Replies replies = new Replies(run);
          // The parent keeps every read, so their bytes count against the run's memory.
          long allowance = sandbox.limit(Limit.ALLOCATED_BYTES);
          while (true) {
            FrameReader frame = receive(allowance);
            allowance -= frame.size();
            if (frame.kind() == Message.RESULT) {
              return replies.verdictOf(frame);
            }
            until.parentsTurn(true);
            FrameWriter reply = replies.to(frame);
            until.parentsTurn(false);
            if (reply != null) {
              reply.writeTo(out);
            }
          }
        });
  }

  private SentList send(Candidates whole) throws IOException {
    long held = oldestFirst.stream().mapToLong(SentList::size).sum() + whole.all().size();
    for (SentList old : List.copyOf(oldestFirst)) {
      Candidates list = old.whole().get();
      if (list == null || held > MAX_PROVIDERS) {
        held -= old.size();
        oldestFirst.remove(old);
        sentLists.remove(list);
        new FrameWriter(Message.DROP).number(old.number()).writeTo(out);
      }
    }
    // Lists have negative numbers, and rules positive ones.
    SentList sent =
        new SentList(--lastListNumber, whole.all().size() + 1, new WeakReference<>(whole));
    new FrameWriter(Message.PROVIDERS)
        .number(sent.number())
        .url(whole.consumer())
        .list(whole.all(), (frame, provider) -> frame.url(provider.url()))
        .writeTo(out);
    sentLists.put(whole, sent);
    oldestFirst.add(sent);
    return sent;
  }

  /** Called by the pool's monitor on each of its rounds. */
  void inspect() {
    Deadline until = deadline;
    Deadline.Overrun overrun =
        until == null
            ? null
            : until.round(process.info().totalCpuDuration().map(Duration::toMillis).orElse(-1L));
    if (until != null && overrun != null && until == deadline) {
      if (overrun.loss() == Loss.RULE) {
        until.reportOverdue();
      }
      kill(new Death(overrun.error(), overrun.loss()));
    }
  }

  boolean alive() {
    return death == null && process.isAlive();
  }

  /** What cost the worker its life, if it has ended. One that ended unasked had no rule running. */
  @Nullable Loss loss() {
    Death known = death;
    return known != null ? known.loss() : process.isAlive() ? null : Loss.MACHINE;
  }

  void kill(RuleException cause) {
    kill(new Death(cause, Loss.UNKNOWN));
  }

  private synchronized void kill(Death cause) {
    if (death == null) {
      death = cause;
    }
    // Process's own method would wait to close a pipe that another thread is stuck in.
    process.toHandle().destroyForcibly();
  }

  /** Waits briefly for a killed worker to go. */
  void awaitExit() {
    process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }
}
