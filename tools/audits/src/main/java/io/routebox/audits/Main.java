package io.routebox.audits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code tools/audits/run} starts. Each language is audited in child JVMs with a heap of 512
 * MB.
 */
public final class Main {
  static final int RESTART = 5;

  /** The seed picks one as the default for programs. */
  private static final List<String> ZONES =
      List.of("UTC", "Asia/Kathmandu", "America/St_Johns", "Pacific/Kiritimati");

  /** How many entries were audited, the calls that counted, and what is wrong. */
  record Report(int entries, long calls, List<String> faults) {}

  private Main() {}

  /**
   * Takes the audit's name, and {@link Settings} such as {@code probes=30}. Exits with 1 on any
   * fault.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length == 0
        || !arguments[0].matches(
            "costs|compositions|leaks|compiling|agreement|programs|reviews|faults")) {
      System.err.println(
          "give costs, compositions, leaks, compiling, agreement, programs, reviews or faults, and any of language= seed= probes= every= only= timed= isolation=");
      System.exit(2);
    }
    boolean sound = true;
    for (String language :
        settingsIn(arguments).containsKey("language")
            ? List.of(requireNonNull(settingsIn(arguments).get("language")).split(",", -1))
            : ProbeSyntax.LANGUAGES) {
      Report report = audit(arguments[0], language, List.of(arguments), System.out::println);
      System.out.println(
          language
              + ": "
              + report.entries()
              + " audited with "
              + report.calls()
              + " calls, "
              + report.faults().size()
              + " faults");
      sound &= report.faults().isEmpty();
    }
    System.exit(sound ? 0 : 1);
  }

  static Map<String, String> settingsIn(String[] arguments) {
    return Stream.of(arguments)
        .filter(word -> word.contains("="))
        .map(word -> word.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  static Report audit(
      String audit, String language, List<String> settings, Consumer<String> progress)
      throws IOException, InterruptedException {
    if (audit.equals("leaks")) {
      return Worlds.compare(language, settings, progress);
    }
    List<String> faults = new ArrayList<>();
    int entries = 0;
    long calls = 0;
    for (int next = 0, status = RESTART; status == RESTART; ) {
      Process child =
          new ProcessBuilder(command(audit, language, next, List.of(), settings))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try (BufferedReader lines = child.inputReader(UTF_8)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          if (line.startsWith(Child.FAULT)) {
            faults.add(line.substring(Child.FAULT.length()));
            progress.accept(faults.get(faults.size() - 1));
          }
          if (line.startsWith(Child.DONE)) {
            String[] words = line.split(" ", -1);
            next = Integer.parseInt(words[1]) + 1;
            calls += Long.parseLong(words[2]);
            entries++;
          }
        }
      }
      status = child.waitFor();
      if (status != 0 && status != RESTART) {
        faults.add("the audit's JVM ended with status " + status + " at entry " + next);
        progress.accept(faults.get(faults.size() - 1));
      }
    }
    return new Report(entries, calls, faults);
  }

  /** The command for a {@link Child} that starts at an entry. */
  static List<String> command(
      String audit, String language, int next, List<String> options, List<String> settings) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                // A soft reference is then cleared only when the heap runs out.
                "-XX:SoftRefLRUPolicyMSPerMB=1000000",
                "-Dfile.encoding=UTF-8",
                "-Ddubbo.network.interface.ignored=.*",
                "-Ddubbo.application.logger=slf4j"));
    // Where no time is judged, the quick compiler gets through sooner.
    if (audit.matches("agreement|programs|reviews|leaks|faults")
        || settings.contains("timed=false")) {
      command.add("-XX:TieredStopAtLevel=1");
    }
    if (audit.equals("programs")) {
      long seed = Settings.of(settingsIn(settings.toArray(String[]::new))).seed();
      command.add("-Duser.timezone=" + ZONES.get(Math.floorMod(seed, ZONES.size())));
    }
    command.addAll(options);
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Child.class.getName(),
            audit,
            language,
            "" + next));
    command.addAll(settings);
    return command;
  }
}
