package io.routebox.cli;

import static java.util.Objects.requireNonNull;

import com.google.gson.GsonBuilder;
import io.routebox.document.Text;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What commands share: the only ways to print, each of which makes users' text harmless. */
abstract class Subcommand implements Callable<Integer> {
  /** The formats that most commands offer. */
  enum Format {
    TEXT,
    JSON
  }

  @Spec private @Nullable CommandSpec spec;

  /** Prints one line of a result. */
  final void print(String line) {
    requireNonNull(spec).commandLine().getOut().println(Text.printable(line));
  }

  /** Prints one line that is no result. */
  final void note(String line) {
    requireNonNull(spec).commandLine().getErr().println(Text.printable(line));
  }

  /** Shows a line in place of the last such one, on a terminal only. An empty one clears it. */
  final void progress(String line) {
    // Java cannot tell whether standard error is one, so the launcher says.
    if (Boolean.getBoolean("routebox.terminal")) {
      PrintWriter err = requireNonNull(spec).commandLine().getErr();
      err.print(String.format("\r%-40s\r", line));
      err.flush();
    }
  }

  final void printJson(Object value) {
    // What is left to escape is inside strings, where the escapes mean the same.
    new GsonBuilder()
        .setPrettyPrinting()
        .serializeNulls()
        .disableHtmlEscaping()
        .create()
        .toJson(value)
        .lines()
        .forEach(this::print);
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
