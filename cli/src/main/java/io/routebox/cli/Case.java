package io.routebox.cli;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One case of a case file.
 *
 * @param expect null if the case only reports
 */
record Case(
    String file,
    String name,
    Setup setup,
    Call call,
    Set<String> unavailable,
    @Nullable List<String> expect,
    RuleError.@Nullable Kind expectError) {
  private static final List<String> FILE_KEYS =
      List.of("consumer", "providers", "rules", "cases", "name", "note");
  private static final List<String> CASE_KEYS =
      List.of(
          "name",
          "note",
          "consumer",
          "providers",
          "rules",
          "call",
          "unavailable",
          "expect",
          "expectError");
  private static final List<String> RULE_KEYS =
      List.of("condition", "script", "type", "force", "runtime", "priority", "enabled");

  /** What a case's router is made from. */
  record Setup(ServiceUrl consumer, List<ServiceUrl> providers, List<Rule> rules) {}

  static List<Case> read(Path path) {
    String file = path.toString();
    YamlNode top = YamlNode.parse(file, TextFile.read(path)).withKeys(FILE_KEYS);
    // Cases that share defaults, or an alias, share what is read from them.
    Map<YamlNode, List<ServiceUrl>> providers = new HashMap<>();
    List<Case> cases = new ArrayList<>();
    for (YamlNode node : top.require("cases").list()) {
      node.withKeys(CASE_KEYS);
      Function<String, YamlNode> inherited =
          key ->
              node.get(key)
                  .or(() -> top.get(key))
                  .orElseThrow(
                      () ->
                          node.error("'" + key + "' is missing, here and at the top of the file"));
      Setup setup =
          new Setup(
              url(inherited.apply("consumer")),
              providers.computeIfAbsent(
                  inherited.apply("providers"),
                  list -> list.list().stream().map(Case::url).toList()),
              node.get("rules").or(() -> top.get("rules")).stream()
                  .flatMap(rules -> rules.list().stream())
                  .map(Case::rule)
                  .toList());
      cases.add(
          new Case(
              file,
              node.get("name").map(YamlNode::text).orElse("case " + (cases.size() + 1)),
              setup,
              node.get("call").map(Case::call).orElse(Call.of("")),
              Set.copyOf(node.get("unavailable").map(Case::addresses).orElse(List.of())),
              node.get("expect").map(Case::addresses).orElse(null),
              node.get("expectError").map(Case::kind).orElse(null)));
    }
    return cases;
  }

  private static ServiceUrl url(YamlNode node) {
    return Inputs.url(node.text(), node::error);
  }

  private static List<String> addresses(YamlNode node) {
    return node.list().stream().map(address -> address.text().strip()).toList();
  }

  private static Rule rule(YamlNode node) {
    if (!node.isMap()) {
      return Rule.parse(node.text());
    }
    Map<String, YamlNode> keys = node.withKeys(RULE_KEYS).map();
    if (keys.containsKey("condition") == keys.containsKey("script")) {
      throw node.error("a rule needs either 'condition' or 'script'");
    }
    String text = requireNonNull(keys.getOrDefault("condition", keys.get("script"))).text();
    Rule rule =
        keys.containsKey("condition")
            ? Rule.condition(text)
            : Rule.script(node.get("type").map(YamlNode::text).orElse("javascript"), text);
    return rule.withForce(node.get("force").map(YamlNode::bool).orElse(false))
        .withRuntime(node.get("runtime").map(YamlNode::bool).orElse(false))
        .withEnabled(node.get("enabled").map(YamlNode::bool).orElse(true))
        .withPriority(
            node.get("priority")
                .map(value -> (int) value.integer(Integer.MIN_VALUE, Integer.MAX_VALUE))
                .orElse(0));
  }

  private static Call call(YamlNode node) {
    node.withKeys(List.of("method", "arguments", "attachments"));
    Map<String, Object> attachments = new LinkedHashMap<>();
    node.get("attachments")
        .ifPresent(
            map ->
                map.map()
                    .forEach(
                        (name, written) -> {
                          Object value = written.value();
                          // A version such as 1.10 must not come out as 1.1.
                          if (value != null) {
                            attachments.put(
                                name,
                                value instanceof Number && !value.toString().equals(written.text())
                                    ? written.text()
                                    : value);
                          }
                        }));
    return Call.of(
        node.get("method").map(YamlNode::text).orElse(""),
        node.get("arguments").stream()
            .flatMap(list -> list.list().stream())
            .map(YamlNode::value)
            .toList(),
        attachments);
  }

  private static RuleError.Kind kind(YamlNode node) {
    List<String> kinds = Stream.of(RuleError.Kind.values()).map(RuleError.Kind::toString).toList();
    String word = node.text().strip().toLowerCase(Locale.ROOT);
    if (!kinds.contains(word)) {
      throw node.error(
          "expected one of " + String.join(", ", kinds) + Text.didYouMean(word, kinds));
    }
    return RuleError.Kind.valueOf(word.toUpperCase(Locale.ROOT));
  }
}
