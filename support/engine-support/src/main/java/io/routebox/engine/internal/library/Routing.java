package io.routebox.engine.internal.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.Text;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Provider;
import io.routebox.engine.Read;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Run;
import io.routebox.engine.internal.functions.Addresses;
import io.routebox.engine.internal.functions.Hashes;
import io.routebox.engine.internal.functions.TimeWindows;
import io.routebox.engine.internal.functions.Versions;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What scripts see as {@code routing}. Its results are the same in every language, on every machine
 * and in every release.
 */
public final class Routing {
  private Routing() {}

  public static @Nullable Integer bucket(@Nullable Object key, int count) {
    return bucket(key, count, "");
  }

  public static @Nullable Integer bucket(@Nullable Object key, int count, Object salt) {
    if (count < 1) {
      throw new IllegalArgumentException("routing.bucket needs at least one bucket, not " + count);
    }
    return key == null
        ? null
        : (Integer) (int) Hashes.bucket(Hashes.of(textOf(key), textOf(salt)), count);
  }

  public static boolean percent(@Nullable Object key, double share) {
    return percent(key, share, "");
  }

  public static boolean percent(@Nullable Object key, double share, Object salt) {
    return key != null && Hashes.percentile(Hashes.of(textOf(key), textOf(salt))) < share;
  }

  public static List<Provider> pick(Collection<?> providers, @Nullable Object key) {
    return pick(providers, key, 1);
  }

  /**
   * Each provider gets a score from its address and the key, and the highest own it. A null key has
   * no owner.
   */
  public static List<Provider> pick(Collection<?> providers, @Nullable Object key, int count) {
    record Scored(Provider provider, long score) {}
    if (count < 0) {
      throw new IllegalArgumentException("routing.pick cannot pick " + count + " providers");
    }
    if (key == null) {
      return new ArrayList<>();
    }
    String salt = Long.toHexString(Hashes.of(textOf(key), ""));
    JavaRun.current().budget().charge(providers.size());
    return providers.stream()
        .map(
            item -> {
              if (item instanceof Provider provider) {
                return new Scored(provider, Hashes.of(provider.url().address(), salt));
              }
              throw new IllegalArgumentException("routing.pick takes a list of providers");
            })
        .distinct()
        .sorted(
            Comparator.comparingLong(Scored::score)
                .reversed()
                .thenComparing(scored -> scored.provider().url().toString()))
        .limit(count)
        .map(Scored::provider)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * The whole list, with the providers that cannot be reached or that earlier rules have removed.
   */
  public static List<Provider> registered() {
    Run run = JavaRun.current().run();
    run.budget().charge(run.candidates().all().size());
    return new ArrayList<>(run.candidates().all());
  }

  public static @Nullable Object lookup(String table, @Nullable Object key) {
    return lookup(table, key, null);
  }

  /** No table has an empty key, so a null key finds nothing. */
  public static @Nullable Object lookup(
      String table, @Nullable Object key, @Nullable Object fallback) {
    Run run = JavaRun.current().run();
    Object value =
        run.read(Read.row(requireNonNullElse(table, ""), key == null ? "" : textOf(key)));
    if (value == Read.Shape.ABSENT) {
      throw run.budget()
          .abort(
              new RuleException(
                  RuleError.Kind.DENIED,
                  "the rule has no table '" + Text.shorten(String.valueOf(table), 60) + "'"));
    }
    return value instanceof String ? value : fallback;
  }

  public static boolean inRange(@Nullable String address, String cidr) {
    return Addresses.inRange(requireNonNullElse(address, ""), cidr);
  }

  /**
   * Letter case, a leading {@code v} and what follows a {@code +} mean nothing. A missing version
   * is before all others.
   */
  public static int compareVersions(@Nullable String one, @Nullable String other) {
    return one == null || other == null
        ? Boolean.compare(one != null, other != null)
        : Versions.compareReleases(one, other);
  }

  /** The window takes in its start and not its end, and may span midnight. */
  public static boolean between(String start, String end, String zone) {
    return isBetween(JavaRun.current().run().clock(), start, end, zone);
  }

  static boolean isBetween(long millis, String start, String end, String zone) {
    long now = Instant.ofEpochMilli(millis).atZone(ZoneId.of(zone)).toLocalTime().toSecondOfDay();
    return TimeWindows.contains(now, TimeWindows.secondOf(start), TimeWindows.secondOf(end));
  }

  public static int murmur3(Object key) {
    return murmur3(key, 0);
  }

  public static int murmur3(Object key, int seed) {
    return Hashes.murmur3(textOf(key).getBytes(UTF_8), seed);
  }

  /** A whole number stands for its decimal digits. */
  private static String textOf(@Nullable Object key) {
    if (key instanceof String || key instanceof Character) {
      return key.toString();
    }
    if (key instanceof Number number
        && (key instanceof BigInteger || Double.isFinite(number.doubleValue()))) {
      BigDecimal exact =
          key instanceof Double || key instanceof Float
              ? new BigDecimal(number.doubleValue())
              : new BigDecimal(key.toString());
      if (exact.stripTrailingZeros().scale() <= 0) {
        return exact.toBigInteger().toString();
      }
    }
    if (key instanceof ArgumentView && !JavaValues.isContainer(key)) {
      return key.toString();
    }
    throw new IllegalArgumentException("a key or a salt is a string or a whole number");
  }
}
