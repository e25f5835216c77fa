package io.routebox.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.Message;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Stands for an engine whose sandbox has failed. A call's argument names what it does to its own
 * worker; afterwards it selects the second provider.
 */
public final class RogueEngine implements ScriptEngine {
  @Override
  public String language() {
    return "javascript";
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    return new ScriptCompiler() {
      @Override
      public CompiledRule compile(String source) {
        return RogueEngine::run;
      }

      @Override
      public void close() {}
    };
  }

  private static Verdict run(Run run) {
    BitSet second = BitSet.valueOf(new long[] {2});
    long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    String act = (String) run.read(Read.ARGUMENTS.item(0));
    if (act.startsWith("ask and ")) {
      run.read(new Read(Read.Kind.AVAILABLE, null, 0));
    }
    try {
      switch (act.replace("ask and ", "")) {
        case "ask" -> run.read(new Read(Read.Kind.AVAILABLE, null, 0));
        case "exit" -> Runtime.getRuntime().halt(9);
        case "freeze" -> Thread.sleep(60_000);
        case "spin" -> {
          while (System.nanoTime() < end) {
            Thread.onSpinWait();
          }
        }
        case "hoard" ->
            second.set(0, Stream.generate(() -> new byte[1 << 20]).limit(400).toList().isEmpty());
        case "garbage" ->
            new FileOutputStream(FileDescriptor.out).write("HTTP/1.1 200 OK".getBytes(UTF_8));
        case "wrong message" ->
            new FrameWriter(Message.READY).writeTo(new FileOutputStream(FileDescriptor.out));
        case "forge" -> second.set(1000);
        case "environment" ->
            second.set(0, System.getenv("PATH") != null || System.getenv("HOME") != null);
        case "secret" ->
            second.set(0, run.read(Read.ATTACHMENTS.entry("secret")) != Read.Shape.ABSENT);
        default -> {}
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return new Verdict.Keep(second);
  }
}
