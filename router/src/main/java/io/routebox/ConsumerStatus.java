package io.routebox;

import io.routebox.document.Text;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that one consumer holds now. Nothing in it comes from a call.
 *
 * @param sources those that its routers follow
 * @param loading whether a source has delivered rules that are still being compiled
 */
public record ConsumerStatus(
    List<RouterStatus> services, List<SourceStatus> sources, boolean loading) {
  /** Copies the lists. */
  public ConsumerStatus {
    services = List.copyOf(services);
    sources = sources.stream().distinct().toList();
  }

  /** The statuses of several Routeboxes in one process, as one. */
  public static ConsumerStatus merge(Collection<ConsumerStatus> parts) {
    return new ConsumerStatus(
        parts.stream().flatMap(part -> part.services.stream()).toList(),
        parts.stream().flatMap(part -> part.sources.stream()).toList(),
        parts.stream().anyMatch(ConsumerStatus::loading));
  }

  /**
   * One line for each source that cannot be read, and for each rule that is refused or quarantined.
   * The lines are escaped, and have names but no rule's text.
   */
  public List<String> problems() {
    return Stream.concat(
            sources.stream()
                .filter(source -> source.state() != SourceStatus.State.OK)
                .map(source -> "the source " + source.name() + " is " + source.state()),
            services.stream()
                .flatMap(service -> service.rules().stream())
                .filter(
                    rule ->
                        rule.state() == RuleStatus.State.REFUSED
                            || rule.state() == RuleStatus.State.QUARANTINED)
                .map(
                    rule ->
                        "the rule "
                            + rule.rule().title().orElse(rule.name())
                            + " is "
                            + rule.state()
                            + " ("
                            + rule.cause()
                            + ")"))
        .map(Text::printable)
        .distinct()
        .toList();
  }

  /** This status as maps, lists, numbers and escaped text, ready to be written as JSON. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("services", services.stream().map(RouterStatus::toMap).toList());
    map.put("sources", sources.stream().map(SourceStatus::toMap).toList());
    map.put("loading", loading);
    return map;
  }
}
