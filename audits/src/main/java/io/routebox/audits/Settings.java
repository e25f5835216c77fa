package io.routebox.audits;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * How much an audit tries.
 *
 * @param probes the most calls for one entry
 * @param every one entry in so many is audited; the seed picks which
 * @param timed whether time is judged too, and not only charges and memory
 * @param only a pattern for the entries
 */
record Settings(long seed, int probes, int every, boolean timed, String only) {
  static Settings of(Map<String, String> given) {
    return new Settings(
        Long.parseLong(given.getOrDefault("seed", "1")),
        Integer.parseInt(given.getOrDefault("probes", "100")),
        Integer.parseInt(given.getOrDefault("every", "1")),
        Boolean.parseBoolean(given.getOrDefault("timed", "true")),
        given.getOrDefault("only", ""));
  }

  /** Neighbours are taken together, because they are compiled together. */
  boolean takes(int index, String name) {
    return (index / 16 + seed) % every == 0 && Pattern.compile(only).matcher(name).find();
  }
}
