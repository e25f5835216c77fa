package io.routebox;

import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import java.util.concurrent.Executor;

/** What all the routers of one Routebox share. */
record Services(
    Policy policy,
    Policy.OnFailure onFailure,
    PolicySandbox sandbox,
    CallReader reader,
    CacheMemory memory,
    Audit audit,
    PlatformThreads threads,
    Executor runAhead) {}
