package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.YamlNode;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads Dubbo 3's YAML rules: a {@code script}, or a list of {@code conditions}. */
final class YamlRules {
  private static final List<String> KEYS =
      List.of(
          "configVersion",
          "key",
          "scope",
          "enabled",
          "force",
          "runtime",
          "priority",
          "type",
          "script",
          "conditions",
          "dynamic");

  private YamlRules() {}

  static List<Rule> parse(String source, String text) {
    try {
      return YamlNode.parseAll(source, text).stream()
          .flatMap(document -> read(source, text, document).stream())
          .toList();
    } catch (DocumentException e) {
      return List.of(refused(start(source, text), RuleError.Kind.SYNTAX, e));
    }
  }

  /** Until its script or its conditions are found, a rule's text is the whole file. */
  private static Draft start(String source, String text) {
    Draft draft =
        new Draft(
            Pattern.compile("(?m)^conditions:").matcher(text).find() ? Rule.CONDITION : Rule.SCRIPT,
            text);
    draft.yaml = true;
    // Dubbo's default for YAML rules, unlike that of rule URLs.
    draft.runtime = true;
    draft.origin = new Rule.Origin(source, 1);
    return draft;
  }

  private static List<Rule> read(String source, String text, YamlNode document) {
    Draft draft = start(source, text);
    try {
      readSettings(draft, document);
      Optional<YamlNode> unsupported =
          document
              .get("tags")
              .or(
                  () ->
                      document
                          .get("configVersion")
                          .filter(
                              version ->
                                  !version.text().strip().matches("(?i)v?(3(\\.0)?|2\\.7)")));
      if (unsupported.isPresent()) {
        return List.of(
            refused(
                draft,
                RuleError.Kind.UNSUPPORTED,
                unsupported
                    .get()
                    .error(
                        "only script rules and condition rules of configVersion v3.0 are read")));
      }
      checkKeys(draft, document);
      return draft.kind.equals(Rule.SCRIPT)
          ? List.of(script(source, draft, document))
          : conditions(source, draft, document);
    } catch (DocumentException e) {
      return List.of(refused(draft, RuleError.Kind.SYNTAX, e));
    }
  }

  private static void readSettings(Draft draft, YamlNode document) {
    draft.kind = document.map().containsKey("conditions") ? Rule.CONDITION : Rule.SCRIPT;
    draft.key = document.get("key").map(node -> node.text().strip()).orElse(null);
    draft.scope = scope(document, draft.key, draft.kind.equals(Rule.SCRIPT));
    draft.enabled = document.get("enabled").map(YamlNode::bool).orElse(true);
    draft.force = document.get("force").map(YamlNode::bool).orElse(false);
    draft.runtime = document.get("runtime").map(YamlNode::bool).orElse(true);
    draft.priority =
        document
            .get("priority")
            .map(node -> (int) node.integer(Integer.MIN_VALUE, Integer.MAX_VALUE))
            .orElse(0);
  }

  private static Scope scope(YamlNode document, @Nullable String key, boolean isScript) {
    if (key == null || key.isEmpty()) {
      return Scope.EVERYONE;
    }
    Optional<YamlNode> written = document.get("scope");
    // Without a scope, a key that ends in a class name is taken for a service.
    String scope =
        written
            .map(node -> node.text().strip().toLowerCase(Locale.ROOT))
            .orElse(key.matches("[^:]*\\.\\p{Lu}[^.:]*(:.*)?") ? "service" : "application");
    return switch (scope) {
      case "service" -> Scope.Service.parse(key);
      case "application" -> new Scope.Application(key, isScript);
      default ->
          throw written
              .orElse(document)
              .error(
                  "expected service or application"
                      + Text.didYouMean(scope, List.of("service", "application")));
    };
  }

  /** Dubbo ignores keys that it does not know, so only one that looks misspelt refuses the rule. */
  private static void checkKeys(Draft draft, YamlNode document) {
    List<String> tolerated = new ArrayList<>(KEYS);
    for (String key : document.map().keySet()) {
      if (!KEYS.contains(key) && Text.didYouMean(key, KEYS).isEmpty()) {
        tolerated.add(key);
        draft.warn("the key '" + Text.shorten(key, 40) + "' means nothing");
      }
    }
    document.withKeys(new LinkedHashSet<>(tolerated));
  }

  private static Rule script(String source, Draft draft, YamlNode document) {
    YamlNode script =
        document
            .get("script")
            .orElseThrow(() -> document.error("a YAML rule needs 'script' or 'conditions'"));
    draft.language =
        document.get("type").map(node -> Policy.languageOf(node.text())).orElse(draft.language);
    draft.text = script.text();
    draft.origin = new Rule.Origin(source, script.line());
    return new Rule(draft);
  }

  private static List<Rule> conditions(String source, Draft shared, YamlNode document) {
    if (document.get("script").isPresent()) {
      throw document.require("script").error("a YAML rule has 'script' or 'conditions', not both");
    }
    List<Rule> rules = new ArrayList<>();
    for (YamlNode condition : document.get("conditions").map(YamlNode::list).orElse(List.of())) {
      Draft draft = shared.copy();
      draft.text = condition.text().strip();
      draft.origin = new Rule.Origin(source, condition.line());
      draft.position = rules.size();
      draft.firstHash = rules.isEmpty() ? null : rules.get(0).hash();
      rules.add(new Rule(draft));
    }
    return rules;
  }

  private static Rule refused(Draft draft, RuleError.Kind kind, DocumentException cause) {
    draft.defect =
        new RuleError(kind, cause.reason(), Math.max(1, cause.line()), Math.max(1, cause.column()));
    return new Rule(draft);
  }
}
