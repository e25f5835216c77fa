package io.routebox;

import io.routebox.engine.CompiledRule;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.Sandbox;
import io.routebox.engine.ScriptCompiler;
import io.routebox.engine.ScriptEngine;
import io.routebox.engine.Verdict;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** An engine whose scripts are the names of Java functions, so that tests can count their runs. */
final class FakeEngine implements ScriptEngine {
  final AtomicInteger runs = new AtomicInteger();
  final AtomicInteger boots = new AtomicInteger();
  final List<String> compiled = new CopyOnWriteArrayList<>();
  final List<String> closed = new CopyOnWriteArrayList<>();
  final AtomicLong stepsSpent = new AtomicLong();
  volatile Runnable whileCompiling = () -> {};
  volatile Runnable whileRunning = () -> {};

  @Override
  public String language() {
    return "javascript";
  }

  @Override
  public ScriptCompiler start(Sandbox sandbox) {
    boots.incrementAndGet();
    return new ScriptCompiler() {
      @Override
      public CompiledRule compile(String source) {
        if (source.startsWith("bad")) {
          throw new RuleException(RuleError.Kind.SYNTAX, "\u001b[2J\nforged line").at(1, 1);
        }
        whileCompiling.run();
        compiled.add(source);
        return new CompiledRule() {
          @Override
          public Verdict run(Run run) {
            return run.metered(() -> {}, () -> execute(source, run));
          }

          @Override
          public void close() {
            closed.add(source);
          }
        };
      }

      @Override
      public void close() {}
    };
  }

  /** Keeps the provider whose index is the first argument. A negative one never ends. */
  private BitSet execute(String source, Run run) {
    runs.incrementAndGet();
    whileRunning.run();
    if (source.equals("available")
        && run.read(new Read(Read.Kind.AVAILABLE, null, 1)).equals(false)) {
      return new BitSet();
    }
    if (source.equals("array")) {
      Object isArray = run.read(Read.ARGUMENTS.item(0).instanceOf(String[].class));
      return BitSet.valueOf(new long[] {isArray.equals(true) ? 1 : 2});
    }
    if (source.equals("clock")) {
      run.clock();
    }
    if (source.equals("crash")) {
      throw new IllegalStateException("a bug in the engine");
    }
    Object argument = run.value(Read.ARGUMENTS.item(0));
    int index = argument instanceof Integer number ? number : 0;
    while (index < 0) {
      run.budget().charge(100);
      stepsSpent.addAndGet(100);
    }
    return BitSet.valueOf(new long[] {1L << index % 3});
  }
}
