package io.routebox.engine;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Collection;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One execution of one rule for one call. Everything that the rule learns comes through here, which
 * makes the run a pure function of its candidates and its reads. For one thread only.
 */
public final class Run {
  private static final int OWN_DRAWS = 8;
  private static final int MAX_PRINTS = 10;
  private static final int MAX_PRINT_LENGTH = 500;

  private final Sandbox sandbox;
  private final Candidates candidates;
  private final Read.Source source;
  private final Consumer<String> output;
  private @Nullable Budget budget;
  private @Nullable Random random;
  private int draws;
  private int prints;

  /** A run whose reads go to {@code source} and whose printed lines go to {@code output}. */
  public Run(Sandbox sandbox, Candidates candidates, Read.Source source, Consumer<String> output) {
    this.sandbox = sandbox;
    this.candidates = candidates;
    this.source = source;
    this.output = output;
  }

  /** The policy in force. */
  public Sandbox sandbox() {
    return sandbox;
  }

  /** Where the reads go. A rule asks through {@link #read}, which is metered. */
  public Read.Source source() {
    return source;
  }

  /** What the rule chooses from. */
  public Candidates candidates() {
    return candidates;
  }

  /**
   * Runs a script under a fresh budget. A breach wins over whatever the script made of it.
   *
   * @param interrupt as in {@link Sandbox#meterRun}
   * @param script runs the script and turns its result into indexes
   */
  public Verdict metered(Runnable interrupt, Supplier<BitSet> script) {
    Budget meter = sandbox.meterRun(interrupt);
    budget = meter;
    BitSet result;
    try (meter) {
      result = script.get();
    } catch (RuleException e) {
      throw meter.abort(e).at(e.error().line(), e.error().column());
    } catch (StackOverflowError e) {
      throw exceed(Limit.CALL_DEPTH);
    } catch (OutOfMemoryError e) {
      throw meter.abort(RuleException.heapRanOut());
    }
    RuleException breach = meter.breach();
    if (breach != null) {
      throw breach;
    }
    if (!candidates.include(result)) {
      throw new RuleException(
          RuleError.Kind.FAILED,
          "the script's result holds a provider that is registered, but is not one of invokers");
    }
    return new Verdict.Keep(result);
  }

  /** The indexes of the providers in a script's result, which has to be a collection of them. */
  public BitSet providersIn(@Nullable Object result) {
    if (!(result instanceof Collection<?> items)) {
      throw new RuleException(
          RuleError.Kind.FAILED,
          "the script yields "
              + (result == null ? "nothing" : "a single value")
              + ", not a list of providers");
    }
    BitSet indexes = new BitSet(candidates.all().size());
    for (Object item : items) {
      if (!(item instanceof Provider provider)) {
        throw new RuleException(
            RuleError.Kind.FAILED,
            "the script's result holds something that is not one of invokers");
      }
      indexes.set(provider.index());
    }
    return indexes;
  }

  /** The budget of the script that {@link #metered} is running. */
  public Budget budget() {
    return requireNonNull(budget, "the run is not metered");
  }

  /** Ends the metered run for passing a limit. Returns the error to throw. */
  public RuleException exceed(Limit limit) {
    return budget().abort(limit.exceeded(sandbox.limit(limit)));
  }

  /** Ends the metered run for using something that is not allowed. Returns the error to throw. */
  public RuleException deny(String section, String entry) {
    return budget().abort(sandbox.denial(section, entry));
  }

  /** Asks about the call. A read that fails ends the run. */
  public Object read(Read read) {
    Budget meter = budget;
    if (meter == null) {
      return source.answer(read);
    }
    meter.charge(1);
    try {
      Object answer = source.answer(read);
      if (answer instanceof String text) {
        meter.check(Limit.STRING_LENGTH, text.length());
      }
      return answer;
    } catch (RuleException e) {
      throw meter.abort(e);
    }
  }

  /** Reads a value as scripts see it: null, a scalar or an {@link ArgumentView}. */
  public @Nullable Object value(Read read) {
    return ArgumentViews.of(this, read);
  }

  /** The time in milliseconds, which stands still during a run. */
  public long clock() {
    require("Script.clock");
    return (Long) read(new Read(Read.Kind.CLOCK, null, null));
  }

  /**
   * A source of random numbers, which follow from the run's seed. Each of the first few is a new
   * one, so that a draw does not depend on how much was drawn before it.
   */
  public Random random() {
    if (random == null || draws <= OWN_DRAWS) {
      require("Script.random");
      long seed = (Long) read(new Read(Read.Kind.RANDOM, null, null));
      random = new Random(new SplittableRandom(seed + draws++).nextLong());
    }
    return random;
  }

  /** Logs a line for the script's author. Long lines are cut, and after the first few, dropped. */
  public void print(String line) {
    require("Script.print");
    if (prints++ < MAX_PRINTS) {
      output.accept(line.substring(0, Math.min(line.length(), MAX_PRINT_LENGTH)));
    }
  }

  /** Ends the metered run unless the policy allows an entry of {@link Sandbox#VIEWS}. */
  public void require(String entry) {
    if (!sandbox.allowed(Sandbox.VIEWS).containsKey(entry)) {
      throw deny(Sandbox.VIEWS, entry);
    }
  }
}
