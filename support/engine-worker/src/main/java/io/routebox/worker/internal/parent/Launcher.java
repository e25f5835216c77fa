package io.routebox.worker.internal.parent;

import io.routebox.engine.ScriptEngine;
import io.routebox.worker.internal.child.WorkerMain;
import io.routebox.worker.internal.confinement.ConfinedMain;
import io.routebox.worker.internal.protocol.FrameReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Starts child JVMs with the jars that they need, a capped heap and an empty environment. */
public final class Launcher implements AutoCloseable {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final List<String> SPRING_LAUNCHERS =
      List.of(
          "org.springframework.boot.loader.launch.PropertiesLauncher",
          "org.springframework.boot.loader.PropertiesLauncher");

  /** Standard output carries the protocol. */
  private static final List<String> QUIET =
      List.of(
          JAVA,
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-XX:+DisableAttachMechanism",
          "-Xlog:disable",
          "-XX:+DisplayVMOutputToStderr",
          "-Dfile.encoding=UTF-8");

  /** How a JVM finds and starts a main class. */
  private record Entry(String classPath, List<String> words) {}

  private final boolean confined;
  private final ClassPaths classPaths = new ClassPaths();

  public Launcher(boolean confined) {
    this.confined = confined;
  }

  Process launch(ScriptEngine engine, long heapBytes) throws IOException {
    Entry entry =
        entryTo(
            List.of(WorkerMain.class, engine.getClass()),
            List.of("META-INF/routebox/" + engine.language() + ".allow"));
    List<String> command = new ArrayList<>(QUIET);
    command.addAll(
        List.of(
            "-Xmx" + heapBytes / 1024 + "k",
            "-XX:+ExitOnOutOfMemoryError",
            "-Duser.timezone=" + ZoneId.systemDefault().getId()));
    command.addAll(entry.words());
    // A confined worker cannot see its parent. The kernel ends it with the thread that started it.
    if (!confined) {
      command.add(Long.toString(ProcessHandle.current().pid()));
    }
    return start(confined ? confinedCommand(entry.classPath(), command) : command);
  }

  /** Has the kernel confine a JVM that does nothing. Throws with the reason if it cannot. */
  public void checkConfinement() throws IOException {
    List<String> idle = new ArrayList<>(QUIET);
    idle.addAll(List.of("-Xmx16m", "-version"));
    Process trial = start(confinedCommand("", idle));
    try {
      if (trial.onExit().completeOnTimeout(trial, 1, TimeUnit.MINUTES).join().isAlive()) {
        throw new IOException("a confined JVM did not start within a minute");
      }
      if (trial.exitValue() != 0) {
        throw new IOException(
            trial.getInputStream().available() > 0
                ? FrameReader.next(new DataInputStream(trial.getInputStream()), 1 << 16)
                    .error()
                    .getMessage()
                : "a confined JVM ended with status " + trial.exitValue());
      }
    } finally {
      trial.destroyForcibly();
    }
  }

  private List<String> confinedCommand(String readable, List<String> worker) throws IOException {
    List<String> command = new ArrayList<>(QUIET);
    command.addAll(
        List.of(
            "-Xmx32m",
            "-XX:TieredStopAtLevel=1",
            "-Djna.tmpdir="
                + System.getProperty("jna.tmpdir", System.getProperty("java.io.tmpdir")),
            "-Djna.platform.library.path="));
    command.addAll(entryTo(List.of(ConfinedMain.class), List.of()).words());
    command.add(readable);
    command.addAll(worker);
    return command;
  }

  /** The first of the classes is the main one. */
  private Entry entryTo(List<Class<?>> classes, List<String> resources) throws IOException {
    String main = classes.get(0).getName();
    Optional<String> narrow = classPaths.of(classes, resources);
    String classPath = narrow.orElseGet(() -> ClassPaths.whole(classes));
    // Only Spring Boot's own launcher can read the jars inside a fat jar.
    Optional<String> spring =
        narrow.isPresent() || onSystemPath(main)
            ? Optional.empty()
            : SPRING_LAUNCHERS.stream().filter(Launcher::onSystemPath).findFirst();
    return new Entry(
        classPath,
        spring
            .map(launcher -> List.of("-cp", classPath, "-Dloader.main=" + main, launcher))
            .orElse(List.of("-cp", classPath, main)));
  }

  private static boolean onSystemPath(String className) {
    return ClassLoader.getSystemResource(className.replace('.', '/') + ".class") != null;
  }

  private static Process start(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().clear();

    return builder.start();
  }

  @Override
  public void close() {
    classPaths.close();
  }
}
