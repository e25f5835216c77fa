package io.routebox.cases.internal;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.FixedCall;
import io.routebox.policy.Policy;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One case of a case file.
 *
 * @param expect null if the case only reports
 */
public record Case(
    String file,
    String name,
    Setup setup,
    FixedCall call,
    Set<String> unavailable,
    Set<String> down,
    @Nullable List<String> expect,
    @Nullable ShareCheck expectShare,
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
          "down",
          "expect",
          "expectShare",
          "expectError");
  private static final List<String> RULE_KEYS =
      List.of(
          "condition",
          "script",
          "file",
          "type",
          "force",
          "runtime",
          "priority",
          "enabled",
          "shadow",
          "name");

  /** What a case's router is made from. */
  public record Setup(ServiceUrl consumer, List<ServiceUrl> providers, List<Rule> rules) {}

  /**
   * The cases in files, and in the folders of bundles. A case without rules gets those of the
   * bundle around its file, or else of the bundles that are given.
   */
  public static List<Case> readAll(List<Path> paths, Policy policy, Consumer<String> note) {
    Set<Path> caseFiles = new LinkedHashSet<>();
    paths.forEach(
        path ->
            caseFiles.addAll(Bundle.isAt(path) ? BundleFolder.caseFilesIn(path) : List.of(path)));
    if (caseFiles.isEmpty()) {
      throw new DocumentException(
          paths.get(0).toString(),
          "has no case files, which are YAML or JSON with the key 'cases'");
    }
    List<Path> given = paths.stream().filter(Bundle::isAt).toList();
    Map<List<Path>, List<Rule>> read = new HashMap<>();
    return caseFiles.stream()
        .flatMap(
            file ->
                read(
                    file,
                    policy,
                    () ->
                        read.computeIfAbsent(
                            BundleFolder.around(file).map(List::of).orElse(given),
                            bundles -> Inputs.rules(bundles, note)))
                    .stream())
        .toList();
  }

  /** {@code fallback} gives the rules for a case that has none, here or at the top of its file. */
  public static List<Case> read(Path path, Policy policy, Supplier<List<Rule>> fallback) {
    String file = path.toString();
    YamlNode top = YamlNode.parse(file, TextFile.read(path, InputLimit.CASES)).withKeys(FILE_KEYS);
    // Cases that share defaults, or an alias, share what is read from them.
    Map<YamlNode, List<ServiceUrl>> providers = new HashMap<>();
    Map<YamlNode, List<Rule>> rules = new HashMap<>();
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
                  list ->
                      list.list().stream()
                          .flatMap(item -> Inputs.providers(item.text(), item::error))
                          .toList()),
              node.get("rules")
                  .or(() -> top.get("rules"))
                  .map(
                      list ->
                          rules.computeIfAbsent(
                              list,
                              unused ->
                                  list.list().stream().flatMap(rule -> rules(rule, path)).toList()))
                  .orElseGet(fallback));
      cases.add(
          new Case(
              file,
              node.get("name").map(YamlNode::text).orElse("case " + (cases.size() + 1)),
              setup,
              Calls.of(
                  node.get("call").map(Case::fieldsOf).orElse(Map.of()),
                  policy::hidesHeader,
                  node.get("call").orElse(node)::error),
              Set.copyOf(node.get("unavailable").map(Case::addresses).orElse(List.of())),
              Set.copyOf(node.get("down").map(list -> providersAt(list, setup)).orElse(List.of())),
              node.get("expect").map(Case::addresses).orElse(null),
              node.get("expectShare")
                  .map(share -> ShareCheck.read(share, providersAt(share.require("to"), setup)))
                  .orElse(null),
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

  private static List<String> providersAt(YamlNode node, Setup setup) {
    return Inputs.known(addresses(node), setup.providers(), node::error);
  }

  private static Stream<Rule> rules(YamlNode node, Path caseFile) {
    if (!node.isMap()) {
      return Stream.of(Rule.parse(node.text()));
    }
    Map<String, YamlNode> keys = node.withKeys(RULE_KEYS).map();
    if (Stream.of("condition", "script", "file").filter(keys::containsKey).count() != 1) {
      throw node.error("a rule needs one of 'condition', 'script' and 'file'");
    }
    List<Rule> rules =
        keys.containsKey("file")
            ? RuleFiles.read(caseFile.resolveSibling(node.require("file").text().strip()))
            : keys.containsKey("condition")
                ? List.of(Rule.condition(node.require("condition").text()))
                : List.of(
                    Rule.script(
                        node.get("type").map(YamlNode::text).orElse("javascript"),
                        node.require("script").text()));
    return rules.stream()
        .map(rule -> node.get("name").map(name -> rule.withKey(name.text())).orElse(rule))
        .map(rule -> rule.withShadow(node.get("shadow").map(YamlNode::bool).orElse(rule.shadow())))
        .map(
            rule ->
                rule.withForce(node.get("force").map(YamlNode::bool).orElse(rule.force()))
                    .withRuntime(node.get("runtime").map(YamlNode::bool).orElse(rule.runtime()))
                    .withEnabled(node.get("enabled").map(YamlNode::bool).orElse(rule.enabled()))
                    .withPriority(
                        node.get("priority")
                            .map(value -> (int) value.integer(Integer.MIN_VALUE, Integer.MAX_VALUE))
                            .orElse(rule.priority())));
  }

  private static Map<String, @Nullable Object> fieldsOf(YamlNode node) {
    node.withKeys(Calls.KEYS);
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
    Map<String, @Nullable Object> fields = new HashMap<>();
    fields.put("attachments", attachments);
    node.get("url").ifPresent(url -> fields.put("url", url.text()));
    node.get("headers")
        .ifPresent(
            map -> {
              Map<String, String> headers = new LinkedHashMap<>();
              map.map().forEach((name, value) -> headers.put(name, value.text()));
              fields.put("headers", headers);
            });
    node.get("method").ifPresent(method -> fields.put("method", method.text()));
    node.get("arguments")
        .ifPresent(
            list -> fields.put("arguments", list.list().stream().map(YamlNode::value).toList()));
    node.get("at").ifPresent(at -> fields.put("at", at.text()));
    node.get("seed")
        .ifPresent(seed -> fields.put("seed", seed.integer(Long.MIN_VALUE, Long.MAX_VALUE)));
    return fields;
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
