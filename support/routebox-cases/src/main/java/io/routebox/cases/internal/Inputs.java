package io.routebox.cases.internal;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.PastedList;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what users give on the command line. */
public final class Inputs {
  private static final Pattern JSON_VALUE =
      Pattern.compile(
          "(?s)[\\[{\"].*|true|false|null|-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?");

  private Inputs() {}

  public static ServiceUrl url(String text, Function<String, DocumentException> error) {
    try {
      return ServiceUrl.parse(text);
    } catch (IllegalArgumentException e) {
      throw error.apply(String.valueOf(e.getMessage()));
    }
  }

  public static List<ServiceUrl> providers(Path file) {
    return TextFile.lines(TextFile.read(file, InputLimit.PROVIDERS)).stream()
        .flatMap(
            line ->
                providers(
                    line.text(),
                    reason -> new DocumentException(file.toString(), line.number(), 0, reason)))
        .toList();
  }

  /**
   * The providers on one line. As in Dubbo, a bare address will do, and empty:// stands for none.
   */
  public static Stream<ServiceUrl> providers(
      String line, Function<String, DocumentException> error) {
    return PastedList.items(line).stream()
        .map(
            item ->
                url(item.matches("[^/?\\s]+:[0-9]+([/?].*)?") ? "dubbo://" + item : item, error))
        .filter(url -> !url.protocol().equals("empty"));
  }

  /**
   * The rules in files and bundles, and in those under folders.
   *
   * @param note hears of what is left out of a folder
   */
  public static List<Rule> rules(List<Path> paths, Consumer<String> note) {
    return ruleFiles(paths, note).stream()
        .flatMap(
            file ->
                (Bundle.isAt(file) ? BundleFolder.read(file, note).rules() : RuleFiles.read(file))
                    .stream())
        .toList();
  }

  /**
   * Returns addresses after checking that each is a provider's, since a misspelt one would mean
   * nothing.
   */
  public static List<String> known(
      List<String> addresses,
      List<ServiceUrl> providers,
      Function<String, DocumentException> error) {
    List<String> all = providers.stream().map(ServiceUrl::address).toList();
    for (String address : addresses) {
      if (!all.contains(address)) {
        throw error.apply(
            "'"
                + Text.shorten(address, 60)
                + "' is not among the providers"
                + Text.didYouMean(address, all));
      }
    }
    return addresses;
  }

  /** The files and bundles that {@link #rules} reads. */
  public static List<Path> ruleFiles(List<Path> paths, Consumer<String> note) {
    return paths.stream()
        .flatMap(
            path ->
                Files.isDirectory(path) && !Bundle.isAt(path)
                    ? RuleFolder.filesUnder(path, note).stream()
                    : Stream.of(path))
        .toList();
  }

  /** A length of time such as {@code 1h30m}, from a second to a year. */
  public static Duration duration(String flag, String text) {
    String units = text.strip().toUpperCase(Locale.ROOT);
    if (units.matches("(\\d{1,9}D)?(\\d{1,9}H)?(\\d{1,9}M)?(\\d{1,9}S)?") && !units.isEmpty()) {
      Duration duration =
          Duration.parse(
              ("P" + (units.contains("D") ? units.replace("D", "DT") : "T" + units))
                  .replaceFirst("T$", ""));
      if (!duration.isZero() && duration.toDays() <= 366) {
        return duration;
      }
    }
    throw new DocumentException(
        flag, "expected a time of up to a year, such as 90s, 30m, 2h or 1d12h");
  }

  /** An argument in JSON. What does not look like JSON is a string. */
  public static @Nullable Object argument(String text) {
    if (!JSON_VALUE.matcher(text.strip()).matches()) {
      return text;
    }
    List<YamlNode> values = YamlNode.parseAll("--arg", text);
    return values.isEmpty() ? null : values.get(0).value();
  }
}
