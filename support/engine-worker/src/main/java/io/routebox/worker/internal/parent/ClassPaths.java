package io.routebox.worker.internal.parent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.document.TextFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Finds the jars that a child JVM needs, since the application's own can hold its secrets. A class
 * {@code X} names them in a resource {@code X.needs} beside it, each by something that is in it.
 */
final class ClassPaths implements AutoCloseable {
  /** A jar in a Spring Boot jar, as Boot 3 and Boot 2 name it. */
  private static final Pattern NESTED =
      Pattern.compile("jar:(?:nested:(.*)/!|file:(.*)!/)([^!]*\\.jar)!/[^!]*");

  private static final Pattern PLAIN = Pattern.compile("jar:file:([^!]*)!/[^!]*");

  @GuardedBy("this")
  private final Map<String, Path> unpacked = new HashMap<>();

  @GuardedBy("this")
  private @Nullable Path folder;

  /** The class path for some classes, unless their jars cannot be told from the rest. */
  synchronized Optional<String> of(List<Class<?>> classes, List<String> resources)
      throws IOException {
    Set<Optional<Path>> entries = new LinkedHashSet<>();
    for (Class<?> type : classes) {
      List<String> needs = new ArrayList<>(resources);
      try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".needs")) {
        if (in == null) {
          return Optional.empty();
        }
        TextFile.lines(new String(in.readAllBytes(), UTF_8))
            .forEach(line -> needs.add(line.text()));
      }
      needs.add(type.getName().replace('.', '/') + ".class");
      for (String resource : needs) {
        URL url = type.getResource("/" + resource);
        if (url != null) {
          entries.add(holderOf(url.toString(), resource));
        }
      }
    }
    return entries.contains(Optional.empty())
        ? Optional.empty()
        : Optional.of(
            entries.stream()
                .map(entry -> entry.orElseThrow().toString())
                .distinct()
                .collect(joining(File.pathSeparator)));
  }

  @GuardedBy("this")
  private Optional<Path> holderOf(String url, String resource) throws IOException {
    Matcher nested = NESTED.matcher(url);
    Matcher plain = PLAIN.matcher(url);
    if (nested.matches()) {
      return Optional.of(
          unpack(pathOf(requireNonNullElse(nested.group(1), nested.group(2))), nested.group(3)));
    }
    if (plain.matches()) {
      return Optional.of(pathOf(plain.group(1)));
    }
    return url.startsWith("file:") && url.endsWith(resource)
        ? Optional.of(pathOf(url.substring("file:".length(), url.length() - resource.length())))
        : Optional.empty();
  }

  private static Path pathOf(String encoded) {
    return new File(URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8)).toPath();
  }

  @GuardedBy("this")
  private Path unpack(Path outer, String name) throws IOException {
    Path known = unpacked.get(name);
    // A cleaner of old temporary files may have deleted it.
    if (known != null && Files.exists(known)) {
      return known;
    }
    if (folder == null || !Files.exists(folder)) {
      folder = Files.createTempDirectory("routebox-jars");
      folder.toFile().deleteOnExit();
    }
    Path copy = Files.createTempFile(folder, "", ".jar");
    copy.toFile().deleteOnExit();
    try (ZipFile zip = new ZipFile(outer.toFile())) {
      ZipEntry entry =
          requireNonNull(zip.getEntry(pathOf(name).toString().replace('\\', '/')), name);
      Files.copy(zip.getInputStream(entry), copy, StandardCopyOption.REPLACE_EXISTING);
    }
    unpacked.put(name, copy);
    return copy;
  }

  /** All that this JVM, and the loaders of some classes, have. */
  static String whole(List<Class<?>> classes) {
    Set<String> entries = new LinkedHashSet<>();
    for (Class<?> needed : classes) {
      for (ClassLoader loader = needed.getClassLoader();
          loader != null;
          loader = loader.getParent()) {
        if (loader instanceof URLClassLoader urls) {
          Stream.of(urls.getURLs())
              .filter(url -> url.getProtocol().equals("file"))
              .forEach(url -> entries.add(pathOf(url.getPath()).toString()));
        }
      }
    }
    entries.add(System.getProperty("java.class.path", ""));
    for (String entry : System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1)) {
      entries.add(entry);
      entries.add(
          !entry.isEmpty() && Files.isDirectory(Path.of(entry))
              ? entry + File.separator + "*"
              : "");
    }
    entries.remove("");
    return String.join(File.pathSeparator, entries);
  }

  @Override
  public synchronized void close() {
    unpacked.values().forEach(copy -> copy.toFile().delete());
    if (folder != null) {
      folder.toFile().delete();
    }
  }
}
