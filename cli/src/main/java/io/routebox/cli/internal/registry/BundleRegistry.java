package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import io.routebox.internal.source.Revision;
import io.routebox.rule.Bundle;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bundles in a config centre. A revision is written before the pointer that names it, and the
 * pointer moves by compare-and-set, so a consumer finds the old revision or the new one, whole.
 */
public final class BundleRegistry {
  private final Registry registry;

  public BundleRegistry(Registry registry) {
    this.registry = registry;
  }

  public String placeOf(String bundle) {
    return registry.store().placeOfDocument(Pointer.PREFIX + bundle);
  }

  /** A bundle that is not there has no revision and no history. */
  public StoredBundle read(String name) {
    return StoredBundle.of(
        name, placeOf(name), registry.read(store -> store.document(Pointer.PREFIX + name)));
  }

  public List<String> names() {
    return registry.read(store -> store.documentKeys(Pointer.PREFIX)).stream()
        .map(key -> key.substring(Pointer.PREFIX.length()))
        .filter(Bundle::isName)
        .toList();
  }

  /**
   * Null for no revision. Throws a {@link DocumentException} if it is missing or cannot be used.
   */
  public @Nullable Bundle revision(String name, @Nullable String revision) {
    if (revision == null) {
      return null;
    }
    String key = Revision.keyOf(name, revision);
    String place = registry.store().placeOfDocument(key);
    String text = registry.read(store -> store.document(key)).text();
    if (text == null) {
      throw new DocumentException(place, "the registry has lost this revision");
    }
    return Revision.parse(place, text, name, revision);
  }

  /** The text to store. Throws a {@link DocumentException} if it does not fit. */
  public String pack(Bundle bundle) {
    String text = Revision.textOf(bundle);
    int room = registry.store().roomBeside(List.of(), List.of());
    if (text.length() > room) {
      throw new DocumentException(
          "bundle " + bundle.name(),
          "is too large: it takes "
              + text.length()
              + " bytes when compressed, and a registry's node takes "
              + room
              + " of its 1 MB. Split it into several bundles, shorten its tables, or have consumers follow the folder");
    }
    return text;
  }

  /**
   * Makes a revision live, or none.
   *
   * @param from the bundle as it was when the change was decided on
   * @throws Conflict if someone else has applied or rolled back since
   */
  public StoredBundle move(
      StoredBundle from, String change, @Nullable Integer restores, @Nullable Bundle target) {
    String revision = target == null ? null : target.revision();
    History history = from.history().with(change, restores, StoredBundle.contentsOf(revision));
    List<Store.Write> content =
        target == null
            ? List.of()
            : List.of(
                new Store.Write(
                    Revision.keyOf(from.name(), target.revision()), pack(target), null));
    List<Store.Write> dropped = dropped(from.storedHistory(), history);
    return Registry.retrying(
        () -> {
          // A rule may have been disabled meanwhile, which is no conflict.
          StoredBundle now = read(from.name());
          if (!now.storedHistory().equals(from.storedHistory())
              || !Objects.equals(now.pointer().revision(), from.pointer().revision())) {
            return outcome(now, history, restores == null);
          }
          commit(
              Stream.of(
                      content,
                      List.of(writeOf(now, now.pointer().withRevision(revision), history)),
                      dropped)
                  .flatMap(List::stream)
                  .toList());
          if (!registry.store().isAtomic() && !content.isEmpty()) {
            restore(content.get(0));
          }
          return outcome(read(from.name()), history, restores == null);
        });
  }

  /**
   * Judges a change by what the registry holds afterwards. A write may have arrived although its
   * reply was lost, and another may have followed it.
   */
  private static StoredBundle outcome(
      StoredBundle now, History wanted, boolean sameRevisionWillDo) {
    History.Version own = wanted.version(wanted.latest()).orElseThrow();
    String live = now.pointer().revision();
    if (now.storedHistory().versions().contains(own)
        || (sameRevisionWillDo && Objects.equals(live, StoredBundle.revisionOf(own)))) {
      return now;
    }
    throw new Conflict(
        "someone else changed the bundle "
            + now.name()
            + " meanwhile, and "
            + (live == null ? "no revision" : "revision " + live)
            + " is live. This change was not made; look at 'routebox bundle history', and run it again if it is still wanted");
  }

  /**
   * Without transactions, the clean-up of the change before may have taken the revision just now.
   */
  private void restore(Store.Write revision) {
    if (registry.read(store -> store.document(revision.key())).text() == null) {
      commit(List.of(revision));
    }
  }

  /** Deletes the revisions that have left the history. */
  private static List<Store.Write> dropped(History before, History after) {
    Set<String> revisions = new TreeSet<>();
    before.versions().forEach(version -> revisions.addAll(version.contents()));
    after.versions().forEach(version -> version.contents().forEach(revisions::remove));
    return revisions.stream()
        .map(revision -> new Store.Write(Revision.keyOf(before.target(), revision), null, null))
        .toList();
  }

  /** Changes the disabled rules or the drains, on top of whatever others do meanwhile. */
  public void update(String name, UnaryOperator<Pointer> change) {
    Registry.retrying(
        () -> {
          StoredBundle now = read(name);
          Pointer next = change.apply(now.pointer());
          if (!next.equals(now.pointer())) {
            commit(List.of(writeOf(now, next, now.storedHistory())));
          }
          return next;
        });
  }

  private static Store.Write writeOf(StoredBundle now, Pointer pointer, History history) {
    return new Store.Write(
        Pointer.PREFIX + now.name(), StoredBundle.textOf(pointer, history), now.document());
  }

  private void commit(List<Store.Write> writes) {
    registry.attempt(
        "changed",
        store -> {
          store.commit(List.of(), List.of(), writes);
          return writes;
        });
  }
}
