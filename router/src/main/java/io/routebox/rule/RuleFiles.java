package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads files of rules. */
public final class RuleFiles {
  private static final Map<String, String> LANGUAGES =
      Map.of("js", "javascript", "javascript", "javascript", "groovy", "groovy", "rb", "ruby");
  private static final Pattern YAML_START =
      Pattern.compile("---.*|\\{.*|[\"']?\\w+[\"']?\\s*:(\\s.*)?");

  private RuleFiles() {}

  /**
   * Reads one script, typed by its extension; Dubbo's YAML rules; or rule URLs and bare conditions,
   * one a line. A malformed rule comes back as a rule with a {@linkplain Rule#defect defect}.
   *
   * @throws DocumentException if the file cannot be read as text
   */
  public static List<Rule> read(Path file) {
    String source = file.toString();
    String text = TextFile.read(file);
    String extension = source.substring(source.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String language = LANGUAGES.get(extension);
    if (language != null) {
      return List.of(
          Rule.script(language, text).with(draft -> draft.origin = new Rule.Origin(source, 1)));
    }
    List<TextFile.Line> lines = TextFile.lines(text);
    if (!lines.isEmpty()
        && (extension.matches("ya?ml|json") || YAML_START.matcher(lines.get(0).text()).matches())) {
      return parseYaml(source, text);
    }
    return lines.stream()
        .map(
            line ->
                Rule.parse(line.text())
                    .with(draft -> draft.origin = new Rule.Origin(source, line.number())))
        .toList();
  }

  /** Reads Dubbo's YAML rules from a text. {@code source} names it in reports. Never throws. */
  public static List<Rule> parseYaml(String source, String text) {
    return YamlRules.parse(source, text);
  }
}
