package io.routebox.internal.decide;

import io.routebox.Call;
import io.routebox.engine.Read;

/**
 * Gives derived reads the parts of the call that they start from, during one walk of a tree. The
 * clock stands still meanwhile, as it does in a run.
 */
final class LiveReads implements Read.Source {
  private final CallReader reader;
  private final Call call;
  private final long seed;
  private long now;

  LiveReads(CallReader reader, Call call, long seed) {
    this.reader = reader;
    this.call = call;
    this.seed = seed;
  }

  @Override
  public Object answer(Read read) {
    if (read.kind() == Read.Kind.CLOCK) {
      now = now != 0 ? now : FixedCall.clockOf(call);
      return now;
    }
    return read.kind() == Read.Kind.RANDOM
        ? (Object) seed
        : reader.answerFor(reader.find(read, call));
  }
}
