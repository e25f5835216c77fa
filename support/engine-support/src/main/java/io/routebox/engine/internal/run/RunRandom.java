package io.routebox.engine.internal.run;

import io.routebox.engine.Run;
import io.routebox.engine.internal.derived.Values;
import java.util.Random;

/**
 * A generator without a state of its own. Each number is one draw of the run's, so a term can stand
 * for it.
 */
@SuppressWarnings("serial") // Never serialized.
public final class RunRandom extends Random implements Values.Stateless {
  private final Run run;

  public RunRandom(Run run) {
    super(0);
    run.require("Script.random");
    this.run = run;
  }

  @Override
  protected int next(int bits) {
    return run.random().nextInt() >>> (Integer.SIZE - bits);
  }

  @Override
  public int nextInt(int bound) {
    return run.random().nextInt(bound);
  }

  @Override
  public int nextInt(int origin, int bound) {
    return run.random().nextInt(origin, bound);
  }

  @Override
  public double nextDouble() {
    return run.random().nextDouble();
  }

  @Override
  public boolean nextBoolean() {
    return run.random().nextBoolean();
  }

  @Override
  public Values.Special asSpecial() {
    return Values.Special.GENERATOR;
  }
}
