package io.routebox.audits;

import io.routebox.policy.Policy;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * How much an audit tries.
 *
 * @param probes the most calls for one entry, or the number of programs
 * @param every one entry in so many is audited; the seed picks which
 * @param timed whether time is judged too, and not only charges and memory
 * @param only a pattern for the entries
 * @param isolation where the programs run whose decisions are stored
 */
record Settings(
    long seed, int probes, int every, boolean timed, String only, Policy.Isolation isolation) {
  static Settings of(Map<String, String> given) {
    return new Settings(
        Long.parseLong(given.getOrDefault("seed", "1")),
        Integer.parseInt(given.getOrDefault("probes", "100")),
        Integer.parseInt(given.getOrDefault("every", "1")),
        Boolean.parseBoolean(given.getOrDefault("timed", "true")),
        given.getOrDefault("only", ""),
        Policy.Isolation.valueOf(
            given.getOrDefault("isolation", "embedded").toUpperCase(Locale.ROOT)));
  }

  /** Neighbours are taken together, because they are compiled together. */
  boolean takes(int index, String name) {
    return (index / 16 + seed) % every == 0 && Pattern.compile(only).matcher(name).find();
  }
}
