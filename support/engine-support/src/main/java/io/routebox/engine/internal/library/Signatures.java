package io.routebox.engine.internal.library;

import io.routebox.engine.internal.cost.Price;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The signatures of one catalog entry, each with its own price. An overload that has no line is
 * denied, so a new JDK or Groovy adds nothing by itself.
 */
public final class Signatures {
  private final Map<String, Price> prices = new HashMap<>();

  /**
   * Reads an entry's lines as the sandbox gives them, such as {@code (Object) ; (int,Object) scan}.
   */
  public Signatures(String lines) {
    for (String line : lines.split(";", -1)) {
      int end = line.indexOf(')') + 1;
      prices.put(
          line.substring(0, end).strip(),
          Price.of(line.substring(end).strip(), JavaCharge.values()));
    }
  }

  /** Parameter types as a catalog writes them. */
  public static String of(List<Class<?>> parameters) {
    StringJoiner text = new StringJoiner(",", "(", ")");
    parameters.forEach(type -> text.add(type.getSimpleName()));
    return text.toString();
  }

  /** The price of a signature, or null if it is not listed. */
  public @Nullable Price priceOf(String signature) {
    return prices.get(signature);
  }

  /** The price on a line without a signature, which stands for an engine's own code. */
  public @Nullable Price ownPrice() {
    return prices.get("");
  }

  public Set<String> listed() {
    return Collections.unmodifiableSet(prices.keySet());
  }
}
