package io.routebox.audits;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.document.Text;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Runs {@link LeakAudit} in two JVMs that differ in all that must not matter, and compares them
 * line by line.
 */
final class Worlds {
  private static final List<String> PLAIN =
      List.of("-Duser.language=en", "-Duser.country=US", "-Duser.timezone=UTC", "-Dsecret=ann");

  /**
   * Turkish letter case, Thai digits and years, an odd offset, and identity hashes that count up.
   */
  private static final List<String> ODD =
      List.of(
          "-Duser.language=tr",
          "-Duser.country=TR",
          "-Duser.extensions=u-ca-buddhist-nu-thai",
          "-Duser.timezone=Asia/Kathmandu",
          "-XX:+UnlockExperimentalVMOptions",
          "-XX:hashCode=3",
          // libfaketime would move the clocks of CPU time too.
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:-UseLinuxPosixThreadCPUClocks",
          "-Dsecret=barbara");

  private Worlds() {}

  static Main.Report compare(String language, List<String> settings, Consumer<String> progress)
      throws IOException, InterruptedException {
    List<String> odd = Main.command("leaks", language, 0, ODD, settings);
    if (hasFaketime()) {
      odd.addAll(0, List.of("faketime", "-m", "--exclude-monotonic", "-f", "+100y"));
    } else {
      progress.accept("faketime is not installed, so the two clocks differ only by moments");
    }
    ProcessBuilder second = new ProcessBuilder(odd).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Without this, libfaketime ends every timed wait of the JVM at once.
    second.environment().put("FAKETIME_FORCE_MONOTONIC_FIX", "0");
    List<Process> children =
        List.of(
            new ProcessBuilder(Main.command("leaks", language, 0, PLAIN, settings))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start(),
            second.start());
    List<String> faults = new ArrayList<>();
    int entries = 0;
    long calls = 0;
    try (BufferedReader one = children.get(0).inputReader(UTF_8);
        BufferedReader other = children.get(1).inputReader(UTF_8)) {
      while (true) {
        List<String> here = nextEntry(one);
        List<String> there = nextEntry(other);
        if (here.isEmpty() && there.isEmpty()) {
          break;
        }
        entries++;
        calls += here.size() - 1;
        if (!here.equals(there)) {
          faults.add(difference(here, there));
          progress.accept(faults.get(faults.size() - 1));
        }
      }
    }
    for (Process child : children) {
      if (child.waitFor() != 0) {
        faults.add(
            "the audit's JVM ended with status "
                + child.exitValue()
                + " after "
                + entries
                + " entries");
        progress.accept(faults.get(faults.size() - 1));
      }
    }
    return new Main.Report(entries, calls, faults);
  }

  private static boolean hasFaketime() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "faketime")));
  }

  private static List<String> nextEntry(BufferedReader child) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = child.readLine(); line != null; line = child.readLine()) {
      lines.add(line);
      if (line.startsWith(Child.DONE)) {
        break;
      }
    }
    return lines;
  }

  /** The call, the use, and the two things that were seen where they first differ. */
  private static String difference(List<String> here, List<String> there) {
    int line = Arrays.mismatch(here.toArray(), there.toArray());
    String[] one = (line < here.size() ? here.get(line) : "the end").split("\t", -1);
    String[] other = (line < there.size() ? there.get(line) : "the end").split("\t", -1);
    int field = Math.min(Arrays.mismatch(one, other), Math.min(one.length, other.length) - 1);
    return (field == 0
            ? ""
            : one[0].replaceFirst(LeakAudit.SEEN, "") + "  => " + one[field - 1] + ": ")
        + Text.shorten(one[field], 200)
        + " <> "
        + Text.shorten(other[field], 200);
  }
}
