package io.routebox.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs the command line as an operator would, and shows it. */
final class Commands {
  private Commands() {}

  /** Returns what the command printed, and fails unless it ends with the expected status. */
  static String routebox(int expected, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = Stream.concat(Stream.of("./routebox"), Stream.of(arguments)).toList();
    System.out.println("\n$ " + String.join(" ", command));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String report = new String(process.getInputStream().readAllBytes(), UTF_8);
    System.out.print(report.indent(2));
    if (process.waitFor() != expected) {
      throw new IllegalStateException("the command ended with " + process.exitValue());
    }
    return report;
  }
}
