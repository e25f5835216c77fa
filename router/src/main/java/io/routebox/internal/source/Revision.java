package io.routebox.internal.source;

import io.routebox.document.DocumentException;
import io.routebox.rule.Bundle;

/** A bundle as a config centre holds it, under a key that is named after its content. */
public final class Revision {
  private static final int FORMAT = 1;

  private Revision() {}

  public static String keyOf(String bundle, String revision) {
    return "revision." + bundle + "." + revision;
  }

  public static String textOf(Bundle bundle) {
    return "routebox-revision " + FORMAT + "\n" + Packing.pack(bundle.toBytes());
  }

  /** Throws a {@link DocumentException} unless the text is the revision that was asked for. */
  public static Bundle parse(String source, String text, String bundle, String revision) {
    Bundle found =
        Bundle.fromBytes(
            source,
            Packing.unpack(
                source, Packing.after("revision", FORMAT, source, text), Bundle.MAX_BYTES));
    if (!found.name().equals(bundle) || !found.revision().equals(revision)) {
      throw new DocumentException(source, "does not hold the revision that it is named after");
    }
    return found;
  }
}
