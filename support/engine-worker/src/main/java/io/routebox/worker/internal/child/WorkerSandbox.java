package io.routebox.worker.internal.child;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.policy.Policy;
import io.routebox.policy.PolicySandbox;
import io.routebox.worker.internal.protocol.FrameReader;
import java.net.ProtocolException;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The parent's policy inside a worker, which reads no policy file. */
final class WorkerSandbox implements Sandbox {
  private final PolicySandbox base;
  private final Sandbox meters;
  private final Map<Limit, Long> limits;
  private final Set<String> accessorNames;
  private final Map<String, Map<String, String>> allowed;

  private WorkerSandbox(
      PolicySandbox base,
      Map<Limit, Long> limits,
      Set<String> accessorNames,
      Map<String, Map<String, String>> allowed) {
    this.base = base;
    this.meters = base.lowered(limits);
    this.limits = limits;
    this.accessorNames = accessorNames;
    this.allowed = allowed;
  }

  static WorkerSandbox read(FrameReader start, String language) throws ProtocolException {
    Map<Limit, Long> limits = start.limits();
    String policy =
        limits.entrySet().stream()
            .map(limit -> limit.getKey().key() + ": " + limit.getValue())
            .collect(
                Collectors.joining(
                    ", ",
                    "version: 1\nderivedReads: "
                        + start.flag()
                        + "\ntimeZone: "
                        + (start.flag() ? "utc" : "system")
                        + "\nlimits: {",
                    "}"));
    return new WorkerSandbox(
        new PolicySandbox(Policy.parse("the parent's limits", policy)),
        limits,
        Set.copyOf(start.list(FrameReader::text)),
        Map.of(
            Sandbox.VIEWS,
            Collections.unmodifiableMap(start.texts()),
            language,
            Collections.unmodifiableMap(start.texts())));
  }

  /** This sandbox under the limits of one run, which are lower while its rule is on probation. */
  Sandbox lowered(Map<Limit, Long> lower) {
    return lower.equals(limits) ? this : new WorkerSandbox(base, lower, accessorNames, allowed);
  }

  @Override
  public long limit(Limit limit) {
    return meters.limit(limit);
  }

  @Override
  public Map<String, String> allowed(String section) {
    return allowed.getOrDefault(section, Map.of());
  }

  @Override
  public Set<String> catalog(String section) {
    return base.catalog(section);
  }

  @Override
  public List<String> entriesNamed(String section, String member) {
    return base.entriesNamed(section, member);
  }

  @Override
  public Set<String> accessorNames() {
    return accessorNames;
  }

  @Override
  public boolean derivedReads() {
    return base.derivedReads();
  }

  @Override
  public Optional<ZoneId> timeZone() {
    return base.timeZone();
  }

  @Override
  public RuleException denial(String section, String entry) {
    return base.denial(section, entry);
  }

  @Override
  public Budget meterRun(Runnable interrupt) {
    return meters.meterRun(interrupt);
  }

  @Override
  public Budget meterCompile() {
    return meters.meterCompile();
  }
}
