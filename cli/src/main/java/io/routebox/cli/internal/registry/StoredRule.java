package io.routebox.cli.internal.registry;

import io.routebox.cli.internal.report.Json;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import io.routebox.rule.Scope;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A rule as a registry keeps it.
 *
 * @param key the config centre's key of a YAML rule; null for a rule URL
 * @param content the YAML document or the rule URL
 * @param node where a rule URL was found, since other tools encode it in other ways
 */
public record StoredRule(Rule rule, @Nullable String key, String content, @Nullable String node) {
  public static final String SUFFIX = ".script-router";

  public StoredRule(Rule rule, @Nullable String key, String content) {
    this(rule, key, content, null);
  }

  static StoredRule ofUrl(String url, String node) {
    return new StoredRule(Rule.parse(url), null, url, node);
  }

  static List<StoredRule> ofYaml(String key, String yaml) {
    Scope scope = new Scope.Application(key.substring(0, key.length() - SUFFIX.length()), true);
    return RuleFiles.parseYaml(key, yaml).stream()
        .map(rule -> new StoredRule(rule.withScope(scope), key, yaml))
        .toList();
  }

  /** Whether publishing this rule makes another one obsolete. */
  public boolean replaces(StoredRule old) {
    return key != null
        ? key.equals(old.key)
        : old.key == null
            && old.rule.skipReason().isEmpty()
            && rule.scope().equals(old.rule.scope())
            && (rule.hash().equals(old.rule.hash())
                || (rule.key().isPresent() && rule.key().equals(old.rule.key())));
  }

  public String summary() {
    return rule.hash() + "  " + rule.type() + " for " + rule.scope();
  }

  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> object = Json.of(rule);
    object.remove("source");
    object.putAll(
        Json.object(
            "scope",
            rule.scope().toString(),
            "name",
            rule.key().orElse(null),
            "enabled",
            rule.enabled(),
            "force",
            rule.force(),
            "runtime",
            rule.runtime(),
            "priority",
            rule.priority(),
            "text",
            rule.text()));
    object.putAll(
        key == null ? Json.object("url", content) : Json.object("key", key, "yaml", content));
    rule.skipReason().ifPresent(reason -> object.put("skipped", reason));
    rule.defect().ifPresent(defect -> object.put("error", Json.of(defect)));
    return object;
  }
}
