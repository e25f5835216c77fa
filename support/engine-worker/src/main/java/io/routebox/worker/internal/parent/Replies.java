package io.routebox.worker.internal.parent;

import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.Read;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.Verdict;
import io.routebox.engine.internal.derived.Requests;
import io.routebox.worker.internal.protocol.FrameReader;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.KeyFrames;
import io.routebox.worker.internal.protocol.Message;
import java.net.ProtocolException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Answers what a worker asks during one run, as far as the policy lets an honest worker ask it. */
public final class Replies {
  private final Run run;
  private long questions;

  public Replies(Run run) {
    this.run = run;
  }

  /** The reply to a frame, if it needs one. */
  public @Nullable FrameWriter to(FrameReader frame) throws ProtocolException {
    if (++questions > run.sandbox().limit(Limit.STEPS) + 100) {
      throw new ProtocolException("more questions than a run has steps");
    }
    try {
      switch (frame.kind()) {
        case PRINT -> {
          String line = frame.text();
          if (run.sandbox().allowed(Sandbox.VIEWS).containsKey("Script.print")) {
            run.print(line);
          }
          return null;
        }
        case KEYS -> {
          Requests requests = Requests.of(run);
          if (requests == null) {
            throw new ProtocolException("keys that nobody wants");
          }
          requests.adopt(frame.flag(), KeyFrames.keysIn(frame));
          return null;
        }
        case AVAILABILITY -> {
          run.sandbox().require(Sandbox.VIEWS, "Invoker.isAvailable");
          BitSet available = new BitSet();
          for (Provider provider : run.candidates().all()) {
            available.set(
                provider.index(),
                (Boolean) run.read(new Read(Read.Kind.AVAILABLE, null, provider.index())));
          }
          return new FrameWriter(Message.ANSWER).bits(available);
        }
        case READ -> {
          Object answer = run.read(frame.read());
          if (answer instanceof String text
              && text.length() > run.sandbox().limit(Limit.STRING_LENGTH)) {
            throw Limit.STRING_LENGTH.exceeded(run.sandbox().limit(Limit.STRING_LENGTH));
          }
          return new FrameWriter(Message.ANSWER).answer(answer);
        }
        default -> throw new ProtocolException(frame.kind() + " during a run");
      }
    } catch (RuleException e) {
      return new FrameWriter(Message.ERROR).error(e);
    }
  }

  public Verdict verdictOf(FrameReader result) throws ProtocolException {
    BitSet providers = result.bits();
    if (providers.length() > run.candidates().all().size()) {
      throw new ProtocolException("a provider that does not exist");
    }
    return new Verdict.Keep(providers);
  }
}
