package io.routebox.cli;

import io.routebox.AuditEvent;
import io.routebox.Routebox;
import io.routebox.document.DocumentException;
import io.routebox.policy.Policy;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the sandbox. */
final class PolicyOption {
  @Option(
      names = "--policy",
      paramLabel = "NAME|FILE",
      description = "default, strict or a policy file.")
  private String policy = "default";

  @Option(
      names = "--isolation",
      paramLabel = "embedded|process|confined",
      description = "Where scripts run, in place of what the policy says.")
  private Policy.@Nullable Isolation isolation;

  private @Nullable Policy loaded;

  Policy policy() {
    loaded = loaded != null ? loaded : Policy.load(policy);
    return loaded;
  }

  /**
   * The policy, for a command that can run scripts only in its own JVM. It never drops an isolation
   * unasked.
   */
  Policy policyInThisJvm(String command) {
    if ((isolation != null ? isolation : policy().isolation()) != Policy.Isolation.EMBEDDED) {
      throw new DocumentException(
          command,
          "runs scripts in its own JVM, under the policy's allowlists and limits; give --isolation embedded to allow that");
    }
    return policy();
  }

  /** A Routebox whose scripts print to a command's standard error. */
  Routebox routebox(Subcommand command) {
    return routebox(command, Long.MAX_VALUE);
  }

  /** The same, for only so many lines. */
  Routebox routebox(Subcommand command, long mostLines) {
    AtomicLong printed = new AtomicLong();
    Routebox.Builder builder =
        Routebox.builder()
            .policy(policy())
            .onAudit(
                event -> {
                  if (event.type() == AuditEvent.Type.PRINTED
                      && printed.getAndIncrement() <= mostLines) {
                    command.note(
                        printed.get() > mostLines
                            ? "print: later lines are left out"
                            : "print: " + event.message());
                  }
                });
    try {
      return (isolation == null ? builder : builder.isolation(isolation)).build();
    } catch (IllegalStateException e) {
      throw new DocumentException(
          isolation == null ? policy : "--isolation", String.valueOf(e.getMessage()));
    }
  }
}
