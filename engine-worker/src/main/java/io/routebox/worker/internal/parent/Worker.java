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

  /** A provider list that the worker has. */
  private record Listing(long number, int size, WeakReference<Candidates> whole) {}

  private final Sandbox sandbox;
  private final Process process;
  private final OutputStream out;
  private final DataInputStream in;
  private final Set<Long> rules = new HashSet<>();
  private final Map<Candidates, Listing> listings = new WeakHashMap<>();
  private final Deque<Listing> oldestFirst = new ArrayDeque<>();
  private long lastListing;
  private long rulesVersion;
  private volatile @Nullable Deadline deadline;
  private volatile @Nullable RuleException death;

  Worker(ScriptEngine engine, Sandbox sandbox, Launcher launcher) throws IOException {
    this.sandbox = sandbox;
    process = launcher.launch(engine, sandbox.limit(Limit.WORKER_HEAP_BYTES));
    out = process.getOutputStream();
    in = new DataInputStream(process.getInputStream());
  }

  private interface Exchange<T> {
    T carryOut() throws IOException;
  }

  /** Talks to the worker under a deadline. If the talk breaks off, the worker is killed. */
  private <T> T talk(Deadline until, Exchange<T> exchange) {
    deadline = until;
    try {
      return exchange.carryOut();
    } catch (RuleException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      kill(causeOf(e));
      throw requireNonNull(death);
    } catch (Error e) {
      kill(RuleException.passing(RuleError.Kind.FAILED, "the talk with the worker broke off"));
      throw e;
    } finally {
      deadline = null;
    }
  }

  private RuleException causeOf(Exception e) {
    if (e instanceof ProtocolException) {
      return RuleException.passing(
          RuleError.Kind.FAILED, "the worker was killed for sending " + e.getMessage());
    }
    Process ended = process.onExit().completeOnTimeout(process, 1, TimeUnit.SECONDS).join();
    if (!ended.isAlive() && ended.exitValue() == OUT_OF_MEMORY) {
      return Limit.WORKER_HEAP_BYTES.exceeded(sandbox.limit(Limit.WORKER_HEAP_BYTES));
    }
    return RuleException.passing(
        RuleError.Kind.FAILED,
        "the worker was lost" + (ended.isAlive() ? "" : ", with exit status " + ended.exitValue()));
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
  record Compiled(Analysis analysis, List<CacheKey> keys) {}

  Compiled compile(long rule, String source) {
    return talk(
        Deadline.forCompile(sandbox),
        () -> {
          new FrameWriter(Message.COMPILE).number(rule).text(source).writeTo(out);
          FrameReader frame = expect(Message.ANALYSIS);
          Compiled compiled = new Compiled(frame.analysis(), KeyFrames.descriptionsIn(frame));
          rules.add(rule);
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
              new FrameWriter(Message.DROP).number(rule).writeTo(out);
            }
          }
          return rules;
        });
  }

  Verdict run(long rule, Run run, Runnable onOverdue) {
    Candidates whole = run.candidates().whole();
    Listing known = listings.get(whole);
    Listing listing = known != null ? known : talk(Deadline.forCompile(sandbox), () -> send(whole));
    return talk(
        Deadline.forRun(sandbox, onOverdue),
        () -> {
          new FrameWriter(Message.RUN)
              .number(rule)
              .number(listing.number())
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
            FrameWriter reply = replies.to(frame);
            if (reply != null) {
              reply.writeTo(out);
            }
          }
        });
  }

  private Listing send(Candidates whole) throws IOException {
    long held = oldestFirst.stream().mapToLong(Listing::size).sum() + whole.all().size();
    for (Listing old : List.copyOf(oldestFirst)) {
      Candidates list = old.whole().get();
      if (list == null || held > MAX_PROVIDERS) {
        held -= old.size();
        oldestFirst.remove(old);
        listings.remove(list);
        new FrameWriter(Message.DROP).number(old.number()).writeTo(out);
      }
    }
    // Lists have negative numbers, and rules positive ones.
    Listing listing =
        new Listing(--lastListing, whole.all().size() + 1, new WeakReference<>(whole));
    new FrameWriter(Message.PROVIDERS)
        .number(listing.number())
        .url(whole.consumer())
        .list(whole.all(), (frame, provider) -> frame.url(provider.url()))
        .writeTo(out);
    listings.put(whole, listing);
    oldestFirst.add(listing);
    return listing;
  }

  /** Called by the pool's monitor on each of its rounds. */
  void inspect() {
    Deadline until = deadline;
    RuleException overrun = until == null ? null : until.overrun(process);
    if (until != null && overrun != null && until == deadline) {
      until.report();
      kill(overrun);
    }
  }

  boolean alive() {
    return death == null && process.isAlive();
  }

  synchronized void kill(RuleException cause) {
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
