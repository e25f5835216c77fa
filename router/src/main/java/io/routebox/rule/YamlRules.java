package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.document.Yaml11;
import io.routebox.document.YamlNode;
import io.routebox.engine.RuleError;
import io.routebox.policy.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads Dubbo 3's YAML rules: a {@code script}, or a list of {@code conditions}. What Dubbo's
 * parsers accept means the same here, with a warning where that is unlikely to be what was meant.
 */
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
          "dynamic",
          "valid");

  /** The key that marks each kind of document, in the order in which they are looked for. */
  private static final List<Map.Entry<String, String>> KINDS =
      List.of(
          Map.entry("script", Rule.SCRIPT),
          Map.entry("conditions", Rule.CONDITION),
          Map.entry("tags", "tag"),
          Map.entry("affinityAware", "affinity"),
          Map.entry("configs", "override"));

  private static final Pattern NODE =
      Pattern.compile(
          "([^/\\\\]+)\\.(script(?=-shadow$)|(?:script|condition|tag|affinity)(?=-router$))-\\w+$");
  private static final Pattern INDENT = Pattern.compile("(?m)^( *+)[\"']?\\w++[\"']?[ \\t]*+:");

  private final String source;
  private final String text;

  /** The name and the kind of the config centre's node, if the source is called after one. */
  private final Optional<MatchResult> node;

  private YamlRules(String source, String text) {
    this.source = source;
    this.text = text;
    this.node = NODE.matcher(source).results().findFirst();
  }

  static List<Rule> parse(String source, String text) {
    YamlRules reader = new YamlRules(source, text);
    try {
      return Yaml11.parseAll(source, text).stream()
          .flatMap(document -> reader.read(document).stream())
          .toList();
    } catch (DocumentException e) {
      Draft draft = reader.start();
      draft.enabled = !saysOff(text);
      return List.of(refused(draft, RuleError.Kind.SYNTAX, e));
    }
  }

  /** Whoever turns a rule off in a hurry must succeed, even with a text that is no YAML. */
  private static boolean saysOff(String text) {
    Matcher first = INDENT.matcher(text);
    String before =
        text.stripLeading().startsWith("{")
            ? "[{,]\\s*+"
            : "^" + (first.find() ? first.group(1) : "");
    return Pattern.compile("(?m)" + before + "[\"']?enabled[\"']?[ \\t]*+:[ \\t]*+[\"']?(\\w++)")
        .matcher(text)
        .results()
        .reduce((earlier, later) -> later)
        .filter(setting -> !setting.group(1).matches("(?i)true|yes|on|null"))
        .isPresent();
  }

  /** Until its script or its conditions are found, a rule's text is the whole file. */
  private Draft start() {
    Draft draft =
        new Draft(
            Pattern.compile("(?m)^conditions:").matcher(text).find() ? Rule.CONDITION : Rule.SCRIPT,
            text);
    draft.yaml = true;
    draft.shadow = source.endsWith(".script-shadow");
    // Dubbo's default for YAML rules, unlike that of rule URLs.
    draft.runtime = true;
    draft.origin = new Rule.Origin(source, 1);
    return draft;
  }

  private List<Rule> read(YamlNode document) {
    Draft draft = start();
    try {
      // First, so that no other fault keeps a rule from being turned off.
      draft.enabled =
          flag(draft, document, "enabled", true) && flag(draft, document, "valid", true);
      draft.kind = kindOf(document);
      readSettings(draft, document);
      return switch (draft.kind) {
        case Rule.SCRIPT -> List.of(script(draft, document));
        case Rule.CONDITION -> conditions(draft, document);
        default -> List.of(leftToDubbo(draft, document, draft.kind + " rules"));
      };
    } catch (DocumentException e) {
      return List.of(refused(draft, RuleError.Kind.SYNTAX, e));
    }
  }

  private String kindOf(YamlNode document) {
    if (node.isPresent()) {
      return node.get().group(2);
    }
    if (document
        .get("apiVersion")
        .filter(version -> version.text().startsWith("service.dubbo.apache.org"))
        .isPresent()) {
      return "mesh";
    }
    return KINDS.stream()
        .filter(kind -> document.get(kind.getKey()).isPresent())
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(document.map().containsKey("conditions") ? Rule.CONDITION : Rule.SCRIPT);
  }

  private void readSettings(Draft draft, YamlNode document) {
    draft.key = document.get("key").map(key -> key.text().strip()).orElse(null);
    draft.scope =
        YamlScopes.of(
            draft, node.map(name -> name.group(1)), document.get("scope").map(YamlNode::text));
    draft.force = flag(draft, document, "force", false);
    draft.runtime = flag(draft, document, "runtime", true);
    draft.priority = document.get("priority").map(YamlRules::priority).orElse(0);
  }

  private static boolean flag(Draft draft, YamlNode document, String key, boolean absent) {
    return document
        .get(key)
        .map(
            value ->
                draft.flag(
                    key,
                    value.isMap() || value.isList() ? "a list or a map" : Yaml11.printed(value)))
        .orElse(absent);
  }

  private static int priority(YamlNode value) {
    try {
      return Integer.parseInt(Yaml11.printed(value));
    } catch (NumberFormatException e) {
      return (int) value.integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }
  }

  /** Dubbo ignores keys that it does not know, even misspelt ones. Returns the last guess. */
  private static String warnOfUnknownKeys(Draft draft, YamlNode document) {
    String guess = "";
    for (String key : document.map().keySet()) {
      if (!KEYS.contains(key)) {
        String hint = Text.didYouMean(key, KEYS);
        String warning = "the key '" + Text.shorten(key, 40) + "' means nothing" + hint;
        draft.warn(warning);
        guess = hint.isEmpty() ? guess : ", and " + warning;
      }
    }
    return guess;
  }

  private Rule script(Draft draft, YamlNode document) {
    String guess = warnOfUnknownKeys(draft, document);
    YamlNode script =
        document
            .get("script")
            .orElseThrow(
                () ->
                    document.error(
                        "a YAML rule needs 'script'"
                            + (node.isPresent() ? "" : " or 'conditions'")
                            + guess));
    if (document.get("conditions").isPresent()) {
      if (node.isEmpty()) {
        throw script.error("a YAML rule has 'script' or 'conditions', not both");
      }
      draft.warn("'conditions' means nothing in a script rule");
    }
    draft.language =
        document
            .get("type")
            .map(YamlNode::text)
            .filter(type -> !type.isEmpty())
            .map(Policy::languageOf)
            .orElse(draft.language);
    draft.text = script.text();
    draft.origin = new Rule.Origin(source, script.line());
    return new Rule(draft);
  }

  private List<Rule> conditions(Draft shared, YamlNode document) {
    String version = document.get("configVersion").map(YamlNode::text).orElse("");
    if (version.toLowerCase(Locale.ROOT).startsWith("v3.1")) {
      for (YamlNode condition : document.get("conditions").map(YamlNode::list).orElse(List.of())) {
        if (!condition.isMap()) {
          throw condition.error(
              "under v3.1 a condition has 'from' and 'to', so Dubbo drops this rule; for 'when => then', write configVersion: v3.0");
        }
      }
      return List.of(leftToDubbo(shared, document, "v3.1 condition rules"));
    }
    if (version.compareToIgnoreCase("v3.1") > 0) {
      return List.of(
          refused(
              shared,
              RuleError.Kind.UNSUPPORTED,
              document
                  .require("configVersion")
                  .error("Dubbo and Routebox read no condition rules later than v3.1")));
    }
    warnOfUnknownKeys(shared, document);
    Optional<YamlNode> conditions = document.get("conditions");
    if (conditions.isPresent() && !conditions.get().isList()) {
      shared.warn("Dubbo ignores the rule, because 'conditions' is no list");
    }
    List<Rule> rules = new ArrayList<>();
    for (YamlNode condition : conditions.map(YamlNode::list).orElse(List.of())) {
      if (condition.isMap()) {
        throw condition.error("expected 'when => then'; 'from' and 'to' need configVersion: v3.1");
      }
      Draft draft = shared.copy();
      draft.text = condition.text().strip();
      draft.origin = new Rule.Origin(source, condition.line());
      draft.position = rules.size();
      draft.firstHash = rules.isEmpty() ? null : rules.get(0).hash();
      rules.add(new Rule(draft));
    }
    return rules;
  }

  private Rule leftToDubbo(Draft draft, YamlNode document, String rules) {
    draft.skipReason =
        "Dubbo runs " + rules + " itself, before Routebox's rules; their effect is not shown here";
    draft.origin = new Rule.Origin(source, document.line());
    return new Rule(draft);
  }

  private static Rule refused(Draft draft, RuleError.Kind kind, DocumentException cause) {
    draft.defect =
        new RuleError(kind, cause.reason(), Math.max(1, cause.line()), Math.max(1, cause.column()));
    return new Rule(draft);
  }
}
