package io.routebox.cases.internal;

import io.routebox.document.DocumentException;
import io.routebox.document.InputLimit;
import io.routebox.document.TextFile;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What lies in a bundle's folder, beside what its manifest names. */
public final class BundleFolder {
  private BundleFolder() {}

  /** Reads a bundle. {@code note} hears of the scripts that the manifest leaves out. */
  public static Bundle read(Path path, Consumer<String> note) {
    Set<Path> named = new HashSet<>();
    Bundle bundle = Bundle.read(path, file -> named.add(file.toAbsolutePath().normalize()));
    filesIn(path, "js|javascript|groovy|rb").stream()
        .filter(file -> !named.contains(file.toAbsolutePath().normalize()))
        .forEach(file -> note.accept("skipped " + file + ": no rule of the bundle names it"));
    return bundle;
  }

  /** The YAML and JSON files with a key {@code cases}. One that is malformed is among them. */
  public static List<Path> caseFilesIn(Path path) {
    Set<Path> named = new HashSet<>();
    Bundle.read(path, file -> named.add(file.toAbsolutePath().normalize()));
    Pattern cases = Pattern.compile("(?m)(^\\s*|[{,]\\s*)[\"']?cases[\"']?\\s*:");
    return filesIn(path, "ya?ml|json").stream()
        .filter(
            file ->
                !named.contains(file.toAbsolutePath().normalize())
                    && cases.matcher(TextFile.read(file, InputLimit.CASES)).find())
        .toList();
  }

  /** The folder of the nearest bundle that holds a file. */
  public static Optional<Path> around(Path file) {
    Path here = Path.of("").toAbsolutePath();
    return Stream.iterate(
            file.toAbsolutePath().normalize().getParent(), Objects::nonNull, Path::getParent)
        .filter(Bundle::isAt)
        .findFirst()
        .map(folder -> file.isAbsolute() ? folder : here.relativize(folder));
  }

  /** Hidden folders, installed packages and other bundles are passed over. */
  private static List<Path> filesIn(Path bundle, String extensions) {
    Path folder = Files.isDirectory(bundle) ? bundle : bundle.resolveSibling("");
    List<Path> found = new ArrayList<>();
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.sorted().toList()) {
        String name = child.getFileName().toString();
        if (name.startsWith(".") || name.equals("node_modules") || Bundle.isAt(child)) {
          continue;
        }
        if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          found.addAll(filesIn(child, extensions));
        } else if (name.matches("(?is).*\\.(" + extensions + ")") && Files.isRegularFile(child)) {
          found.add(child);
        }
      }
    } catch (IOException e) {
      throw new DocumentException(folder.toString(), "cannot be read: " + e);
    }
    return found;
  }
}
