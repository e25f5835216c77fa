package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rule URLs and YAML scripts in a registry and in its config centre, at the places where
 * consumers look for them.
 */
public final class RuleRegistry {
  /**
   * In ZooKeeper, each change writes this document on the condition that nobody has since the rules
   * were read. Two versions of a rule URL are two nodes, so nothing else would notice a race.
   */
  private static final String GUARD = "last-change";

  private final Registry registry;
  private final Set<String> unreadable = new HashSet<>();
  private Store.@Nullable Document guard;

  public RuleRegistry(Registry registry) {
    this.registry = registry;
  }

  public String placeOf(StoredRule rule) {
    return registry.store().placeOf(rule);
  }

  /** What the account may not read is left out, with a warning. */
  public List<StoredRule> list() {
    return registry.read(store -> store.list(this::skip)).stream()
        .sorted(
            Comparator.comparing((StoredRule stored) -> stored.rule().scope().toString())
                .thenComparing(StoredRule::rule, Rule.RUN_ORDER))
        .toList();
  }

  private void skip(String place) {
    unreadable.add(place);
    registry.warn("this account may not read " + place + ", so any rules there are left out");
  }

  /** Whether {@link #list} has left nothing out. */
  public boolean sawAll() {
    return unreadable.isEmpty();
  }

  /** The rules of a target that consumers run. */
  public List<StoredRule> live(String target) {
    return liveIn(list(), target);
  }

  private static List<StoredRule> liveIn(List<StoredRule> all, String target) {
    return all.stream()
        .filter(
            stored ->
                stored.target().equals(target)
                    && !stored.rule().shadow()
                    && stored.rule().skipReason().isEmpty())
        .toList();
  }

  /** The history of one target, or of all. Each ends in the rules that the registry holds now. */
  public List<History> histories(Optional<String> target) {
    List<StoredRule> all = list();
    List<History> histories = new ArrayList<>();
    for (String key :
        registry.read(
            store -> store.documentKeys(target.map(History::keyOf).orElse(History.PREFIX)))) {
      String text = registry.read(store -> store.document(key)).text();
      if (text != null) {
        History history = History.parse(key, text);
        histories.add(history.after("found", null, liveIn(all, history.target())));
      }
    }
    histories.sort(Comparator.comparing(History::target));
    return histories;
  }

  /**
   * Runs a command that reads rules and then {@linkplain #change changes} them. If someone else
   * changes any in between, it runs again.
   */
  public <T> T update(Supplier<T> command) {
    return Registry.retrying(
        () -> {
          guard = registry.read(RuleRegistry::guardIn).orElse(null);
          return command.get();
        });
  }

  private static Optional<Store.Document> guardIn(Store store) throws IOException {
    try {
      return store.isAtomic() ? Optional.of(store.document(GUARD)) : Optional.empty();
    } catch (Store.Denied e) {
      return Optional.empty();
    }
  }

  /** Changes rules within an {@link #update}, and adds that to the history. */
  public void change(
      String what, @Nullable Integer restores, List<StoredRule> put, List<StoredRule> delete) {
    if (put.isEmpty() && delete.isEmpty()) {
      return;
    }
    List<StoredRule> before = list();
    for (StoredRule rule : put) {
      if (unreadable.stream().anyMatch(place -> (placeOf(rule) + "/").startsWith(place + "/"))) {
        throw registry.error(
            "this account may not read "
                + placeOf(rule)
                + ", so it cannot tell what the rule would replace");
      }
    }
    List<StoredRule> after =
        Stream.concat(
                before.stream()
                    .filter(
                        old ->
                            Stream.concat(put.stream(), delete.stream())
                                .noneMatch(old::sharesPlaceWith)),
                put.stream())
            .toList();
    List<String> targets =
        Stream.concat(put.stream(), delete.stream())
            .filter(stored -> !stored.rule().shadow())
            .map(StoredRule::target)
            .filter(target -> !target.isEmpty())
            .distinct()
            .toList();
    UnaryOperator<History> found =
        history -> history.after("found", null, liveIn(before, history.target()));
    UnaryOperator<History> changed =
        history -> history.after(what, restores, liveIn(after, history.target()));
    registry.attempt(
        "changed",
        store -> {
          if (store.isAtomic()) {
            commitAtOnce(
                put,
                delete,
                writesOf(targets, found.andThen(changed), store.roomBeside(put, delete)));
          } else if (restores != null) {
            // If this is cut short, the next rollback must not take the bad rule for the one
            // before.
            remember(targets, found.andThen(changed));
            store.commit(put, delete, List.of());
            readBack(put, delete);
          } else {
            Registry.retrying(() -> remember(targets, found));
            store.commit(put, delete, List.of());
            readBack(put, delete);
            Registry.retrying(() -> remember(targets, changed));
          }
          return true;
        });
  }

  private void commitAtOnce(
      List<StoredRule> put, List<StoredRule> delete, List<Store.Write> histories)
      throws IOException {
    List<Store.Write> writes = new ArrayList<>(histories);
    writes.add(new Store.Write(GUARD, Instant.now().toString(), guard));
    try {
      registry.store().commit(put, delete, writes);
    } catch (Store.Denied e) {
      if (!e.document) {
        throw e;
      }
      registry.store().commit(put, delete, List.of());
      registry.warn(
          "the history is not kept, and a change at the same time would not be noticed: "
              + e.getMessage());
    }
  }

  /** A history that cannot be kept must not hold up a change. */
  private List<Store.Write> writesOf(
      List<String> targets, Function<History, History> step, int room) {
    List<Store.Write> writes = new ArrayList<>();
    for (String target : targets) {
      try {
        String key = History.keyOf(target);
        Store.Document stored = registry.read(store -> store.document(key));
        History before =
            stored.text() == null ? History.empty(target) : History.parse(key, stored.text());
        History after = step.apply(before);
        if (!after.equals(before)) {
          writes.add(new Store.Write(key, after.toJson(room / targets.size()), stored));
        }
      } catch (DocumentException e) {
        registry.warn("the history is not kept: " + e.getMessage());
      }
    }
    return writes;
  }

  private boolean remember(List<String> targets, Function<History, History> step) {
    try {
      List<Store.Write> writes =
          writesOf(targets, step, registry.store().roomBeside(List.of(), List.of()));
      registry.store().commit(List.of(), List.of(), writes);
      return true;
    } catch (IOException | DocumentException e) {
      registry.warn("the history is not kept: " + Registry.causeOf(e));
      return false;
    }
  }

  /** For a server without transactions. */
  private void readBack(List<StoredRule> put, List<StoredRule> delete) throws IOException {
    Store store = registry.store();
    for (StoredRule rule : put) {
      if (!store.holds(rule)) {
        throw registry.error(
            "the registry did not take " + rule.summary() + ", or someone else has replaced it");
      }
    }
    for (StoredRule rule : delete) {
      if (store.holds(rule) && put.stream().noneMatch(rule::sharesPlaceWith)) {
        throw registry.error("the registry did not remove " + rule.summary());
      }
    }
  }
}
