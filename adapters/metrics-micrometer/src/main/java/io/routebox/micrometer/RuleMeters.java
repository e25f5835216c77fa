package io.routebox.micrometer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.routebox.ConsumerStatus;
import io.routebox.StatusListener;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The meters for each rule and source. They read counts that a router keeps anyway, so they cost a
 * call nothing. Give this to {@code Routebox.Builder}'s {@code onStatus}; {@link RouteboxMeters}
 * includes it.
 *
 * <p>No tag holds a rule's text, or anything of a call. The series of a rule that is gone are
 * removed.
 */
public final class RuleMeters implements StatusListener {
  /** A reading serves for so many times as long as it took, so that one scrape makes only a few. */
  private static final int READING_REUSE = 10;

  private final MeterRegistry registry;

  /** Held while meters are added and removed. A scrape never waits for it. */
  private final Object registering = new Object();

  @GuardedBy("registering")
  private final Map<Series.Key, Meter> meters = new HashMap<>();

  private final Set<Supplier<ConsumerStatus>> routeboxes = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private Map<Series.Key, Long> reading = Map.of();

  @GuardedBy("this")
  private long staleAt = System.nanoTime();

  @GuardedBy("this")
  private long lastCost;

  /** Meters in a registry. */
  public RuleMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void onChange(Supplier<ConsumerStatus> status) {
    routeboxes.add(status);
    register();
  }

  @Override
  public void onClose(Supplier<ConsumerStatus> status) {
    routeboxes.remove(status);
    register();
  }

  /** New series come before old ones go, so that a scrape in between misses no rule. */
  private void register() {
    synchronized (registering) {
      Set<Series.Key> wanted = read().keySet();
      wanted.forEach(key -> meters.computeIfAbsent(key, this::meterFor));
      for (Series.Key key : List.copyOf(meters.keySet())) {
        if (!wanted.contains(key)) {
          registry.remove(requireNonNull(meters.remove(key)));
        }
      }
    }
  }

  /** A gauge of something that has just gone says 0. Such a counter stays at its last count. */
  private Meter meterFor(Series.Key key) {
    Series series = key.series();
    if (!series.isCounter) {
      return Gauge.builder(series.meter, () -> requireNonNullElse(valueOf(key), 0L))
          .description(series.description)
          .tags(key.tags())
          .register(registry);
    }
    AtomicLong last = new AtomicLong();
    return FunctionCounter.builder(
            series.meter,
            this,
            self -> {
              last.set(requireNonNullElse(valueOf(key), last.get()));
              return last.doubleValue();
            })
        .description(series.description)
        .tags(key.tags())
        .register(registry);
  }

  private synchronized @Nullable Long valueOf(Series.Key key) {
    return (System.nanoTime() - staleAt >= 0 ? read() : reading).get(key);
  }

  private synchronized Map<Series.Key, Long> read() {
    long start = System.nanoTime();
    reading =
        routeboxes.isEmpty()
            ? Map.of()
            : Series.of(ConsumerStatus.merge(routeboxes.stream().map(Supplier::get).toList()));
    long cost = System.nanoTime() - start;
    // One slow reading, as in a pause of the JVM, must not make the counts lag.
    staleAt = start + READING_REUSE * Math.min(cost, lastCost);
    lastCost = cost;
    return reading;
  }
}
