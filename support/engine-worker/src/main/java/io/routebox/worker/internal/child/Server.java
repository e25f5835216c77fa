package io.routebox.worker.internal.child;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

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
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.worker.internal.protocol.FrameReader;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.KeyFrames;
import io.routebox.worker.internal.protocol.Message;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The worker's end: one engine, which does what the parent asks, one thing at a time. */
final class Server {
  private final DataInputStream in;
  private final OutputStream out;
  private final Map<Long, CompiledRule> rules = new HashMap<>();

  /** Each list, as it was last narrowed. Engines keep what they prepared for the same object. */
  private final Map<Long, Candidates> lists = new HashMap<>();

  Server(DataInputStream in, OutputStream out) {
    this.in = in;
    this.out = out;
  }

  private FrameReader receive() throws IOException {
    out.flush();
    return FrameReader.next(in, Integer.MAX_VALUE);
  }

  void serve() throws IOException {
    FrameReader start = receive();
    WorkerSandbox sandbox;
    ScriptCompiler compiler;
    try {
      ScriptEngine engine =
          Class.forName(start.text()).asSubclass(ScriptEngine.class).getConstructor().newInstance();
      sandbox = WorkerSandbox.read(start, engine.language());
      compiler = engine.start(sandbox);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      new FrameWriter(Message.ERROR)
          .error(RuleException.passing(RuleError.Kind.FAILED, withCauses(e)))
          .writeTo(out);
      out.flush();
      return;
    }
    new FrameWriter(Message.READY).writeTo(out);
    while (true) {
      FrameReader frame = receive();
      try {
        handle(frame, sandbox, compiler);
      } catch (RuleException e) {
        new FrameWriter(Message.ERROR).error(e).writeTo(out);
      } catch (StackOverflowError e) {
        new FrameWriter(Message.ERROR)
            .error(Limit.NESTING_DEPTH.exceeded(sandbox.limit(Limit.NESTING_DEPTH)).at(1, 1))
            .writeTo(out);
      }
    }
  }

  private static String withCauses(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(5)
        .map(Throwable::toString)
        .collect(joining(", from "));
  }

  private void handle(FrameReader frame, WorkerSandbox sandbox, ScriptCompiler compiler)
      throws IOException {
    long number = frame.number();
    switch (frame.kind()) {
      case COMPILE -> {
        CompiledRule rule = compile(compiler, frame.text());
        rules.put(number, rule);
        KeyFrames.describe(new FrameWriter(Message.ANALYSIS).analysis(rule.analysis()), rule)
            .writeTo(out);
      }
      case PROVIDERS -> lists.put(number, Candidates.of(frame.url(), frame.list(FrameReader::url)));
      case DROP -> {
        lists.remove(number);
        Optional.ofNullable(rules.remove(number)).ifPresent(CompiledRule::close);
      }
      case RUN -> {
        Candidates candidates = narrow(frame.number(), frame.bits());
        Sandbox limited = sandbox.lowered(frame.limits());
        boolean wantsKeys = frame.flag();
        boolean mayLift = frame.flag();
        Read.Source source = wantsKeys ? new Requests(new Questions(), mayLift) : new Questions();
        Verdict verdict;
        try {
          verdict =
              requireNonNull(rules.get(number))
                  .run(new Run(limited, candidates, source, this::print));
        } finally {
          if (source instanceof Requests requests) {
            KeyFrames.of(requests).writeTo(out);
          }
        }
        new FrameWriter(Message.RESULT)
            .bits(
                verdict instanceof Verdict.Keep keep
                    ? keep.providers()
                    : verdict instanceof Verdict.Skip ? candidates.indexes() : new BitSet())
            .writeTo(out);
      }
      default -> throw new ProtocolException(frame.kind().toString());
    }
  }

  /** A text that breaks the engine will do so again, so it must not look like a lost worker. */
  private static CompiledRule compile(ScriptCompiler compiler, String source) {
    try {
      return compiler.compile(source);
    } catch (RuleException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError e) {
      throw new RuleException(RuleError.Kind.FAILED, "the engine broke: " + e);
    }
  }

  private Candidates narrow(long list, BitSet indexes) {
    Candidates last = requireNonNull(lists.get(list));
    Candidates now = last.indexes().equals(indexes) ? last : last.whole().narrow(indexes);
    lists.put(list, now);
    return now;
  }

  private void print(String line) {
    try {
      new FrameWriter(Message.PRINT).text(line).writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Passes one run's reads to the parent, each only once. */
  private final class Questions implements Read.Source {
    private final Map<Read, Object> answers = new HashMap<>();
    private @Nullable BitSet available;

    @Override
    public Object answer(Read read) {
      try {
        if (read.kind() == Read.Kind.AVAILABLE) {
          available =
              available != null ? available : ask(new FrameWriter(Message.AVAILABILITY)).bits();
          return available.get((Integer) requireNonNull(read.key()));
        }
        Object answer = answers.get(read);
        if (answer == null) {
          answer = ask(new FrameWriter(Message.READ).read(read)).answer();
          answers.put(read, answer);
        }
        return answer;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private FrameReader ask(FrameWriter question) throws IOException {
      question.writeTo(out);
      FrameReader reply = receive();
      if (reply.kind() == Message.ERROR) {
        throw reply.error();
      }
      return reply;
    }
  }
}
