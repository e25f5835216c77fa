package io.routebox.cli;

import io.routebox.document.DocumentException;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what users give on the command line. */
final class Inputs {
  private static final Pattern JSON_VALUE =
      Pattern.compile(
          "(?s)[\\[{\"].*|true|false|null|-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?");
  private static final Pattern RULE_FILE =
      Pattern.compile("(?i)[^.].*\\.(js|javascript|groovy|rb|ya?ml|txt|rules?)");

  private Inputs() {}

  static ServiceUrl url(String text, Function<String, DocumentException> error) {
    try {
      return ServiceUrl.parse(text);
    } catch (IllegalArgumentException e) {
      throw error.apply(String.valueOf(e.getMessage()));
    }
  }

  static List<ServiceUrl> providers(Path file) {
    return TextFile.lines(TextFile.read(file)).stream()
        .map(
            line ->
                url(
                    line.text(),
                    reason -> new DocumentException(file.toString(), line.number(), 0, reason)))
        .toList();
  }

  /** The rules in files, and in the rule files under folders. */
  static List<Rule> rules(List<Path> paths) {
    return paths.stream()
        .flatMap(path -> Files.isDirectory(path) ? ruleFilesUnder(path).stream() : Stream.of(path))
        .flatMap(file -> RuleFiles.read(file).stream())
        .toList();
  }

  private static List<Path> ruleFilesUnder(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      List<Path> found =
          files
              .filter(
                  file ->
                      Files.isRegularFile(file)
                          && RULE_FILE.matcher(file.getFileName().toString()).matches()
                          && !holdsSomethingElse(file))
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw new DocumentException(
            folder.toString(), "holds no rule files (.rules, .txt, .yaml, .js, .groovy, .rb)");
      }
      return found;
    } catch (IOException | UncheckedIOException e) {
      throw new DocumentException(folder.toString(), "cannot be read: " + e.getMessage());
    }
  }

  /**
   * Case files, policies, provider lists and other settings lie beside rules, under the same
   * extensions.
   */
  private static boolean holdsSomethingElse(Path file) {
    String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".txt")) {
      List<TextFile.Line> lines = TextFile.lines(TextFile.read(file));
      return lines.stream()
          .allMatch(
              line ->
                  line.text().matches("(?!(condition|script|route):)\\w+://\\S+")
                      && !line.text().contains("rule="));
    }
    if (!name.matches(".*\\.ya?ml")) {
      return false;
    }
    try {
      return YamlNode.parseAll(name, TextFile.read(file)).stream()
          .allMatch(
              document ->
                  document.isMap()
                      && Collections.disjoint(
                          document.map().keySet(), List.of("script", "conditions"))
                      // A rule whose script is misspelt still has one of its other keys.
                      && Collections.disjoint(
                          document.map().keySet(),
                          List.of("configVersion", "key", "scope", "type", "force", "runtime")));
    } catch (DocumentException e) {
      return false;
    }
  }

  /** An argument in JSON. What does not look like JSON is a string. */
  static @Nullable Object argument(String text) {
    if (!JSON_VALUE.matcher(text.strip()).matches()) {
      return text;
    }
    List<YamlNode> values = YamlNode.parseAll("--arg", text);
    return values.isEmpty() ? null : values.get(0).value();
  }
}
