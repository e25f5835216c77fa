package io.routebox.integration;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import japicmp.model.JApiMethod;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds with japicmp what would break a program that was written against an older API. */
final class ApiChanges {
  private ApiChanges() {}

  /** A line for each change that is not compatible in both source and binary form. */
  static List<String> breaking(Path oldJar, Path newJar) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options
        .getIgnoreMissingClasses()
        .setIgnoreMissingClassRegularExpression(
            List.of(Pattern.compile("org\\.springframework\\..*")));
    List<String> found = new ArrayList<>();
    for (JApiClass type :
        new JarArchiveComparator(options)
            .compare(
                new JApiCmpArchive(oldJar.toFile(), "old"),
                new JApiCmpArchive(newJar.toFile(), "new"))) {
      if (type.getOldClass().isPresent()
          && Modifier.isPublic(type.getOldClass().get().getModifiers())) {
        String name = type.getFullyQualifiedName();
        Stream.concat(Stream.of(type, type.getSuperclass()), type.getInterfaces().stream())
            .forEach(part -> note(name, part, found));
        for (JApiMethod method : type.getMethods()) {
          if (wasVisible(method)) {
            Stream.concat(
                    Stream.of(method, method.getReturnType()), method.getParameters().stream())
                .forEach(part -> note(name + "." + method.getName(), part, found));
          }
        }
        type.getConstructors().stream()
            .filter(ApiChanges::wasVisible)
            .forEach(constructor -> note(name + ".new", constructor, found));
        type.getFields().stream()
            .filter(ApiChanges::wasVisible)
            .forEach(field -> note(name + "." + field.getName(), field, found));
      }
    }
    return found;
  }

  /** A new member counts, since it may be abstract. */
  private static boolean wasVisible(JApiHasAccessModifier member) {
    return member
        .getAccessModifier()
        .getOldModifier()
        .map(access -> access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED)
        .orElse(true);
  }

  private static void note(String name, JApiCompatibility part, List<String> found) {
    part.getCompatibilityChanges().stream()
        // japicmp lets another type argument pass, though callers no longer compile.
        .filter(
            change ->
                !change.isBinaryCompatible()
                    || !change.isSourceCompatible()
                    || change.getType().name().contains("GENERICS_CHANGED"))
        .forEach(change -> found.add(name + " " + change.getType()));
  }

  /** Puts Routebox's classes from some folders and jars into one jar. */
  static Path pack(List<Path> classPath, Path jar) throws IOException {
    Set<String> packed = new HashSet<>();
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Path entry : classPath.stream().filter(Files::exists).toList()) {
        try (FileSystem archive =
            Files.isDirectory(entry) ? null : FileSystems.newFileSystem(entry)) {
          Path root = archive == null ? entry : archive.getPath("/");
          if (Files.isDirectory(root.resolve("io/routebox"))) {
            try (Stream<Path> files = Files.walk(root.resolve("io/routebox"))) {
              for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
                String name = root.relativize(file).toString().replace('\\', '/');
                if (packed.add(name)) {
                  out.putNextEntry(new JarEntry(name));
                  Files.copy(file, out);
                }
              }
            }
          }
        }
      }
    }
    return jar;
  }
}
