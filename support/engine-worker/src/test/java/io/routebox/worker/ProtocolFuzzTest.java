package io.routebox.worker;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.routebox.engine.Analysis;
import io.routebox.engine.Candidates;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.Verdict;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.testkit.Rig;
import io.routebox.worker.internal.parent.Replies;
import io.routebox.worker.internal.protocol.FrameReader;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.Message;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

final class ProtocolFuzzTest {
  private static final Sandbox SANDBOX = new PolicySandbox(Policy.defaults());
  private static final Candidates CANDIDATES =
      Candidates.of(
          ServiceUrl.parse(Rig.CONSUMER), Rig.PROVIDERS.stream().map(ServiceUrl::parse).toList());

  private static FrameReader reread(FrameWriter frame) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    frame.writeTo(bytes);
    return FrameReader.next(
        new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), 1 << 20);
  }

  /** All that a parent reads from a worker: it is understood, or refused as a protocol error. */
  @FuzzTest(maxDuration = "5m")
  void workerProtocol(byte[] body) {
    byte[] frame = ByteBuffer.allocate(4 + body.length).putInt(body.length).put(body).array();
    Replies replies =
        new Replies(
            new Run(
                SANDBOX,
                CANDIDATES,
                read -> read.kind() == Read.Kind.AVAILABLE ? (Object) true : read.toString(),
                line -> {}));
    try {
      FrameReader in =
          FrameReader.next(new DataInputStream(new ByteArrayInputStream(frame)), 1 << 16);
      switch (in.kind()) {
        case ERROR -> assertThat(in.error().error().line()).isNotNegative();
        case ANALYSIS -> {
          Analysis analysis = in.analysis();
          assertThat(reread(new FrameWriter(Message.ANALYSIS).analysis(analysis)).analysis())
              .isEqualTo(analysis);
        }
        case RESULT ->
            assertThat(((Verdict.Keep) replies.verdictOf(in)).providers().length()).isLessThan(4);
        default -> {
          FrameWriter reply = replies.to(in);
          assertThat(reply == null ? Message.ANSWER : reread(reply).kind())
              .isIn(Message.ANSWER, Message.ERROR);
        }
      }
    } catch (IOException e) {
      assertThat(e).isInstanceOf(ProtocolException.class);
    }
  }

  @Test
  void readsAndAnswersCrossUnchanged() throws IOException {
    Read read = new Read(Read.Kind.KEYS, Read.ARGUMENTS.item(2).entry("键\uD800"), null);
    assertThat(reread(new FrameWriter(Message.READ).read(read)).read()).isEqualTo(read);
    for (Object answer :
        List.of(
            "",
            1,
            1L,
            -0.0,
            true,
            Read.Shape.MAP,
            new Read.Opaque("a.B"),
            List.of("a", 2),
            BigInteger.TEN.pow(30),
            new BigDecimal("1.50"))) {
      assertThat(reread(new FrameWriter(Message.ANSWER).answer(answer)).answer()).isEqualTo(answer);
    }
  }
}
