package io.routebox.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A policy in the flat form that its files add up to: single values and sets, each part with the
 * place that it came from. Changed only while the files are read.
 */
final class Settings {
  static final String ON_FAILURE = "onFailure";
  static final String ISOLATION = "isolation";
  static final String DERIVED_READS = "derivedReads";
  static final String TIME_ZONE = "timeZone";
  static final String APPROVALS = "approvals";
  static final String LANGUAGES = "languages";
  static final String ACCESSORS = "accessors";
  static final String HIDDEN_ATTACHMENTS = "hide.attachments";
  static final String HIDDEN_PARAMETERS = "hide.parameters";
  static final String HIDDEN_HEADERS = "hide.headers";
  static final String SHOWN_HEADERS = "show.headers";
  static final String LIMITS = "limits.";
  static final String ALLOW = "allow.";

  /** For each setting, its values and their origins. */
  private final Map<String, Map<String, String>> parts = new LinkedHashMap<>();

  void set(String setting, String value, String origin) {
    clear(setting);
    add(setting, value, origin);
  }

  void add(String setting, String member, String origin) {
    partsOf(setting).putIfAbsent(member, origin);
  }

  void remove(String setting, String member) {
    partsOf(setting).remove(member);
  }

  void clear(String setting) {
    partsOf(setting).clear();
  }

  boolean has(String setting) {
    return parts.containsKey(setting);
  }

  String value(String setting) {
    return members(setting).iterator().next();
  }

  Set<String> members(String setting) {
    return Collections.unmodifiableSet(parts.getOrDefault(setting, Map.of()).keySet());
  }

  List<Policy.Entry> entries() {
    List<Policy.Entry> entries = new ArrayList<>();
    parts.forEach(
        (setting, members) ->
            members.forEach(
                (value, origin) -> entries.add(new Policy.Entry(setting, value, origin))));
    return entries;
  }

  private Map<String, String> partsOf(String setting) {
    return parts.computeIfAbsent(setting, unused -> new LinkedHashMap<>());
  }
}
