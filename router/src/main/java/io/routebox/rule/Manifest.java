package io.routebox.rule;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.Text;
import io.routebox.document.TextFile;
import io.routebox.document.YamlNode;
import io.routebox.policy.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a {@code routebox.yaml}, and the files that it names. Any fault refuses the whole. */
final class Manifest {
  static final int MAX_PATTERNS = 1000;

  private static final int VERSION = 1;
  private static final List<String> FILE_NAMES = List.of("routebox.yaml", "routebox.yml");
  private static final List<String> KEYS = List.of("version", "name", "tables", "rules");
  private static final List<String> TEXT_KEYS = List.of("file", "script", "condition");
  private static final List<String> RULE_KEYS =
      List.of(
          "name",
          "file",
          "script",
          "type",
          "condition",
          "services",
          "applications",
          "priority",
          "force",
          "enabled",
          "shadow",
          "until");
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,99}");
  private static final Pattern SELECTOR =
      Pattern.compile("(P/)?P(:P)?".replace("P", "[^\\s\\p{Z}\\p{C}/:,，]{1,200}"));

  private final Path manifest;
  private final Consumer<Path> opening;

  private Manifest(Path manifest, Consumer<Path> opening) {
    this.manifest = manifest;
    this.opening = opening;
  }

  /** The manifest that a path is, or holds. */
  static Optional<Path> at(Path path) {
    return Files.isDirectory(path)
        ? FILE_NAMES.stream().map(path::resolve).filter(Files::exists).findFirst()
        : Optional.of(path).filter(file -> FILE_NAMES.contains(String.valueOf(file.getFileName())));
  }

  static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  static boolean isPattern(String pattern) {
    return SELECTOR.matcher(pattern).matches();
  }

  static Bundle read(Path folder, Consumer<Path> opening) {
    Path manifest = at(folder).orElseGet(() -> folder.resolve(FILE_NAMES.get(0)));
    opening.accept(manifest);
    if (FILE_NAMES.stream().map(manifest::resolveSibling).allMatch(Files::exists)) {
      throw new DocumentException(
          folder.toString(), "has both " + String.join(" and ", FILE_NAMES) + "; keep one");
    }
    if (!Files.exists(manifest)) {
      throw new DocumentException(
          folder.toString(),
          Files.exists(folder)
              ? "is no bundle, which is a folder with a routebox.yaml"
              : "no such folder");
    }
    return new Manifest(manifest, opening).read();
  }

  private Bundle read() {
    YamlNode top = YamlNode.parse(manifest.toString(), TextFile.read(manifest, InputLimit.RULES));
    // The version comes first, since a later one may have any keys.
    YamlNode version =
        top.get("version")
            .orElseThrow(
                () ->
                    top.error(
                        "'version' is missing; start the file with 'version: " + VERSION + "'"));
    if (version.integer(1, Integer.MAX_VALUE) != VERSION) {
      throw version.error(
          "the manifest has version "
              + version.text()
              + ", and this Routebox reads version "
              + VERSION
              + "; upgrade it");
    }
    top.withKeys(KEYS);
    String name = top.given("name").map(Manifest::bundleName).orElse(Bundle.DEFAULT_NAME);
    // A file that is cut short must not pass for a bundle without rules.
    YamlNode rules =
        top.get("rules")
            .orElseThrow(
                () -> top.error("'rules' is missing or empty; for no rules, write 'rules: []'"));
    return new Bundle(
        manifest.toString(),
        name,
        rules(rules),
        top.get("tables").map(this::tables).orElse(Map.of()));
  }

  private static String bundleName(YamlNode node) {
    String name = node.text().strip();
    if (!Bundle.isName(name) || name.equals("none")) {
      throw node.error(
          "a bundle's name has up to 64 ASCII letters, digits, dots and dashes, and is not 'none'");
    }
    return name;
  }

  private static String nameIn(String written, YamlNode place) {
    String name = written.strip();
    if (!isName(name)) {
      throw place.error(
          "a name has up to 100 letters, digits, dots and dashes, unlike '"
              + Text.shorten(name, 60)
              + "'");
    }
    return name;
  }

  private Map<String, Table> tables(YamlNode list) {
    Map<String, Table> tables = new HashMap<>();
    int room = Bundle.MAX_ROWS;
    for (Map.Entry<String, YamlNode> entry : list.map().entrySet()) {
      YamlNode node = list.given(entry.getKey()).orElseThrow();
      Map<String, String> rows =
          node.isMap() ? TableFiles.rowsOf(node) : TableFiles.read(fileAt(node));
      room -= rows.size();
      if (room < 0 || tables.size() == Bundle.MAX_TABLES) {
        throw node.error(
            "a bundle has at most "
                + Bundle.MAX_ROWS
                + " rows in at most "
                + Bundle.MAX_TABLES
                + " tables");
      }
      tables.put(nameIn(entry.getKey(), node), new Table(rows));
    }
    return tables;
  }

  /** A pull request must not be able to copy other files of the build machine into a registry. */
  private Path fileAt(YamlNode node) {
    String written = node.text().strip().replace('\\', '/');
    try {
      Path file = manifest.resolveSibling(written).normalize();
      opening.accept(file);
      if (!file.toRealPath()
          .startsWith(manifest.toAbsolutePath().resolveSibling("").toRealPath())) {
        throw node.error("'" + Text.shorten(written, 100) + "' is outside the bundle's folder");
      }
      return file;
    } catch (IOException | InvalidPathException e) {
      throw node.error(
          "there is no file '" + Text.shorten(written, 100) + "' in the bundle's folder");
    }
  }

  private List<Draft> rules(YamlNode list) {
    if (list.list().size() > Bundle.MAX_RULES) {
      throw list.error("a bundle has at most " + Bundle.MAX_RULES + " rules");
    }
    Map<String, YamlNode> live = new LinkedHashMap<>();
    Map<String, YamlNode> shadows = new LinkedHashMap<>();
    for (YamlNode node : list.list()) {
      if (node.map().containsKey("runtime")) {
        throw node.error(
            "a bundle's rule has no 'runtime', since each is decided for each call; remove it");
      }
      YamlNode name = node.withKeys(RULE_KEYS).require("name");
      boolean shadow = node.given("shadow").map(YamlNode::bool).orElse(false);
      YamlNode earlier = (shadow ? shadows : live).put(nameIn(name.text(), name), node);
      if (earlier != null) {
        throw name.error(
            "the "
                + (shadow ? "shadow" : "rule")
                + " on line "
                + earlier.line()
                + " is called '"
                + name.text()
                + "' too");
      }
    }
    Map<String, Draft> drafts = new LinkedHashMap<>();
    live.forEach((name, node) -> drafts.put(name, rule(name, node, null)));
    List<Draft> all = new ArrayList<>(drafts.values());
    shadows.forEach((name, node) -> all.add(rule(name, node, drafts.get(name))));
    return all;
  }

  /** A shadow takes from its live rule the fields that it does not set. */
  private Draft rule(String name, YamlNode node, @Nullable Draft live) {
    Draft draft = live != null ? live.copy() : new Draft(Rule.CONDITION, "");
    long texts = TEXT_KEYS.stream().filter(key -> node.given(key).isPresent()).count();
    if (texts > 1 || (texts == 0 && live == null)) {
      throw node.error("a rule needs one of 'file', 'script' and 'condition'");
    }
    node.given("condition").ifPresent(text -> setText(draft, Rule.CONDITION, text));
    node.given("script").ifPresent(text -> setText(draft, Rule.SCRIPT, text));
    node.given("file").ifPresent(file -> readFile(draft, file, node.given("type").isPresent()));
    node.given("type")
        .ifPresent(
            type -> {
              if (!draft.kind.equals(Rule.SCRIPT)) {
                throw type.error("'type' is a script's language, and this rule is a condition");
              }
              draft.language = Policy.languageOf(type.text().strip());
            });
    draft.key = name;
    Scope.Selector inherited =
        draft.scope instanceof Scope.Selector scope
            ? scope
            : new Scope.Selector(List.of(), List.of());
    draft.scope =
        new Scope.Selector(
            node.given("services").map(Manifest::patterns).orElse(inherited.services()),
            node.given("applications").map(Manifest::patterns).orElse(inherited.applications()));
    // The lowest priority is kept for drains.
    node.given("priority")
        .ifPresent(
            value ->
                draft.priority = (int) value.integer(Integer.MIN_VALUE + 1, Integer.MAX_VALUE));
    node.given("force").ifPresent(value -> draft.force = value.bool());
    node.given("enabled").ifPresent(value -> draft.enabled = value.bool());
    node.given("shadow").ifPresent(value -> draft.shadow = value.bool());
    node.given("until").ifPresent(value -> draft.until = until(value));
    return draft;
  }

  private void setText(Draft draft, String kind, YamlNode text) {
    if (!BundleBytes.canCarry(text.text())) {
      throw text.error("the text holds half a surrogate pair, which no revision can carry");
    }
    draft.kind = kind;
    draft.text = kind.equals(Rule.SCRIPT) ? text.text().stripTrailing() : text.text().strip();
    draft.origin = new Rule.Origin(manifest.toString(), text.line());
  }

  private void readFile(Draft draft, YamlNode node, boolean typed) {
    Path file = fileAt(node);
    List<Rule> read =
        typed
            ? List.of(Rule.script("javascript", TextFile.read(file, InputLimit.SCRIPT)))
            : RuleFiles.readFile(file);
    if (read.size() != 1
        || read.get(0).isYaml()
        || !read.get(0).scope().equals(Scope.EVERYONE)
        || read.get(0).defect().isPresent()) {
      throw node.error(
          "a rule's file holds one script (.js, .groovy or .rb) or one bare condition, and the settings are here");
    }
    Rule rule = read.get(0);
    draft.kind = rule.kind();
    draft.language = rule.isScript() ? rule.type() : draft.language;
    draft.text = rule.text().stripTrailing();
    draft.origin = rule.origin().orElse(new Rule.Origin(file.toString(), 1));
  }

  private static List<String> patterns(YamlNode list) {
    if (list.list().isEmpty() || list.list().size() > MAX_PATTERNS) {
      throw list.error(
          "expected 1 to "
              + MAX_PATTERNS
              + " names; leave the key out for all, or set 'enabled: false' for none");
    }
    for (YamlNode item : list.list()) {
      if (!isPattern(item.text().strip())) {
        throw item.error(
            "expected one name or pattern, such as com.foo.* or blue/com.foo.Shop:1.0; write several as [a, b]");
      }
    }
    return list.list().stream().map(item -> item.text().strip()).distinct().sorted().toList();
  }

  private static Instant until(YamlNode value) {
    try {
      return instantOf(value.text().strip().replaceFirst("(?<=\\d) (?=\\d)", "T").replace(" ", ""));
    } catch (DateTimeException e) {
      throw value.error(
          "expected a time with its zone, such as 2027-03-01T18:00:00Z or 2027-03-01T18:00:00+08:00");
    }
  }

  static Instant instantOf(String text) {
    OffsetDateTime time = OffsetDateTime.parse(text);
    if (Math.abs(time.getYear()) > 99_999) {
      throw new DateTimeException("too far off");
    }
    return time.toInstant();
  }
}
