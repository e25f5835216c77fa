package io.routebox.policy;

import io.routebox.document.DocumentException;
import io.routebox.document.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds resources and classes: Routebox's own first, then the application's. */
final class Resources {
  private Resources() {}

  static Optional<String> read(String path) {
    for (ClassLoader loader : loaders()) {
      try (InputStream in = loader.getResourceAsStream(path)) {
        if (in != null) {
          return Optional.of(TextFile.read(path, in));
        }
      } catch (IOException e) {
        throw new DocumentException(path, "cannot be read: " + e.getMessage());
      }
    }
    return Optional.empty();
  }

  /** Loads a class without initializing it. */
  static Optional<Class<?>> findClass(String name) {
    for (ClassLoader loader : loaders()) {
      try {
        return Optional.of(Class.forName(name, false, loader));
      } catch (ClassNotFoundException | LinkageError e) {
        // The next loader may have it.
      }
    }
    return Optional.empty();
  }

  private static List<ClassLoader> loaders() {
    return Stream.of(
            Resources.class.getClassLoader(), Thread.currentThread().getContextClassLoader())
        .filter(Objects::nonNull)
        .toList();
  }
}
