package io.routebox.internal.decide;

import io.routebox.Call;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A call of a test or a report, which may say what time it is and which random numbers it gets. */
public record FixedCall(
    String method,
    List<?> arguments,
    Map<String, ?> attachments,
    List<String> parameterTypes,
    @Nullable Instant at,
    @Nullable Long seed)
    implements Call {
  public static FixedCall of(Call call, @Nullable Instant at, @Nullable Long seed) {
    return new FixedCall(
        call.method(), call.arguments(), call.attachments(), call.parameterTypes(), at, seed);
  }

  /** The time that a call fixes, if any. */
  public static @Nullable Instant timeOf(Call call) {
    return call instanceof FixedCall fixed
        ? fixed.at
        : call instanceof CallCopy copy ? copy.at() : null;
  }

  static long clockOf(Call call) {
    Instant at = timeOf(call);
    return at == null ? System.currentTimeMillis() : at.toEpochMilli();
  }

  /** A fixed seed is mixed, because the draws of one run take the seeds that follow its own. */
  public static long seedOf(Call call) {
    return call instanceof FixedCall fixed && fixed.seed != null
        ? new SplittableRandom(fixed.seed).nextLong()
        : ThreadLocalRandom.current().nextLong();
  }
}
