package io.routebox.worker.internal.parent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.ScriptEngine;
import io.routebox.worker.internal.child.WorkerMain;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Starts a child JVM with this one's classes, a capped heap and an empty environment. */
final class Launcher {
  private static final List<String> SPRING_LAUNCHERS =
      List.of(
          "org.springframework.boot.loader.launch.PropertiesLauncher",
          "org.springframework.boot.loader.PropertiesLauncher");

  private Launcher() {}

  static Process launch(ScriptEngine engine, long heapBytes) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapBytes / 1024 + "k",
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "-XX:+DisableAttachMechanism",
                // Standard output carries the protocol.
                "-Xlog:disable",
                "-XX:+DisplayVMOutputToStderr",
                "-Dfile.encoding=UTF-8",
                "-Duser.timezone=" + ZoneId.systemDefault().getId(),
                "-cp",
                classPath(engine)));
    Optional<String> spring =
        onSystemPath(WorkerMain.class.getName())
            ? Optional.empty()
            : SPRING_LAUNCHERS.stream().filter(Launcher::onSystemPath).findFirst();
    // Only Spring Boot's own launcher can read the jars inside a fat jar.
    command.addAll(
        spring.isPresent()
            ? List.of("-Dloader.main=" + WorkerMain.class.getName(), spring.get())
            : List.of(WorkerMain.class.getName()));
    command.add(Long.toString(ProcessHandle.current().pid()));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().clear();
    return builder.start();
  }

  private static boolean onSystemPath(String className) {
    return ClassLoader.getSystemResource(className.replace('.', '/') + ".class") != null;
  }

  private static String classPath(ScriptEngine engine) {
    Set<String> entries = new LinkedHashSet<>();
    for (Class<?> needed : List.of(engine.getClass(), WorkerMain.class)) {
      for (ClassLoader loader = needed.getClassLoader();
          loader != null;
          loader = loader.getParent()) {
        if (loader instanceof URLClassLoader urls) {
          Stream.of(urls.getURLs())
              .filter(url -> url.getProtocol().equals("file"))
              .map(url -> URLDecoder.decode(url.getPath().replace("+", "%2B"), UTF_8))
              .forEach(entries::add);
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
}
