package io.routebox.rule;

import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a {@link Rule} while it is being read. */
final class Draft {
  String kind;
  String text;
  String language = "javascript";
  Scope scope = Scope.EVERYONE;
  boolean enabled = true;
  boolean shadow;
  boolean force;
  boolean runtime;
  int priority;
  @Nullable String key;
  @Nullable String bundle;
  @Nullable String revision;
  @Nullable Instant until;
  Map<String, Table> tables = Map.of();
  boolean yaml;
  @Nullable String firstHash;
  int position;
  Rule.@Nullable Origin origin;
  @Nullable RuleError defect;
  @Nullable String skipReason;
  List<String> warnings = List.of();

  Draft(String kind, String text) {
    this.kind = kind;
    this.text = text;
  }

  String type() {
    return kind.equals(Rule.SCRIPT) ? language : kind;
  }

  void warn(String warning) {
    if (warnings.size() < 20) {
      warnings = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    }
  }

  /** Reads a switch as Dubbo does, for which all but {@code true} is false. */
  boolean flag(String key, String value) {
    if (!value.matches("(?i)true|false")) {
      warn(
          "'"
              + key
              + "' should be true or false; as in Dubbo, '"
              + Text.shorten(value, 40)
              + "' counts as false");
    }
    return Boolean.parseBoolean(value);
  }

  /** All the parts that bear on what the rule does. */
  List<@Nullable Object> effect() {
    return Arrays.asList(
        kind,
        yaml && kind.equals(Rule.CONDITION),
        scope,
        enabled,
        shadow,
        force,
        runtime,
        priority,
        key,
        bundle,
        until,
        tables,
        firstHash,
        position,
        defect,
        skipReason);
  }

  Draft copy() {
    Draft copy = new Draft(kind, text);
    copy.language = language;
    copy.scope = scope;
    copy.enabled = enabled;
    copy.shadow = shadow;
    copy.force = force;
    copy.runtime = runtime;
    copy.priority = priority;
    copy.key = key;
    copy.bundle = bundle;
    copy.revision = revision;
    copy.until = until;
    copy.tables = tables;
    copy.yaml = yaml;
    copy.firstHash = firstHash;
    copy.position = position;
    copy.origin = origin;
    copy.defect = defect;
    copy.skipReason = skipReason;
    copy.warnings = warnings;
    return copy;
  }
}
