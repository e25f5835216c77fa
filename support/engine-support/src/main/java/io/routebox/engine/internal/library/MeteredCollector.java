package io.routebox.engine.internal.library;

import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collector;

/**
 * A collector that pays for each container that it makes, and checks each that it finishes.
 * Collectors nest, so one {@code collect} can make any number, and hand them to a script's function
 * before its own result is seen.
 */
final class MeteredCollector implements Collector<Object, Object, Object> {
  private final Collector<Object, Object, Object> plain;
  private final JavaWeigher weigher;

  @SuppressWarnings("unchecked") // Scripts have no type arguments.
  MeteredCollector(Collector<?, ?, ?> plain, JavaWeigher weigher) {
    this.plain = (Collector<Object, Object, Object>) plain;
    this.weigher = weigher;
  }

  @Override
  public Supplier<Object> supplier() {
    return () -> {
      weigher.charge(1);
      return plain.supplier().get();
    };
  }

  @Override
  public BiConsumer<Object, Object> accumulator() {
    return plain.accumulator();
  }

  @Override
  public BinaryOperator<Object> combiner() {
    return plain.combiner();
  }

  @Override
  public Function<Object, Object> finisher() {
    return container -> {
      Object result = plain.finisher().apply(container);
      weigher.requirePlainOrder(result);
      return result;
    };
  }

  /** None, so that the finisher is always called. */
  @Override
  public Set<Characteristics> characteristics() {
    return Set.of();
  }
}
