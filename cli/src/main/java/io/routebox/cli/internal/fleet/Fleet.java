package io.routebox.cli.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.routebox.RuleStatus;
import io.routebox.cases.internal.Explanation;
import io.routebox.cli.internal.report.Json;
import io.routebox.document.Text;
import io.routebox.rule.Bundle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What some consumers hold, by rule, and whether that is as it should be. */
public final class Fleet {
  /** Something that is wrong at some consumers. */
  private record Finding(String text, Collection<String> consumers) {}

  /** The consumers that hold one version of a rule in one state. */
  private record Version(
      boolean shadow, String state, String hash, String revision, String reason) {}

  private record Holders(Set<String> consumers, Set<String> services) {}

  private static final class RuleView {
    final Map<Version, Holders> versions = new LinkedHashMap<>();
    final Map<String, Long> counts = new TreeMap<>();
    final Map<String, Long> shadowCounts = new TreeMap<>();
  }

  private final List<Member> members;
  private final @Nullable Bundle expected;
  private final Map<Member.Name, RuleView> rules =
      new TreeMap<>(Comparator.comparing(Member.Name::toString).thenComparing(Member.Name::bundle));
  private final List<Finding> problems;
  private final List<Finding> differences;

  /** With an {@code expected} bundle, only that decides whether all is well. */
  public Fleet(List<Member> members, @Nullable Bundle expected) {
    this.members = members;
    this.expected = expected;
    members.forEach(this::add);
    problems =
        Stream.of(
                findings(Member::problems).stream(),
                disagreements(),
                disputedSwitches(bundle -> true))
            .flatMap(part -> part)
            .toList();
    differences =
        expected == null
            ? List.of()
            : Stream.concat(
                    findings(member -> member.differencesFrom(expected)).stream(),
                    disputedSwitches(expected.name()::equals))
                .toList();
  }

  private RuleView viewOf(Member.Name name) {
    return rules.computeIfAbsent(name, unused -> new RuleView());
  }

  private void add(Member member) {
    for (Member.Held rule : member.rules()) {
      Holders holders =
          viewOf(rule.name())
              .versions
              .computeIfAbsent(
                  new Version(
                      rule.shadow(), rule.state(), rule.hash(), rule.revision(), rule.reason()),
                  unused -> new Holders(new TreeSet<>(), new TreeSet<>()));
      holders.consumers().add(member.name());
      holders.services().add(rule.service());
    }
    for (Member.Count count : member.counts()) {
      RuleView view = viewOf(count.name());
      (count.shadow() ? view.shadowCounts : view.counts)
          .merge(count.what(), count.calls(), Long::sum);
    }
  }

  /** Groups the known consumers by what is said of them. */
  private List<Finding> findings(Function<Member, Stream<String>> texts) {
    Map<String, Set<String>> consumers = new TreeMap<>();
    members.stream()
        .filter(Member::isKnown)
        .forEach(
            member ->
                texts
                    .apply(member)
                    .forEach(
                        text ->
                            consumers
                                .computeIfAbsent(text, unused -> new TreeSet<>())
                                .add(member.name())));
    return consumers.entrySet().stream()
        .map(entry -> new Finding(entry.getKey(), entry.getValue()))
        .toList();
  }

  /**
   * Bundles are compared by revision. Other rules are compared among the consumers of their
   * service.
   */
  private Stream<Finding> disagreements() {
    Map<String, Set<String>> revisions = new HashMap<>();
    members.stream()
        .flatMap(member -> member.sources().stream())
        .forEach(
            source ->
                revisions
                    .computeIfAbsent(source.bundle(), unused -> new HashSet<>())
                    .add(source.revision()));
    Map<String, Set<Set<String>>> singles = new HashMap<>();
    members.forEach(
        member ->
            singleRulesOf(member)
                .forEach(
                    (service, own) ->
                        singles.computeIfAbsent(service, unused -> new HashSet<>()).add(own)));
    return findings(
        member ->
            Stream.concat(
                member.sources().stream()
                    .filter(
                        source ->
                            !source.bundle().isEmpty()
                                && requireNonNull(revisions.get(source.bundle())).size() > 1)
                    .map(
                        source ->
                            "consumers disagree on the bundle "
                                + source.bundle()
                                + ", and these hold "
                                + (source.revision().isEmpty() ? "none" : source.revision())),
                singleRulesOf(member).entrySet().stream()
                    .filter(own -> requireNonNull(singles.get(own.getKey())).size() > 1)
                    .map(
                        own ->
                            "consumers disagree on the rules for "
                                + own.getKey()
                                + ", and these hold "
                                + (own.getValue().isEmpty()
                                    ? "none"
                                    : String.join(", ", own.getValue())))))
        .stream();
  }

  /** {@code bundle disable} changes no revision, so consumers of one revision can still differ. */
  private Stream<Finding> disputedSwitches(Predicate<String> bundles) {
    Function<Member.Held, List<Object>> version =
        rule -> List.of(rule.name(), rule.revision(), rule.shadow());
    Set<List<Object>> disabled =
        members.stream()
            .flatMap(member -> member.rules().stream())
            .filter(
                rule ->
                    rule.disabled()
                        && !rule.name().bundle().isEmpty()
                        && bundles.test(rule.name().bundle()))
            .map(version)
            .collect(Collectors.toSet());
    return findings(
        member ->
            member.rules().stream()
                .filter(rule -> !rule.disabled() && disabled.contains(version.apply(rule)))
                .map(rule -> rule.name() + " is enabled here, and disabled at other consumers"))
        .stream();
  }

  /** The short hashes of the rules that each service was given outside any bundle. */
  private static Map<String, Set<String>> singleRulesOf(Member member) {
    Map<String, Set<String>> hashes = new HashMap<>();
    member.services().forEach(service -> hashes.put(service, new TreeSet<>()));
    member.rules().stream()
        .filter(
            rule ->
                rule.name().bundle().isEmpty()
                    && !rule.is(RuleStatus.State.STANDING_IN)
                    && !rule.name().rule().startsWith("drain "))
        .forEach(
            rule ->
                hashes.getOrDefault(rule.service(), new TreeSet<>()).add(shortened(rule.hash())));
    return hashes;
  }

  private static String shortened(String hash) {
    return hash.substring(0, Math.min(19, hash.length()));
  }

  private List<Member> unknown() {
    return members.stream().filter(member -> !member.isKnown()).toList();
  }

  /** A fleet without consumers is not well: nothing shows that any rule is in force. */
  public boolean isWell() {
    return !members.isEmpty()
        && unknown().isEmpty()
        && (expected == null ? problems : differences).isEmpty();
  }

  /** The last line of the report. */
  public String verdict() {
    if (members.isEmpty()) {
      return "no consumer was found";
    }
    long wrong =
        (expected == null ? problems : differences)
            .stream().flatMap(finding -> finding.consumers().stream()).distinct().count();
    long fine = members.size() - unknown().size() - wrong;
    return members.size()
        + (members.size() == 1 ? " consumer: " : " consumers: ")
        + (expected == null
            ? fine + " fine, " + wrong + " with a problem, "
            : fine
                + " with revision "
                + expected.revision()
                + " of "
                + expected.name()
                + " in force, "
                + wrong
                + " without, ")
        + unknown().size()
        + " unknown";
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    rules.forEach(
        (name, view) -> {
          Set<String> services = new TreeSet<>();
          view.versions.values().forEach(holders -> services.addAll(holders.services()));
          lines.add(name + ", for " + listOf(services));
          view.versions.forEach((version, holders) -> lines.addAll(linesOf(version, holders)));
          addCounts(lines, "calls", view.counts);
          addCounts(lines, "shadow", view.shadowCounts);
          lines.add("");
        });
    problems.stream()
        .filter(problem -> !differences.contains(problem))
        .forEach(problem -> lines.add(lineOf("PROBLEM  ", problem)));
    differences.forEach(difference -> lines.add(lineOf("DIFFERS  ", difference)));
    unknown().forEach(member -> lines.add("UNKNOWN  " + member.name() + ": " + member.unknown()));
    lines.add(verdict());
    return lines;
  }

  private static List<String> linesOf(Version version, Holders holders) {
    String line =
        String.format("  %-11s %s", version.state(), shortened(version.hash()))
            + (version.shadow() && !version.state().equals("shadow") ? ", a shadow" : "")
            + (version.revision().isEmpty() ? "" : " from " + version.revision())
            + " at "
            + holders.consumers().size()
            + ": "
            + listOf(holders.consumers());
    return version.reason().isEmpty()
        ? List.of(line)
        : List.of(line, " ".repeat(14) + Text.shorten(version.reason(), 300));
  }

  private static void addCounts(List<String> lines, String title, Map<String, Long> counts) {
    if (!counts.isEmpty()) {
      lines.add(
          String.format("  %-11s ", title)
              + counts.entrySet().stream()
                  .map(count -> count.getKey() + " " + count.getValue())
                  .collect(Collectors.joining(", ")));
    }
  }

  private static String lineOf(String title, Finding finding) {
    return title + listOf(finding.consumers()) + ": " + finding.text();
  }

  private static String listOf(Collection<String> names) {
    return Explanation.list(List.copyOf(names));
  }

  public Object json() {
    return Json.object(
        "ok",
        isWell(),
        "expected",
        expected == null
            ? null
            : Json.object("bundle", expected.name(), "revision", expected.revision()),
        "consumers",
        members.stream().map(this::jsonOf).toList(),
        "rules",
        rules.entrySet().stream()
            .map(
                rule ->
                    Json.object(
                        "bundle", rule.getKey().bundle(),
                        "name", rule.getKey().rule(),
                        "versions",
                            rule.getValue().versions.entrySet().stream()
                                .map(version -> jsonOf(version.getKey(), version.getValue()))
                                .toList(),
                        "counts", rule.getValue().counts,
                        "shadowCounts", rule.getValue().shadowCounts))
            .toList());
  }

  private Object jsonOf(Member member) {
    Function<List<Finding>, List<String>> own =
        findings ->
            findings.stream()
                .filter(finding -> finding.consumers().contains(member.name()))
                .map(Finding::text)
                .toList();
    return Json.object(
        "name", member.name(),
        "state",
            !member.isKnown()
                ? "unknown"
                : own.apply(expected == null ? problems : differences).isEmpty() ? "ok" : "wrong",
        "problems", member.isKnown() ? own.apply(problems) : List.of(member.unknown()),
        "differences", own.apply(differences),
        "sources", member.sources());
  }

  private static Object jsonOf(Version version, Holders holders) {
    return Json.object(
        "state", version.state(),
        "shadow", version.shadow(),
        "hash", version.hash(),
        "revision", version.revision(),
        "reason", version.reason(),
        "consumers", holders.consumers(),
        "services", holders.services());
  }
}
