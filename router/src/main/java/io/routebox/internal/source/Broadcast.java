package io.routebox.internal.source;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.RuleSource;
import io.routebox.rule.Rule;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A source whose rules are set from outside, in named parts. Thread-safe. */
public final class Broadcast implements RuleSource {
  @GuardedBy("this")
  private final Map<String, List<Rule>> parts = new TreeMap<>();

  @GuardedBy("this")
  private final Map<Object, Consumer<List<Rule>>> receivers = new LinkedHashMap<>();

  @GuardedBy("this")
  private List<Rule> all = List.of();

  /** Replaces the rules of one part. */
  public synchronized void set(String part, List<Rule> rules) {
    parts.put(part, rules);
    parts.values().removeIf(List::isEmpty);
    List<Rule> next = List.copyOf(parts.values().stream().flatMap(List::stream).toList());
    if (!next.equals(all) || !revisionsOf(next).equals(revisionsOf(all))) {
      all = next;
      receivers.values().forEach(receiver -> receiver.accept(next));
    }
  }

  private static List<Optional<String>> revisionsOf(List<Rule> rules) {
    return rules.stream().map(Rule::revision).toList();
  }

  public synchronized List<Rule> rules() {
    return all;
  }

  @Override
  public synchronized Subscription subscribe(Consumer<List<Rule>> receiver) {
    Object ticket = new Object();
    receivers.put(ticket, receiver);
    receiver.accept(all);
    return () -> {
      synchronized (this) {
        receivers.remove(ticket);
      }
    };
  }
}
