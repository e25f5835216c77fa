package io.routebox.policy;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.engine.Limit;
import io.routebox.engine.Sandbox;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a policy file, and the files that it extends, into {@link Settings}. */
final class PolicyReader {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_ANCESTORS = 16;
  static final String CLASSPATH = "classpath:";
  private static final List<String> BUILT_IN = List.of("default", "strict");
  private static final List<String> KEYS =
      List.of(
          "version",
          "extends",
          "description",
          "languages",
          "onFailure",
          "isolation",
          "derivedReads",
          "timeZone",
          "approvals",
          "limits",
          "allow",
          "deny",
          "accessors",
          "hide",
          "show");

  private final Settings settings = new Settings();
  private int ancestors;

  private PolicyReader() {}

  static Settings load(String location) {
    PolicyReader reader = new PolicyReader();
    reader.apply(location, textOf(location), location.equals("default"));
    return reader.settings;
  }

  static Settings parse(String name, String text) {
    PolicyReader reader = new PolicyReader();
    reader.apply(name, text, false);
    return reader.settings;
  }

  static String textOf(String location) {
    if (BUILT_IN.contains(location)) {
      return Resources.read("META-INF/routebox/" + location + ".yaml").orElseThrow();
    }
    if (location.startsWith(CLASSPATH)) {
      return Resources.read(location.substring(CLASSPATH.length()).replaceFirst("^/", ""))
          .orElseThrow(() -> new DocumentException(location, "no such resource on the class path"));
    }
    Path file = pathOf(location);
    if (!Files.exists(file)) {
      throw new DocumentException(
          location,
          "no such file, and the built-in policies are default and strict"
              + Text.didYouMean(location, BUILT_IN));
    }
    return TextFile.read(file, InputLimit.POLICY);
  }

  static Path pathOf(String location) {
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw new DocumentException(location, "not a file name: " + e.getReason());
    }
  }

  private void apply(String location, String text, boolean isRoot) {
    YamlNode file = YamlNode.parse(location, text);
    checkVersion(file);
    file.withKeys(KEYS);

    if (isRoot) {
      allowDefaults(Sandbox.VIEWS);
    } else {
      applyParent(location, file);
    }
    Function<YamlNode, String> origin = node -> location + ":" + node.line();
    file.given("onFailure")
        .ifPresent(
            node ->
                settings.set(
                    Settings.ON_FAILURE,
                    oneOf(node, List.of("skip", "block")),
                    origin.apply(node)));
    file.given("isolation")
        .ifPresent(
            node ->
                settings.set(
                    Settings.ISOLATION,
                    oneOf(node, List.of("embedded", "process", "confined")),
                    origin.apply(node)));
    file.given("derivedReads")
        .ifPresent(
            node ->
                settings.set(
                    Settings.DERIVED_READS,
                    oneOf(node, List.of("true", "false")),
                    origin.apply(node)));
    file.given("timeZone")
        .ifPresent(
            node ->
                settings.set(
                    Settings.TIME_ZONE, oneOf(node, List.of("system", "utc")), origin.apply(node)));
    file.given("approvals")
        .ifPresent(
            node ->
                settings.set(
                    Settings.APPROVALS, beside(location, node.text().strip()), origin.apply(node)));
    file.get("limits").ifPresent(node -> applyLimits(node, origin));
    listed(file, "languages").ifPresent(nodes -> applyLanguages(nodes, origin));
    file.get("allow")
        .ifPresent(
            node ->
                forEachEntry(
                    node, (setting, entry, at) -> settings.add(setting, entry, origin.apply(at))));
    file.get("deny")
        .ifPresent(
            node -> forEachEntry(node, (setting, entry, at) -> settings.remove(setting, entry)));
    for (YamlNode node : listed(file, "accessors").orElse(List.of())) {
      settings.add(Settings.ACCESSORS, AccessorNames.check(node), origin.apply(node));
    }
    file.get("hide")
        .ifPresent(
            node ->
                applyNames(
                    "hide.",
                    node.withKeys(List.of("attachments", "parameters", "headers")),
                    origin));
    file.get("show")
        .ifPresent(node -> applyNames("show.", node.withKeys(List.of("headers")), origin));
  }

  private static void checkVersion(YamlNode file) {
    YamlNode version =
        file.get("version")
            .orElseThrow(
                () -> {
                  file.withKeys(KEYS);
                  return file.error(
                      "'version' is missing; start the policy with 'version: "
                          + FORMAT_VERSION
                          + "'");
                });
    if (version.integer(1, Integer.MAX_VALUE) != FORMAT_VERSION) {
      throw version.error(
          "this release reads policy format "
              + FORMAT_VERSION
              + ", not "
              + version.text()
              + "; upgrade Routebox");
    }
  }

  private void applyParent(String location, YamlNode file) {
    YamlNode at = file.given("extends").orElse(file);
    String parent =
        file.given("extends").map(node -> resolve(location, node.text().strip())).orElse("default");
    if (++ancestors > MAX_ANCESTORS) {
      throw at.error(
          "policies extend each other in a circle, or more than " + MAX_ANCESTORS + " deep");
    }
    String text;
    try {
      text = textOf(parent);
    } catch (DocumentException e) {
      throw at.error("cannot extend " + e.getMessage());
    }
    apply(parent, text, parent.equals("default"));
  }

  private static String resolve(String child, String parent) {
    return BUILT_IN.contains(parent) ? parent : beside(child, parent);
  }

  /** Finds a file or resource beside the one that names it. */
  private static String beside(String child, String parent) {
    if (parent.startsWith(CLASSPATH)) {
      return parent;
    }
    if (child.startsWith(CLASSPATH)) {
      return child.substring(0, Math.max(child.lastIndexOf('/') + 1, CLASSPATH.length())) + parent;
    }
    return pathOf(child).resolveSibling(pathOf(parent)).toString();
  }

  private void applyLimits(YamlNode limits, Function<YamlNode, String> origin) {
    limits.withKeys(Stream.of(Limit.values()).map(Limit::key).toList());
    for (Limit limit : Limit.values()) {
      long max =
          limit == Limit.ALLOCATED_BYTES
                  || limit == Limit.COMPILE_BYTES
                  || limit == Limit.WORKER_HEAP_BYTES
              ? 1L << 40
              : 1_000_000_000;
      YamlNode node = limits.map().get(limit.key());
      if (node != null) {
        settings.set(
            Settings.LIMITS + limit.key(), Long.toString(node.integer(1, max)), origin.apply(node));
      }
    }
  }

  private void applyLanguages(List<YamlNode> languages, Function<YamlNode, String> origin) {
    settings.clear(Settings.LANGUAGES);
    for (YamlNode node : languages) {
      String language = Policy.languageOf(node.text());
      if (language.equals(Sandbox.VIEWS) || Catalog.find(language).isEmpty()) {
        throw unknownSection(node, language);
      }
      allowDefaults(language);
      settings.add(Settings.LANGUAGES, language, origin.apply(node));
    }
  }

  private void allowDefaults(String section) {
    if (settings.has(Settings.ALLOW + section)) {
      return;
    }
    settings.clear(Settings.ALLOW + section);
    for (Catalog.Entry entry : Catalog.find(section).orElseThrow().entries().values()) {
      if (!entry.optional()) {
        settings.add(Settings.ALLOW + section, entry.name(), entry.origin());
      }
    }
  }

  private interface EntryAction {
    void accept(String setting, String entry, YamlNode at);
  }

  private void forEachEntry(YamlNode sections, EntryAction action) {
    sections
        .map()
        .forEach(
            (key, names) -> {
              String section = Policy.languageOf(key);
              Catalog catalog =
                  Catalog.find(section).orElseThrow(() -> unknownSection(names, section));
              allowDefaults(section);
              Set<String> seen = new HashSet<>();
              for (YamlNode node : names.list()) {
                String name = node.text().strip();
                if (!seen.add(name)) {
                  continue;
                }
                List<Catalog.Entry> entries = catalog.select(name);
                if (entries.isEmpty()) {
                  throw node.error(
                      "'"
                          + name
                          + "' names nothing that a policy can allow under "
                          + section
                          + Text.didYouMean(name, catalog.entries().keySet()));
                }
                entries.forEach(
                    entry -> action.accept(Settings.ALLOW + section, entry.name(), node));
              }
            });
  }

  private void applyNames(String prefix, YamlNode lists, Function<YamlNode, String> origin) {
    lists
        .map()
        .forEach(
            (what, names) -> {
              for (YamlNode node : names.list()) {
                String name = node.text().strip();
                if (!NamePatterns.isValid(name)) {
                  throw node.error("expected a name, with * at its start or end only");
                }
                settings.add(prefix + what, name.toLowerCase(Locale.ROOT), origin.apply(node));
                if ((prefix + what).equals(Settings.HIDDEN_HEADERS)) {
                  // A policy can hide again what its parent shows.
                  NamePatterns hidden = new NamePatterns(List.of(name));
                  List.copyOf(settings.members(Settings.SHOWN_HEADERS)).stream()
                      .filter(hidden::match)
                      .forEach(shown -> settings.remove(Settings.SHOWN_HEADERS, shown));
                } else if (prefix.equals("show.") && name.contains("*")) {
                  throw node.error(
                      "expected a whole name; each header that is shown has to be named");
                }
              }
            });
  }

  /** The items under a key that is present, even if there are none. */
  private static Optional<List<YamlNode>> listed(YamlNode file, String key) {
    return Optional.ofNullable(file.map().get(key)).map(YamlNode::list);
  }

  private static String oneOf(YamlNode node, List<String> choices) {
    String word = node.text().strip().toLowerCase(Locale.ROOT);
    if (!choices.contains(word)) {
      throw node.error("expected " + String.join(" or ", choices) + ", not '" + node.text() + "'");
    }
    return word;
  }

  private static DocumentException unknownSection(YamlNode node, String name) {
    return node.error(
        "'"
            + name
            + "' is not a language that has an allowlist"
            + Text.didYouMean(name, List.of("javascript", "groovy", "ruby", Sandbox.VIEWS)));
  }
}
