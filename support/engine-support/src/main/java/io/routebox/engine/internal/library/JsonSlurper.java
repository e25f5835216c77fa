package io.routebox.engine.internal.library;

import io.routebox.engine.internal.derived.Values;
import io.routebox.engine.internal.functions.JsonReader;
import io.routebox.engine.internal.functions.JsonWriter;
import org.jspecify.annotations.Nullable;

/** A shim for Groovy's JSON parser, for strict JSON. */
public final class JsonSlurper implements Values.Stateless {
  public JsonSlurper() {}

  public @Nullable Object parseText(String text) {
    return JsonReader.read(text, JavaRun.current().budget());
  }

  @Override
  public Values.Special asSpecial() {
    return Values.Special.JSON_PARSER;
  }

  /** A shim for {@code JsonOutput}. */
  public static final class Output {
    private Output() {}

    public static String toJson(@Nullable Object value) {
      try {
        return JsonWriter.write(value, /* groovy= */ true);
      } catch (IllegalArgumentException e) {
        // Groovy would write out any object's properties.
        throw JavaRun.current()
            .deny("toJson of anything but lists, maps, text, finite numbers, booleans and null");
      }
    }
  }
}
