package io.routebox.cli.internal.fleet;

import io.routebox.RuleStatus;
import io.routebox.SourceStatus;
import io.routebox.document.Text;
import io.routebox.rule.Bundle;
import io.routebox.rule.Scope;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One consumer of a fleet, as its monitoring or its endpoint shows it.
 *
 * @param unknown why nothing is known of it, or empty
 * @param services each as {@code [GROUP/]NAME[:VERSION]}
 */
public record Member(
    String name,
    String unknown,
    Set<String> services,
    List<Held> rules,
    List<Source> sources,
    List<Count> counts,
    boolean loading) {
  /** A rule by what meters call it. The bundle is empty for a rule that has none. */
  record Name(String bundle, String rule) {
    @Override
    public String toString() {
      return (bundle.isEmpty() ? "" : bundle + "/") + rule;
    }
  }

  /** One version of a rule, for one service. */
  record Held(
      String service,
      Name name,
      boolean shadow,
      String hash,
      String revision,
      String state,
      String reason,
      boolean disabled) {
    boolean is(RuleStatus.State wanted) {
      return state.equals(wanted.toString());
    }

    /** Whether it is meant to run here, and does not. */
    boolean isBroken() {
      return is(RuleStatus.State.REFUSED) || is(RuleStatus.State.QUARANTINED);
    }
  }

  record Source(String name, String bundle, String revision, String state, String reason) {}

  /** The calls with one outcome, or with one result of a shadow. */
  record Count(Name name, boolean shadow, String what, long calls) {}

  static Member unknown(String name, String why) {
    return new Member(name, why, Set.of(), List.of(), List.of(), List.of(), false);
  }

  boolean isKnown() {
    return unknown.isEmpty();
  }

  /** What is wrong here, whatever the other consumers hold. */
  Stream<String> problems() {
    return Stream.concat(
        sources.stream()
            .filter(source -> !source.state().equals(SourceStatus.State.OK.toString()))
            .map(
                source ->
                    "its source "
                        + source.name()
                        + " is "
                        + source.state()
                        + because(source.reason())),
        rules.stream()
            .filter(Held::isBroken)
            .map(
                rule ->
                    (rule.shadow() ? "the shadow of " : "")
                        + rule.name()
                        + " is "
                        + rule.state()
                        + because(rule.reason())));
  }

  static String because(String reason) {
    return reason.isEmpty() ? "" : ": " + Text.shorten(reason, 300);
  }

  /** Why it does not hold a bundle's revision, in force for each of its services. */
  Stream<String> differencesFrom(Bundle bundle) {
    List<String> revisions =
        sources.stream()
            .filter(source -> source.bundle().equals(bundle.name()))
            .map(Source::revision)
            .toList();
    List<Held> own =
        rules.stream().filter(rule -> rule.name().bundle().equals(bundle.name())).toList();
    if (revisions.isEmpty() && own.isEmpty()) {
      return Stream.of(
          "it does not follow the bundle " + bundle.name() + "; see its setting routebox.bundles");
    }
    Optional<String> other =
        Stream.concat(
                revisions.stream(),
                own.stream()
                    .filter(rule -> !rule.is(RuleStatus.State.STANDING_IN))
                    .map(Held::revision))
            .filter(revision -> !revision.equals(bundle.revision()))
            .findFirst();
    if (other.isPresent() || loading) {
      return Stream.of(
          other
              .map(
                  revision ->
                      "it holds " + (revision.isEmpty() ? "no revision" : "revision " + revision))
              .orElse("it is still compiling rules"));
    }
    Set<List<Object>> held =
        own.stream()
            .map(rule -> List.<Object>of(rule.service(), rule.hash(), rule.shadow()))
            .collect(Collectors.toSet());
    Stream<String> missing =
        bundle.rules().stream()
            .filter(rule -> rule.scope() instanceof Scope.Selector scope && goesByNameAlone(scope))
            .flatMap(
                rule ->
                    services.stream()
                        .filter(
                            service ->
                                ((Scope.Selector) rule.scope())
                                    .mayInclude(Scope.Service.parse(service).name()))
                        .filter(
                            service -> !held.contains(List.of(service, rule.hash(), rule.shadow())))
                        .map(
                            service ->
                                "it lacks " + rule.title().orElseThrow() + " for " + service));
    Member within =
        new Member(
            name,
            unknown,
            services,
            own,
            sources.stream().filter(source -> source.bundle().equals(bundle.name())).toList(),
            counts,
            false);
    return Stream.concat(within.problems(), missing);
  }

  /** For any other selector, only the consumer knows whether it applies. */
  private static boolean goesByNameAlone(Scope.Selector scope) {
    return scope.applications().isEmpty()
        && scope.services().stream()
            .noneMatch(pattern -> pattern.contains("/") || pattern.contains(":"));
  }
}
