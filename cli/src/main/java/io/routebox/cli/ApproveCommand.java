package io.routebox.cli;

import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.cases.internal.BundleFolder;
import io.routebox.cases.internal.Inputs;
import io.routebox.document.DocumentException;
import io.routebox.policy.Approvals;
import io.routebox.policy.Policy;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "approve",
    description = "Adds scripts to the policy's approvals file, or takes them off it.")
final class ApproveCommand extends Subcommand {
  @Parameters(arity = "0..*", paramLabel = "FILE", description = "Rule files, or folders of them.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--approvals",
      paramLabel = "FILE",
      description = "The file to change, in place of the policy's.")
  private @Nullable Path approvals;

  @Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Kept beside each hash. The default is the script's file.")
  private @Nullable String note;

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description =
          "An interface that the scripts may route, such as com.foo.BarService or com.foo.*. The default is all.")
  private List<String> services = new ArrayList<>();

  @Option(
      names = "--expires",
      paramLabel = "DATE|TIME",
      description = "When the approval ends, such as 2027-03-01 or 2027-03-01T18:00:00+08:00.")
  private @Nullable String expires;

  @Option(
      names = "--bind",
      description =
          "Approves each script only with the force and the priority that its rule has now.")
  private boolean bind;

  @Option(
      names = "--force",
      arity = "0..1",
      paramLabel = "true|false",
      description = "Approves the scripts only with this force.")
  private @Nullable Boolean force;

  @Option(
      names = "--priority",
      paramLabel = "N",
      description = "Approves the scripts only with this priority.")
  private @Nullable Integer priority;

  @Option(names = "--revoke", description = "Takes the scripts off the list.")
  private boolean revoke;

  @Option(
      names = "--hash",
      paramLabel = "HASH",
      description = "With --revoke, a script by its hash.")
  private List<String> hashes = new ArrayList<>();

  @Mixin private PolicyOption sandbox = new PolicyOption();

  @Override
  public Integer call() {
    Policy policy = sandbox.policy();
    Path file =
        approvals != null
            ? approvals
            : policy
                .approvals()
                .filter(location -> !location.startsWith("classpath:"))
                .map(Path::of)
                .orElseThrow(
                    () ->
                        new DocumentException(
                            policy.name(),
                            "the policy names no approvals file; add 'approvals: FILE' to it, or give --approvals"));
    List<Rule> scripts =
        Inputs.rules(files, this::note).stream()
            .filter(rule -> rule.isScript() || rule.defect().isPresent())
            .map(ApproveCommand::withItsTables)
            .toList();
    if (!revoke && !hashes.isEmpty()) {
      throw new DocumentException("--hash", "needs --revoke; a script is approved by its text");
    }
    if (scripts.isEmpty() && hashes.isEmpty()) {
      throw new DocumentException("approve", "no script was given; conditions need no approval");
    }
    Approvals.Terms asked = terms();
    if (!revoke && !acceptable(scripts)) {
      return Main.FAILED;
    }
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      // Two reviewers at once must not lose each other's change.
      Path lock =
          Path.of(
              System.getProperty("java.io.tmpdir"),
              "routebox-"
                  + Integer.toHexString((System.getProperty("user.name") + target).hashCode())
                  + ".lock");
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        Approvals before = Approvals.load(target.toString());
        Map<String, String> notes = new LinkedHashMap<>(before.notes());
        Map<String, Approvals.Terms> terms = new HashMap<>(before.terms());
        List<String> report =
            revoke ? revoke(scripts, notes) : approve(scripts, notes, terms, asked);
        replace(target, new Approvals(notes, terms).toYaml());
        report.forEach(this::print);
      }
    } catch (IOException e) {
      throw new DocumentException(file.toString(), "cannot be written: " + e);
    }
    return Main.OK;
  }

  /**
   * A script that is given by itself may look keys up in the tables of the bundle that it lies in.
   */
  private static Rule withItsTables(Rule script) {
    return script
        .origin()
        .filter(origin -> script.bundle().isEmpty() && script.text().contains("lookup"))
        .flatMap(origin -> BundleFolder.around(Path.of(origin.source())))
        .flatMap(
            folder ->
                Bundle.read(folder).rules().stream()
                    .filter(rule -> rule.hash().equals(script.hash()))
                    .findFirst())
        .orElse(script);
  }

  private Approvals.Terms terms() {
    if (revoke
        && (!services.isEmpty() || expires != null || bind || force != null || priority != null)) {
      throw new DocumentException(
          "--revoke",
          "takes a script off for all services; to keep some, approve it again with those");
    }
    try {
      Instant end = expires == null ? null : Approvals.Terms.expiryOf(expires);
      if (end != null && !end.isAfter(Instant.now())) {
        throw new DocumentException("--expires", end + " has passed");
      }
      return new Approvals.Terms(
          services.stream().map(Approvals.Terms::serviceOf).distinct().toList(),
          end,
          force,
          priority);
    } catch (IllegalArgumentException e) {
      throw new DocumentException("approve", String.valueOf(e.getMessage()));
    }
  }

  /** Approval cannot make a script run that the policy refuses on other grounds. */
  private boolean acceptable(List<Rule> scripts) {
    try (Routebox routebox = sandbox.routebox(this)) {
      List<Review> refused =
          routebox.review(scripts).stream()
              .filter(review -> review.analysis().violations().size() > (review.approved() ? 0 : 1))
              .toList();
      refused.forEach(review -> CheckCommand.lines(review, List.of()).forEach(this::print));
      if (!refused.isEmpty()) {
        print("nothing was approved");
      }
      return refused.isEmpty();
    }
  }

  /**
   * A limit that is not given stays as it was, so that approving again widens nothing by accident.
   */
  private List<String> approve(
      List<Rule> scripts,
      Map<String, String> notes,
      Map<String, Approvals.Terms> terms,
      Approvals.Terms asked) {
    List<String> report = new ArrayList<>();
    for (Rule script : scripts) {
      String source = script.origin().map(Rule.Origin::source).orElse("");
      Approvals.Terms was = terms.getOrDefault(script.hash(), Approvals.Terms.NONE);
      Approvals.Terms is =
          new Approvals.Terms(
              asked.services().isEmpty() ? was.services() : asked.services(),
              asked.expires() == null ? was.expires() : asked.expires(),
              asked.force() != null ? asked.force() : bind ? (Boolean) script.force() : was.force(),
              asked.priority() != null
                  ? asked.priority()
                  : bind ? (Integer) script.priority() : was.priority());
      if (bind
          && scripts.stream()
              .anyMatch(
                  other ->
                      other.hash().equals(script.hash())
                          && (other.force() != script.force()
                              || other.priority() != script.priority()))) {
        throw new DocumentException(
            source,
            "two rules have this script with different settings, and an approval can bind only one");
      }
      if (is.expires() != null && !is.expires().isAfter(Instant.now())) {
        throw new DocumentException(
            source,
            "its approval expired at " + is.expires() + "; give --expires, or revoke it first");
      }
      terms.put(script.hash(), is);
      report.add(
          (notes.containsKey(script.hash()) && is.equals(was) ? "already approved " : "approved ")
              + script.hash()
              + "  "
              + source
              + (is.services().isEmpty() ? "" : "  for " + String.join(", ", is.services()))
              + (is.expires() == null ? "" : "  until " + is.expires())
              + (is.settings().isEmpty() ? "" : "  with " + is.settings()));
      notes.put(script.hash(), note != null ? note : notes.getOrDefault(script.hash(), source));
    }
    return report;
  }

  private List<String> revoke(List<Rule> scripts, Map<String, String> notes) {
    List<String> all =
        Stream.concat(scripts.stream().map(Rule::hash), hashes.stream()).distinct().toList();
    for (String hash : all) {
      if (notes.remove(hash) == null) {
        throw new DocumentException(hash, "is not approved, so nothing was revoked");
      }
    }
    return all.stream().map(hash -> "revoked " + hash).toList();
  }

  /** A consumer that reads the file meanwhile sees the old text or the new. */
  private static void replace(Path file, String text) throws IOException {
    Path next = Files.writeString(file.resolveSibling("." + file.getFileName() + ".new"), text);
    if (Files.exists(file)
        && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
      Files.setPosixFilePermissions(next, Files.getPosixFilePermissions(file));
    }
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
