package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, which turns every failure into a message and an exit status. */
@Command(
    name = "routebox",
    description = "Runs Dubbo's routing rules in a sandbox.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      RouteCommand.class,
      TestCommand.class,
      CheckCommand.class,
      PolicyCommand.class,
      ApproveCommand.class,
      RulesCommand.class
    },
    footer =
        "%nExit status: 0 all is well; 1 a rule, a case or a check failed; 2 wrong usage or an unreadable file.")
public final class Main {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private Main() {}

  /** Runs a command and exits. */
  @SuppressWarnings("SystemExitOutsideMain")
  public static void main(String[] arguments) {
    PrintWriter out =
        new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    PrintWriter err =
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true);
    // Only results go to standard output, whatever a library prints.
    System.setOut(System.err);
    System.exit(run(out, err, arguments));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false);
    line.setParameterExceptionHandler(
        (e, given) -> {
          err.println("routebox: " + Text.printable(String.valueOf(e.getMessage())));
          CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
          err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> {
          err.println(
              "routebox: "
                  + Text.printable(
                      e instanceof DocumentException
                          ? String.valueOf(e.getMessage())
                          : e.toString()));
          return BAD_INPUT;
        });
    int status = line.execute(arguments);
    out.flush();
    err.flush();
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "routebox "
            + requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
