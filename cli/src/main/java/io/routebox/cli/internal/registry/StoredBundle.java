package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bundle's pointer as a registry holds it, with the history that is kept in the same document.
 */
public final class StoredBundle {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();
  private static final String VERSIONS = "versions";

  private final Pointer pointer;
  private final History history;
  private final Store.Document document;

  private StoredBundle(Pointer pointer, History history, Store.Document document) {
    this.pointer = pointer;
    this.history = history;
    this.document = document;
  }

  static StoredBundle of(String name, String place, Store.Document document) {
    String text = document.text();
    if (text == null) {
      return new StoredBundle(Pointer.to(name, null), History.empty(name), document);
    }
    Pointer pointer = Pointer.parse(place, text);
    try {
      JsonElement versions =
          requireNonNullElse(
              JsonParser.parseString(text).getAsJsonObject().get(VERSIONS), new JsonArray());
      History history = History.of(name, List.of(GSON.fromJson(versions, History.Version[].class)));
      if (pointer.bundle().equals(name)
          && history.versions().stream()
              .flatMap(one -> one.contents().stream())
              .allMatch(Pointer::isRevision)) {
        return new StoredBundle(pointer, history, document);
      }
    } catch (RuntimeException e) {
      // Whatever is wrong with it is reported below.
    }
    throw new DocumentException(
        place,
        "is not the pointer and the history of the bundle " + name + "; mend or delete the node");
  }

  /** Drains that have ended are left out. */
  static String textOf(Pointer pointer, History history) {

    String json =
        new Pointer(pointer.bundle(), pointer.revision(), pointer.disabled(), pointer.drainsNow())
            .toJson();
    String text =
        json.substring(0, json.length() - 1)
            + ", \""
            + VERSIONS
            + "\": "
            + GSON.toJson(history.versions())
            + "}";
    if (text.length() > Pointer.MAX_LENGTH) {
      throw new DocumentException(pointer.bundle(), "has too many drains and disabled rules");
    }
    return text;
  }

  public String name() {
    return pointer.bundle();
  }

  public Pointer pointer() {
    return pointer;
  }

  /** Whether anything was ever applied. A drain alone is not. */
  public boolean wasApplied() {
    return pointer.revision() != null || !history.versions().isEmpty();
  }

  /** It ends in the revision that is live, whoever put that there. */
  public History history() {
    return history.with("found", null, contentsOf(pointer.revision()));
  }

  History storedHistory() {
    return history;
  }

  Store.Document document() {
    return document;
  }

  static List<String> contentsOf(@Nullable String revision) {
    return Stream.ofNullable(revision).toList();
  }

  public static @Nullable String revisionOf(History.Version version) {
    return version.contents().isEmpty() ? null : version.contents().get(0);
  }
}
