package io.routebox.cases.internal;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.PastedList;
import io.routebox.document.TextFile;
import io.routebox.document.Yaml11;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Finds the rule files and the bundles under a folder, and says of every other file that it is left
 * out.
 */
final class RuleFolder extends SimpleFileVisitor<Path> {
  private static final Pattern RULE_FILE =
      Pattern.compile(
          "(?i).*\\.(js|javascript|groovy|rb|ya?ml|json|txt|rules?|script-shadow|(script|condition|tag|affinity)-router)");
  private static final Set<String> VERSION_CONTROL = Set.of(".git", ".hg", ".svn");

  /** A rule whose script is misspelt still has one of the others. */
  private static final Set<String> RULE_KEYS =
      Set.of(
          "script",
          "conditions",
          "tags",
          "affinityAware",
          "configVersion",
          "key",
          "scope",
          "type",
          "force",
          "runtime");

  private final Set<Path> files = new TreeSet<>();
  private final Map<Path, String> skipped = new TreeMap<>();

  private RuleFolder() {}

  /** Follows links. A file that several ways lead to counts once. */
  static List<Path> filesUnder(Path folder, Consumer<String> note) {
    RuleFolder search = new RuleFolder();
    Map<Path, Path> byRealPath = new LinkedHashMap<>();
    try {
      Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, search);
      for (Path file : search.files) {
        Path same = byRealPath.putIfAbsent(file.toRealPath(), file);
        if (same != null) {
          search.skipped.put(file, "it is the same file as " + same);
        }
      }
    } catch (IOException e) {
      throw new DocumentException(folder.toString(), "cannot be read: " + e);
    }
    search.skipped.forEach((path, reason) -> note.accept("skipped " + path + ": " + reason));
    if (byRealPath.isEmpty()) {
      throw new DocumentException(
          folder.toString(),
          "holds no rule files (.rules, .txt, .yaml, .json, .js, .groovy, .rb, .script-router, .condition-router)");
    }
    return List.copyOf(byRealPath.values());
  }

  @Override
  public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
    if (VERSION_CONTROL.contains(String.valueOf(folder.getFileName()))) {
      skipped.put(folder, "it belongs to version control");
      return FileVisitResult.SKIP_SUBTREE;
    }
    if (Bundle.isAt(folder)) {
      files.add(folder);
      return FileVisitResult.SKIP_SUBTREE;
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
    boolean named = !name.startsWith(".") && RULE_FILE.matcher(name).matches();
    if (named && attributes.isSymbolicLink()) {
      throw new DocumentException(file.toString(), "is a link that leads nowhere");
    }
    if (!attributes.isRegularFile()) {
      skipped.put(
          file,
          attributes.isSymbolicLink() ? "it is a link that leads nowhere" : "it is no plain file");
    } else if (!named) {
      skipped.put(file, "its name is not that of a rule file; give it by name to read it");
    } else if (holdsSomethingElse(file, name)) {
      skipped.put(file, "it holds no rule");
    } else {
      files.add(file);
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path path, IOException cause) throws IOException {
    if (!(cause instanceof FileSystemLoopException)) {
      throw cause;
    }
    skipped.put(path, "it links to a folder above it");
    return FileVisitResult.CONTINUE;
  }

  /**
   * Case files, policies, provider lists and other settings lie beside rules, under the same
   * extensions.
   */
  private static boolean holdsSomethingElse(Path file, String name) {
    if (!name.matches(".*\\.(txt|ya?ml|json)")) {
      return false;
    }
    String text = TextFile.read(file, InputLimit.CASES);
    if (TextFile.lines(text).stream()
        .flatMap(line -> PastedList.items(line.text()).stream())
        .allMatch(RuleFolder::isProvider)) {
      return true;
    }
    try {
      return !name.endsWith(".txt")
          && Yaml11.parseAll(name, text).stream()
              .allMatch(
                  document ->
                      document.isMap() && Collections.disjoint(document.map().keySet(), RULE_KEYS));
    } catch (DocumentException e) {
      return false;
    }
  }

  private static boolean isProvider(String item) {
    return item.matches(
            "(?i)(?!condition|script|route)(\\w+(://|%3A%2F%2F)\\S+|\\S+:\\d+([/?]\\S*)?)")
        && !item.matches("(?i).*rule(=|%3D).*");
  }
}
