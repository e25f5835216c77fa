package io.routebox.integration;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** The files of the checkout. */
final class SourceTree {
  static final Path ROOT = Path.of("../..");

  private SourceTree() {}

  /** The paths from the root, with slashes, that match a pattern. What builds make is left out. */
  static List<String> find(String pattern) throws IOException {
    List<String> found = new ArrayList<>();
    Files.walkFileTree(
        ROOT,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return folder.endsWith("target") || folder.endsWith(".git")
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            found.add(ROOT.relativize(file).toString().replace('\\', '/'));
            return FileVisitResult.CONTINUE;
          }
        });
    return found.stream().filter(path -> path.matches(pattern)).sorted().toList();
  }

  static String read(String path) throws IOException {
    return Files.readString(ROOT.resolve(path));
  }
}
