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

  /** Consumers that know no shadows never read such a key. */
  public static final String SHADOW_SUFFIX = ".script-shadow";

  private static final String APPLICATION = "application ";

  static boolean isKey(String key) {
    return key.endsWith(SUFFIX) || key.endsWith(SHADOW_SUFFIX);
  }

  private static String applicationIn(String key) {
    return key.substring(0, key.lastIndexOf('.'));
  }

  /** The live rules that a content stands for under a target. */
  static List<StoredRule> of(String target, String content) {
    return target.startsWith(APPLICATION)
        ? ofYaml(target.substring(APPLICATION.length()) + SUFFIX, content)
        : List.of(new StoredRule(Rule.parse(content), null, content));
  }

  /** Whom a rule is published for: an application, or a service on any host. */
  public static String targetOf(Scope scope) {
    return scope instanceof Scope.Application application
        ? APPLICATION + application.name()
        : scope instanceof Scope.Service own
            ? "service "
                + new Scope.Service(Scope.Service.ANY_HOST, own.name(), own.group(), own.version())
            : "";
  }

  public String target() {
    return targetOf(rule.scope());
  }

  /** This shadow as a live rule. */
  public StoredRule promoted() {
    Rule live = rule.withShadow(false);
    return key == null
        ? new StoredRule(live, null, live.toUrl())
        : new StoredRule(live, applicationIn(key) + SUFFIX, content);
  }

  /** Whether this {@linkplain #replaces replaces} a rule that differs from it. */
  public boolean supersedes(StoredRule old) {
    return replaces(old) && !old.content.equals(content);
  }

  public StoredRule(Rule rule, @Nullable String key, String content) {
    this(rule, key, content, null);
  }

  static StoredRule ofUrl(String url, String node) {
    return new StoredRule(Rule.parse(url), null, url, node);
  }

  static List<StoredRule> ofYaml(String key, String yaml) {
    Scope scope = new Scope.Application(applicationIn(key), true);
    return RuleFiles.parseYaml(key, yaml).stream()
        .map(rule -> new StoredRule(rule.withScope(scope), key, yaml))
        .toList();
  }

  /** Whether two rules are in one node. */
  boolean sharesPlaceWith(StoredRule other) {
    return key != null ? key.equals(other.key) : other.key == null && content.equals(other.content);
  }

  /** Whether publishing this rule makes another one obsolete. */
  public boolean replaces(StoredRule old) {
    return key != null
        ? key.equals(old.key)
        : old.key == null
            && old.rule.skipReason().isEmpty()
            && rule.shadow() == old.rule.shadow()
            && rule.replaces(old.rule);
  }

  public String summary() {
    return rule.hash()
        + "  "
        + rule.type()
        + " for "
        + rule.scope()
        + (rule.shadow() ? ", as a shadow" : "");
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
            "shadow",
            rule.shadow(),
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
