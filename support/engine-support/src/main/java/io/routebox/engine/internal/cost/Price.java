package io.routebox.engine.internal.cost;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that stands beside an entry in a catalog: {@link Cost} classes, an engine's own charges, and
 * the entries of the views that it needs.
 */
public final class Price {
  private final Charge[] charges;

  private Price(List<Charge> charges) {
    this.charges = charges.toArray(Charge[]::new);
  }

  /**
   * Reads the words. {@code own} are the engine's charges, each named like its constant in lower
   * case.
   */
  public static <T extends Enum<T> & Charge> Price of(String words, T[] own) {
    List<Charge> charges = new ArrayList<>();
    for (String word : words.split(" ", -1)) {
      if (word.contains(".")) {
        charges.add((weigher, call) -> weigher.state().run().require(word));
      } else if (!word.isEmpty()) {
        charges.add(
            named(word, own)
                .or(() -> named(word, Cost.values()))
                .orElseThrow(() -> new IllegalStateException("no cost class is called " + word)));
      }
    }
    return new Price(charges);
  }

  private static <T extends Enum<T> & Charge> Optional<Charge> named(String word, T[] all) {
    return Stream.of(all)
        .filter(charge -> charge.name().replace('_', '-').equalsIgnoreCase(word))
        .findFirst()
        .map(Charge.class::cast);
  }

  public boolean isFree() {
    return charges.length == 0;
  }

  public boolean includes(Charge charge) {
    for (Charge own : charges) {
      if (own == charge) {
        return true;
      }
    }
    return false;
  }

  public void pay(Weigher weigher, Operands call) {
    for (Charge charge : charges) {
      charge.pay(weigher, call);
    }
  }
}
