package io.routebox;

import io.routebox.document.Text;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one router holds now, and has done. Nothing in it comes from a call.
 *
 * @param service the consumer's service, as {@code [GROUP/]NAME[:VERSION]}
 * @param cacheHits the calls for which no rule had to run
 * @param rules in the order in which they run
 * @param lastEmptyCalls the latest few calls that a rule left no provider, newest first
 */
public record RouterStatus(
    String service,
    int providers,
    long calls,
    long cacheHits,
    List<RuleStatus> rules,
    List<EmptyCall> lastEmptyCalls) {
  /** A call from which the rule with this hash took the last provider. */
  public record EmptyCall(Instant time, String hash) {}

  /** Copies the lists. */
  public RouterStatus {
    rules = List.copyOf(rules);
    lastEmptyCalls = List.copyOf(lastEmptyCalls);
  }

  /** The share of calls for which no rule had to run, or 0 before the first. */
  public double cacheHitRate() {
    return calls == 0 ? 0 : (double) cacheHits / (double) calls;
  }

  /** This status as maps, lists, numbers and escaped text, ready to be written as JSON. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("service", Text.printable(service));
    map.put("providers", providers);
    map.put("calls", calls);
    map.put("cacheHitRate", cacheHitRate());
    map.put("rules", rules.stream().map(RuleStatus::toMap).toList());
    map.put(
        "lastEmptyCalls",
        lastEmptyCalls.stream()
            .map(call -> new TreeMap<>(Map.of("time", call.time().toString(), "hash", call.hash())))
            .toList());
    return map;
  }
}
