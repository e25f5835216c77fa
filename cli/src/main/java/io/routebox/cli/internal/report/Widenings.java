package io.routebox.cli.internal.report;

import io.routebox.engine.Sandbox;
import io.routebox.policy.Approvals;
import io.routebox.policy.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds what one policy lets rules do that another does not. */
public final class Widenings {
  private static final List<String> ISOLATIONS = List.of("embedded", "process", "confined");

  private Widenings() {}

  /** Each widening as the setting, what changed, and where the change is. */
  public static List<Policy.Entry> between(Policy before, Policy after) {
    Map<String, Set<String>> old =
        before.entries().stream()
            .collect(
                Collectors.groupingBy(
                    Policy.Entry::setting,
                    Collectors.mapping(Policy.Entry::value, Collectors.toSet())));
    List<Policy.Entry> widenings = new ArrayList<>();
    for (Policy.Entry entry : after.entries()) {
      Set<String> values = old.getOrDefault(entry.setting(), Set.of());
      if (!values.contains(entry.value())) {
        change(entry, String.join(", ", values), before)
            .ifPresent(
                change -> widenings.add(new Policy.Entry(entry.setting(), change, entry.origin())));
      }
    }
    for (Policy.Entry entry : before.entries()) {
      // A name that only this pattern, or a wider one, matches.
      String probe = entry.value().replace('*', '\0');
      boolean shown =
          entry.setting().equals("hide.attachments")
              ? !after.hidesAttachment(probe)
              : entry.setting().equals("hide.headers")
                  ? !after.hidesHeader(probe)
                      && after.entries().stream()
                          .noneMatch(
                              other ->
                                  other.setting().equals(entry.setting())
                                      && other.value().equals(entry.value()))
                  : entry.setting().equals("hide.parameters") && !after.hidesParameter(probe);
      if (shown) {
        widenings.add(
            new Policy.Entry(
                entry.setting(), entry.value() + " is no longer hidden", entry.origin()));
      }
    }
    before.approvals().ifPresent(file -> widenings.addAll(approvals(file, after)));
    return widenings;
  }

  /**
   * What {@code before} allows and {@code after} does not. A change of {@code onFailure} is only
   * among the widenings.
   */
  public static List<Policy.Entry> narrowings(Policy before, Policy after) {
    return between(/* before= */ after, /* after= */ before).stream()
        .filter(entry -> !entry.setting().equals("onFailure"))
        .map(entry -> new Policy.Entry(entry.setting(), reversed(entry.value()), entry.origin()))
        .toList();
  }

  private static String reversed(String change) {
    return change.contains(" -> ")
        ? change.replaceFirst("(.*) -> (.*)", "$2 -> $1")
        : change.contains(" no longer ")
            ? change.replace(" no longer ", " now ")
            : "no longer " + change.replace(" also for ", " for ");
  }

  private static Optional<String> change(Policy.Entry entry, String old, Policy before) {
    String setting = entry.setting();
    String value = entry.value();
    if (setting.startsWith("allow.")) {
      // A new language is one widening, and so is each entry beyond its defaults.
      String section = setting.substring("allow.".length());
      return section.equals(Sandbox.VIEWS)
              || before.languages().contains(section)
              || !entry.origin().matches(".*\\.allow(:\\d+)?")
          ? Optional.of(value)
          : Optional.empty();
    }
    if (setting.equals("languages")
        || setting.equals("accessors")
        || setting.equals("show.headers")) {
      return Optional.of(value);
    }
    boolean wider =
        setting.startsWith("limits.")
            ? Long.parseLong(value) > Long.parseLong(old)
            : // One lets a failing rule be passed over, and the other lets it block calls.
            setting.equals("onFailure")
                || (setting.equals("timeZone") && value.equals("system"))
                || (setting.equals("derivedReads") && value.equals("true"))
                || (setting.equals("isolation")
                    && ISOLATIONS.indexOf(value) < ISOLATIONS.indexOf(old));
    return wider ? Optional.of(old + " -> " + value) : Optional.empty();
  }

  private static List<Policy.Entry> approvals(String oldFile, Policy after) {
    if (after.approvals().isEmpty()) {
      return List.of(
          new Policy.Entry("approvals", "scripts no longer need approval", after.name()));
    }
    String file = after.approvals().orElseThrow();
    Approvals old = Approvals.load(oldFile);
    Approvals now = Approvals.load(file);
    return now.notes().keySet().stream()
        .filter(now::approves)
        .flatMap(hash -> widening(hash, old, now).stream())
        .map(change -> new Policy.Entry("approvals", change, file))
        .toList();
  }

  private static Optional<String> widening(String hash, Approvals old, Approvals now) {
    if (!old.approves(hash)) {
      return Optional.of(hash);
    }
    Approvals.Terms was = old.terms().getOrDefault(hash, Approvals.Terms.NONE);
    Approvals.Terms is = now.terms().getOrDefault(hash, Approvals.Terms.NONE);
    List<String> more =
        (is.services().isEmpty() ? List.of("*") : is.services())
            .stream().filter(service -> !was.covers(service)).toList();
    boolean longer =
        was.expires() != null && (is.expires() == null || is.expires().isAfter(was.expires()));
    boolean looser =
        (was.force() != null && !was.force().equals(is.force()))
            || (was.priority() != null && !was.priority().equals(is.priority()));
    return more.isEmpty() && !longer && !looser
        ? Optional.empty()
        : Optional.of(
            hash
                + (more.isEmpty() ? "" : " also for " + String.join(", ", more))
                + (!looser
                    ? ""
                    : " with "
                        + (is.settings().isEmpty() ? "any force and priority" : is.settings()))
                + (!longer
                    ? ""
                    : is.expires() == null ? " without an expiry" : " until " + is.expires()));
  }
}
