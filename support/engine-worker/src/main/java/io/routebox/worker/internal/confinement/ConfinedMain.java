package io.routebox.worker.internal.confinement;

import com.sun.jna.StringArray;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.worker.internal.protocol.FrameWriter;
import io.routebox.worker.internal.protocol.Message;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Starts a confined worker. The technique is confine-then-exec: this small JVM restricts its own
 * thread with Landlock and seccomp, and then replaces itself with the worker's JVM, which inherits
 * both for good.
 *
 * <pre>
 * before  open("/etc/passwd") = 3        socket(AF_INET, ...) = 4
 * after   open("/etc/passwd") = EACCES   socket(AF_INET, ...) = EPERM
 *         by LandlockRuleset             by SeccompFilter
 * </pre>
 *
 * <p>So nothing in the worker has to be trusted to confine it, and no thread of the consumer is
 * ever confined. The filter allows one {@code execve}, which must carry a random key. That key is
 * lost with this program's memory.
 */
public final class ConfinedMain {
  private static final int MAX_DEPTH = 8;

  private ConfinedMain() {}

  /** Takes the class path that the worker may read, and then its command. */
  public static void main(String[] arguments) throws IOException {
    try {
      become(arguments[0], Arrays.copyOfRange(arguments, 1, arguments.length));
    } catch (IOException | RuntimeException | LinkageError e) {
      new FrameWriter(Message.ERROR)
          .error(
              RuleException.passing(
                  RuleError.Kind.FAILED,
                  e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString()))
          .writeTo(System.out);
      System.out.flush();
      Runtime.getRuntime().halt(1);
    }
  }

  private static void become(String classPath, String[] command) throws IOException {
    Kernel.checkPlatform();
    List<Path> libraries = loadedLibraries();
    Kernel.checkLibraries(libraries);
    Kernel kernel = new Kernel();
    LandlockRuleset files = new LandlockRuleset(kernel);
    for (Path path : readable(classPath)) {
      files.allowReading(path);
    }
    for (Path library : libraries) {
      if (library.getFileName().toString().startsWith("ld-")) {
        files.allowRunning(library);
      } else {
        files.allowReading(library);
      }
    }
    files.allowRunning(Path.of(command[0]));
    long[] key = new SecureRandom().longs(2).toArray();
    SeccompFilter calls = new SeccompFilter(key);
    StringArray words = new StringArray(command);
    StringArray environment = new StringArray(new String[0]);
    kernel.prctl("the worker cannot be tied to its parent's life", 1, 9L);
    kernel.prctl("no_new_privs cannot be set", 38, 1L);
    kernel.call("open files cannot be closed", 436, 3L, 0xFFFFFFFFL, 4L);
    files.enforce();
    calls.enforce(kernel);
    kernel.call(
        "the worker's JVM cannot be started",
        SeccompFilter.EXECVE,
        command[0],
        words,
        environment,
        key[0],
        key[1]);
  }

  /**
   * The JDK with the files and folders that it links to, the worker's class path, and what any
   * program needs to start.
   */
  private static List<Path> readable(String classPath) throws IOException {
    Path home = Path.of(System.getProperty("java.home"));
    List<Path> paths =
        new ArrayList<>(
            List.of(
                home,
                Path.of("/etc/ld.so.cache"),
                Path.of("/dev/urandom"),
                Path.of("/dev/random")));
    for (String folder : List.of("conf", "lib")) {
      paths.addAll(linksIn(home.resolve(folder)));
    }
    Stream.of(classPath.split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry.replaceFirst("\\*$", "")))
        .forEach(paths::add);
    return paths.stream().filter(Files::isReadable).toList();
  }

  /**
   * The links in a folder, and in the folders that those lead to. Landlock goes by where a file
   * really is, so each needs a rule of its own.
   */
  private static List<Path> linksIn(Path folder) throws IOException {
    List<Path> links = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        MAX_DEPTH,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path path, BasicFileAttributes attributes) {
            return visitFile(path, attributes);
          }

          @Override
          public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
            if (Files.isSymbolicLink(path)
                && (attributes.isDirectory() || attributes.isRegularFile())) {
              links.add(path);
            }
            return FileVisitResult.CONTINUE;
          }

          /** A loop of links, or a folder that this user cannot read anyway. */
          @Override
          public FileVisitResult visitFileFailed(Path path, IOException cause) {
            return FileVisitResult.CONTINUE;
          }
        });
    return links;
  }

  /** This JVM has loaded the same shared libraries that the worker's will. */
  private static List<Path> loadedLibraries() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.matches(".* /.*\\.so[.0-9]*"))
        .map(line -> Path.of(line.substring(line.indexOf('/'))))
        .distinct()
        .toList();
  }
}
