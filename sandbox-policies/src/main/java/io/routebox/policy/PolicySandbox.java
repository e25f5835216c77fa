package io.routebox.policy;

import static java.util.Objects.requireNonNull;

import io.routebox.document.Text;
import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.policy.internal.meter.Meter;
import io.routebox.policy.internal.meter.Watchdog;
import java.time.ZoneId;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Enforces a policy for engines. It owns the watchdog's thread, which starts with the first run.
 */
public final class PolicySandbox implements Sandbox, AutoCloseable {
  /** What to write in place of some habits of Java, by a pattern for what is denied. */
  private static final List<Map.Entry<Pattern, String>> ALTERNATIVES =
      List.of(
          Map.entry(
              Pattern.compile(
                  "(?i)log(ger|ging|factory|manager|4j)|slf4j|^(log|info|debug|warn|trace)$"),
              "print, println and puts write to the application's log"),
          Map.entry(
              Pattern.compile("\\bclone$"),
              "copy it with a constructor, as in new HashMap(map), or in Ruby with dup"));

  private record Section(
      Set<String> catalog, Map<String, List<String>> byMember, Map<String, String> allowed) {}

  private final Policy policy;
  private final Optional<ZoneId> timeZone;
  private final Map<Limit, Long> limits;
  private final Map<String, Section> sections;
  private final Watchdog watchdog;
  private final Runnable onOverdue;
  private final boolean explains;
  private final Meter.Allowance runAllowance;

  /** A sandbox that enforces the policy. */
  public PolicySandbox(Policy policy) {
    this(
        policy,
        Stream.of(Limit.values()).collect(Collectors.toMap(limit -> limit, policy::limit)),
        new ConcurrentHashMap<>(),
        new Watchdog(),
        () -> {},
        false);
  }

  private PolicySandbox(
      Policy policy,
      Map<Limit, Long> limits,
      Map<String, Section> sections,
      Watchdog watchdog,
      Runnable onOverdue,
      boolean explains) {
    this.explains = explains;
    this.policy = policy;
    this.timeZone = policy.timeZone();
    this.onOverdue = onOverdue;
    this.limits = new EnumMap<>(limits);
    this.sections = sections;
    this.watchdog = watchdog;
    runAllowance = Meter.Allowance.forRun(this);
  }

  /** This sandbox with some limits lowered; none is ever raised. The two share one watchdog. */
  public Sandbox lowered(Map<Limit, Long> ceilings) {
    Map<Limit, Long> lower = new EnumMap<>(limits);
    ceilings.forEach((limit, ceiling) -> lower.merge(limit, ceiling, Math::min));
    return new PolicySandbox(policy, lower, sections, watchdog, onOverdue, explains);
  }

  /**
   * This sandbox with a listener for {@link #reportOverdue}, which must be quick. The two share one
   * watchdog.
   */
  public PolicySandbox onOverdue(Runnable listener) {
    return new PolicySandbox(policy, limits, sections, watchdog, listener, explains);
  }

  /**
   * This sandbox for {@linkplain #explains decision tables}, which need derived reads whatever the
   * policy says. The two share one watchdog.
   */
  public PolicySandbox explaining() {
    return new PolicySandbox(policy, limits, sections, watchdog, onOverdue, true);
  }

  @Override
  public boolean explains() {
    return explains;
  }

  @Override
  public void reportOverdue() {
    onOverdue.run();
  }

  @Override
  public long limit(Limit limit) {
    return requireNonNull(limits.get(limit));
  }

  @Override
  public Map<String, String> allowed(String section) {
    return section(section).allowed();
  }

  @Override
  public Set<String> catalog(String section) {
    return section(section).catalog();
  }

  @Override
  public List<String> entriesNamed(String section, String member) {
    return Collections.unmodifiableList(
        section(section).byMember().getOrDefault(member, List.of()));
  }

  @Override
  public Set<String> accessorNames() {
    return policy.accessors().stream()
        .filter(accessor -> !accessor.endsWith("*"))
        .map(accessor -> accessor.substring(accessor.lastIndexOf('.') + 1))
        .collect(Collectors.toUnmodifiableSet());
  }

  @Override
  public boolean derivedReads() {
    return explains || policy.derivedReads();
  }

  @Override
  public Optional<ZoneId> timeZone() {
    return timeZone;
  }

  private Section section(String name) {
    Section known = sections.get(name);
    return known != null ? known : sections.computeIfAbsent(name, this::read);
  }

  private Section read(String section) {
    Catalog catalog = Catalog.find(section).orElseGet(() -> new Catalog(Map.of()));
    Map<String, String> allowed = new LinkedHashMap<>();
    catalog.entries().forEach((name, entry) -> allowed.put(name, entry.cost()));
    allowed.keySet().retainAll(policy.allowed(section));
    return new Section(
        Collections.unmodifiableSet(catalog.entries().keySet()),
        catalog.byMember(),
        Collections.unmodifiableMap(allowed));
  }

  @Override
  public RuleException denial(String section, String entry) {
    String remedy =
        catalog(section).contains(entry)
            ? " by this policy; to allow it, add '" + entry + "' under allow." + section
            : ", and no policy can allow it"
                + ALTERNATIVES.stream()
                    .filter(known -> known.getKey().matcher(entry).find())
                    .map(known -> "; " + known.getValue())
                    .findFirst()
                    .orElse("");
    return new RuleException(
        RuleError.Kind.DENIED, Text.shorten(entry, 200) + " is not allowed" + remedy);
  }

  @Override
  public Budget meterRun(Runnable interrupt) {
    return Meter.start(this, runAllowance, watchdog, interrupt);
  }

  @Override
  public Budget meterCompile() {
    return Meter.start(this, Meter.Allowance.forCompile(this), watchdog, () -> {});
  }

  /** Stops the watchdog, and ends the runs that are under way. */
  @Override
  public void close() {
    watchdog.close();
  }
}
