package io.routebox.worker;

import static io.routebox.testkit.Rig.assertKeeps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.routebox.Call;
import io.routebox.testkit.Rig;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With no sandbox at all, each way out works in a plain worker and fails in a confined one. */
@EnabledOnOs(OS.LINUX)
final class ConfinementTest {
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  @TempDir static Path folder;
  private static String classPath;

  /**
   * Another user cannot read this one's jars, so they are copied. JNA's library is put where a
   * confined worker can load it.
   */
  @BeforeAll
  static void copyClassPath() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    List<String> copies = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.isEmpty() && !entry.matches(".*(graalvm|jruby|groovy|jazzer).*")) {
        Path copy = folder.resolve(copies.size() + (entry.endsWith(".jar") ? ".jar" : ""));
        try (Stream<Path> files = Files.walk(Path.of(entry))) {
          for (Path file : files.toList()) {
            Files.copy(file, copy.resolve(Path.of(entry).relativize(file)));
          }
        }
        copies.add(copy.toString());
      }
    }
    String library = "com/sun/jna/" + com.sun.jna.Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
    Path unpacked = Path.of(copies.get(0), "libjnidispatch.so");
    try (InputStream in = ClassLoader.getSystemResourceAsStream(library)) {
      Files.copy(in, unpacked);
    }
    classPath = String.join(File.pathSeparator, copies);
  }

  @ParameterizedTest
  @CsvSource({"process, false", "confined, false", "process, true", "confined, true"})
  void waysOut(String isolation, boolean asAnotherUser) throws Exception {
    assumeTrue(IS_ROOT || !asAnotherUser, "only root can become another user");
    Path own =
        Files.setPosixFilePermissions(
            Files.createTempDirectory(folder, ""), PosixFilePermissions.fromString("rwxrwxrwx"));
    tryWaysOut(Path.of(System.getProperty("java.home")), isolation, asAnotherUser, own);
  }

  /** Red Hat keeps these folders under /etc, and their files may be links again. */
  @Test
  void confinesAJdkWhoseSettingsAreLinksToFoldersElsewhere() throws Exception {
    Path real = Path.of(System.getProperty("java.home"));
    Path home = folder.resolve("jdk");
    Path etc = folder.resolve("etc");
    for (String part : List.of("bin", "conf", "lib")) {
      try (Stream<Path> files = Files.walk(real.resolve(part), FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = home.resolve(real.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
      }
    }
    for (String part : List.of("conf/security/java.security", "conf", "lib/security")) {
      Path elsewhere = Files.createDirectories(etc.resolve("" + part.length())).resolve("moved");
      Files.createSymbolicLink(home.resolve(part), Files.move(home.resolve(part), elsewhere));
    }
    Files.createSymbolicLink(home.resolve("lib/loop"), home.resolve("lib"));
    Files.createSymbolicLink(home.resolve("lib/dangling"), etc.resolve("none"));
    // The trial's secret lies beside what the links lead to.
    tryWaysOut(home, "confined", false, Files.createDirectory(etc.resolve("trial")));
  }

  private static void tryWaysOut(Path jdk, String isolation, boolean asAnotherUser, Path own)
      throws Exception {
    List<String> command =
        new ArrayList<>(
            asAnotherUser
                ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
                : List.of());
    command.addAll(
        List.of(
            jdk + "/bin/java",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath,
            ConfinementTrial.class.getName(),
            isolation,
            own.toString()));
    Process trial =
        new ProcessBuilder(command).directory(own.toFile()).redirectErrorStream(true).start();
    List<String> lines = new String(trial.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(trial.waitFor()).as("%s", lines).isZero();
    // Native code runs in both, so the attempts that use it do reach the kernel.
    assertThat(lines).contains("native: worked", "native digest: worked");
    // Yama may keep even a plain process from looking into another.
    assertThat(lines)
        .filteredOn(
            line ->
                !line.startsWith("native")
                    && (isolation.equals("confined")
                        || !line.startsWith("peek")
                        || (IS_ROOT && !asAnotherUser)))
        .hasSizeGreaterThanOrEqualTo(20)
        .allMatch(line -> line.endsWith(isolation.equals("confined") ? ": failed" : ": worked"));
  }

  @Test
  void workerHasOnlyTheJarsThatItNeeds() {
    try (Rig rig =
        new Rig("js", Rig.under("isolation: confined").engine(new UnsandboxedEngine()))) {
      assertKeeps(
          rig.route("any", Call.of("find", "see class", "/io/routebox/engine/Run.class")), 1);
      assertKeeps(rig.route("any", Call.of("find", "see class", "/io/routebox/Router.class")), 0);
      assertKeeps(
          rig.route(
              "any",
              Call.of(
                  "find",
                  "read",
                  Test.class.getProtectionDomain().getCodeSource().getLocation().getPath())),
          0);
    }
  }

  @Test
  void refusesToStartWhereItCannotConfine() {
    System.setProperty("jna.tmpdir", "/proc/none");
    try {
      assertThatThrownBy(() -> Rig.under("isolation: confined").build())
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll("this machine cannot give", "/proc/none");
    } finally {
      System.clearProperty("jna.tmpdir");
    }
  }
}
