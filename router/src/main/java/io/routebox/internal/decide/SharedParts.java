package io.routebox.internal.decide;

import io.routebox.internal.audit.Audit;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What all the routers of one Routebox share. */
public record SharedParts(
    Policy policy,
    Policy.OnFailure onFailure,
    PolicySandbox sandbox,
    CallReader reader,
    CacheMemory memory,
    Audit audit,
    PlatformThreads threads,
    Executor runAhead,
    @Nullable CallCapture capture) {
  /** These parts without logs and listeners, for shadows. */
  public SharedParts quiet() {
    return new SharedParts(
        policy, onFailure, sandbox, reader, memory, Audit.SILENT, threads, runAhead, capture);
  }
}
