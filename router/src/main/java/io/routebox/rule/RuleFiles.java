package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.PastedList;
import io.routebox.document.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads files of rules. */
public final class RuleFiles {
  private static final Map<String, String> LANGUAGES =
      Map.of("js", "javascript", "javascript", "javascript", "groovy", "groovy", "rb", "ruby");
  private static final Pattern YAML_START =
      Pattern.compile("---.*|\\{.*|[\"']?\\w+[\"']?\\s*:(\\s.*)?");

  /** After {@code =} or a comma, a word that starts with {@code #} is a value. */
  private static final Pattern COMMENT =
      Pattern.compile("(?<![=,\\s])\\s++#.*|(?<=,)\\s++#(\\s.*)?$");

  private RuleFiles() {}

  /**
   * Reads one script, typed by its extension; Dubbo's YAML rules; or rule URLs and bare conditions,
   * in a list as people paste it. A malformed rule comes back as a rule with a {@linkplain
   * Rule#defect defect}. A {@link Bundle}'s folder or manifest gives that bundle's rules.
   *
   * @throws DocumentException if the file cannot be read as text, or the bundle is malformed
   */
  public static List<Rule> read(Path file) {
    return Bundle.isAt(file) ? Bundle.read(file).rules() : readFile(file);
  }

  static List<Rule> readFile(Path file) {
    String source = file.toString();

    String extension = source.substring(source.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String language = LANGUAGES.get(extension);
    String text = TextFile.read(file, language != null ? InputLimit.SCRIPT : InputLimit.RULES);
    if (language != null) {
      return List.of(
          Rule.script(language, text).with(draft -> draft.origin = new Rule.Origin(source, 1)));
    }
    List<TextFile.Line> lines = TextFile.lines(text);
    if (!lines.isEmpty() && isYaml(extension, lines)) {
      return parseYaml(source, text);
    }
    return lines.stream()
        .flatMap(
            line ->
                rulesOn(line.text())
                    .filter(rule -> !rule.kind().equals(RuleUrl.EMPTY))
                    .map(
                        rule ->
                            rule.with(
                                draft -> draft.origin = new Rule.Origin(source, line.number()))))
        .toList();
  }

  private static boolean isYaml(String extension, List<TextFile.Line> lines) {
    return extension.matches("ya?ml|json|\\w+-router|script-shadow")
        ? lines.stream()
            .flatMap(line -> PastedList.items(line.text()).stream())
            .findFirst()
            .filter(RuleUrl::isUrl)
            .isEmpty()
        : YAML_START.matcher(lines.get(0).text()).matches();
  }

  /**
   * The text of a rule that is not URL-encoded may hold anything, so its line is not taken apart.
   */
  private static Stream<Rule> rulesOn(String line) {
    List<String> items = PastedList.items(line);
    if (items.stream().allMatch(RuleUrl::isEncoded)) {
      return items.stream().map(Rule::parse);
    }
    String text = PastedList.withoutBullet(line);
    Rule whole = Rule.parse(text);
    return Stream.of(whole.isScript() ? whole : Rule.parse(COMMENT.matcher(text).replaceFirst("")));
  }

  /**
   * Reads Dubbo's YAML rules from a text. {@code source} names it in reports. If that is a config
   * centre's node, such as {@code shop.script-router}, it also says what the rule is and whom it is
   * for. Never throws.
   */
  public static List<Rule> parseYaml(String source, String text) {
    return YamlRules.parse(source, text);
  }
}
