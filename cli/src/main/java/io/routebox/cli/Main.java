package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.Routebox;
import io.routebox.cli.internal.registry.Conflict;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, which turns every failure into a message and an exit status. */
@Command(
    name = "routebox",
    description = "Runs Dubbo's routing rules in a sandbox.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    footer =
        "%nExit status: 0 all is well; 1 a rule, a case or a check failed; 2 wrong usage or an unreadable file.")
public final class Main {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  /**
   * Reading a command's options takes the parser longer than most commands take, so it gets only
   * the one that is named.
   */
  private static final List<Map.Entry<String, Class<?>>> COMMANDS =
      List.of(
          Map.entry("init", InitCommand.class),
          Map.entry("route", RouteCommand.class),
          Map.entry("test", TestCommand.class),
          Map.entry("replay", ReplayCommand.class),
          Map.entry("explain", ExplainCommand.class),
          Map.entry("check", CheckCommand.class),
          Map.entry("policy", PolicyCommand.class),
          Map.entry("approve", ApproveCommand.class),
          Map.entry("bundle", BundleCommand.class),
          Map.entry("rules", RulesCommand.class),
          Map.entry("status", StatusCommand.class),
          Map.entry("providers", ProvidersCommand.class));

  private Main() {}

  /** Runs a command and exits. */
  @SuppressWarnings("SystemExitOutsideMain")
  public static void main(String[] arguments) {
    // The parser would boot Groovy, to see whether an option is one of its closures, and load
    // converters for types that no option has.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    PrintWriter out =
        new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    PrintWriter err =
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true);
    // Only results go to standard output, whatever a library prints.
    System.setOut(System.err);
    if (arguments.length > 0 && !arguments[0].startsWith("-")) {
      Thread preloading = new Thread(Main::preload, "routebox-preload");
      preloading.setDaemon(true);
      preloading.start();
    }
    System.exit(run(out, err, arguments));
  }

  /** Loads what nearly every command needs, on another core, while the options are parsed. */
  private static void preload() {
    try {
      Routebox.create().close();
    } catch (RuntimeException e) {
      // The command meets it again, and reports it.
    }
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line = new CommandLine(new Main());
    Optional<Map.Entry<String, Class<?>>> named =
        COMMANDS.stream()
            .filter(command -> arguments.length > 0 && command.getKey().equals(arguments[0]))
            .findFirst();
    named.map(List::of).orElse(COMMANDS).forEach(command -> line.addSubcommand(command.getValue()));
    line.setOut(out).setErr(err).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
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
                      e instanceof DocumentException || e instanceof Conflict
                          ? String.valueOf(e.getMessage())
                          : e.toString()));
          return e instanceof Conflict ? FAILED : BAD_INPUT;
        });
    int status;
    try {
      status = line.execute(arguments);
    } catch (OutOfMemoryError e) {
      err.println(
          "routebox: the input does not fit into this JVM's heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB; raise that, as with JAVA_OPTS=-Xmx1g, or split the input");
      status = BAD_INPUT;
    }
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
