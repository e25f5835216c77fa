package io.routebox.cli.internal.replay;

import io.routebox.Decision;
import io.routebox.engine.ServiceUrl;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Where the calls under one set of rules go. A call's traffic is split evenly among its providers.
 */
public final class Shares {
  private static final int MAX_PENDING = 1024;

  private final List<ServiceUrl> providers;
  private final double[] traffic;

  /** Calls that share a decision are added up together. */
  private final IdentityHashMap<Decision<ServiceUrl>, long[]> pending = new IdentityHashMap<>();

  private long calls;
  private long empty;
  private long errors;

  public Shares(List<ServiceUrl> providers) {
    this.providers = providers;
    this.traffic = new double[providers.size()];
  }

  public void add(Decision<ServiceUrl> decision) {
    calls++;
    empty += decision.selected().isEmpty() ? 1 : 0;
    errors += decision.hasErrors() ? 1 : 0;
    pending.computeIfAbsent(decision, unused -> new long[1])[0]++;
    if (pending.size() > MAX_PENDING) {
      settle();
    }
  }

  private void settle() {
    pending.forEach(
        (decision, count) ->
            decision.indexes().stream()
                .forEach(
                    index -> traffic[index] += (double) count[0] / decision.selected().size()));
    pending.clear();
  }

  public long calls() {
    return calls;
  }

  public long empty() {
    return empty;
  }

  public long errors() {
    return errors;
  }

  /**
   * The share of all calls that each group of providers gets, in the providers' order. Those that
   * get none are left out.
   */
  public Map<String, Double> by(Function<ServiceUrl, String> group) {
    settle();
    Map<String, Double> shares = new LinkedHashMap<>();
    IntStream.range(0, traffic.length)
        .filter(i -> traffic[i] > 0)
        .forEach(
            i ->
                shares.merge(
                    group.apply(providers.get(i)), traffic[i] / (double) calls, Double::sum));
    shares.replaceAll((name, share) -> Math.rint(share * 1e12) / 1e12);
    return shares;
  }
}
