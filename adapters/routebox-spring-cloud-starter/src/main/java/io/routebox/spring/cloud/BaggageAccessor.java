package io.routebox.spring.cloud;

import io.micrometer.context.ThreadLocalAccessor;
import io.routebox.internal.adapter.Baggage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets Micrometer's context propagation move the values of {@code routebox.propagate} between
 * threads and Reactor's context.
 */
public final class BaggageAccessor implements ThreadLocalAccessor<Map<String, String>> {
  /** For the service loader. */
  public BaggageAccessor() {}

  @Override
  public Object key() {
    return Propagation.KEY;
  }

  @Override
  public @Nullable Map<String, String> getValue() {
    return Baggage.current().isEmpty() ? null : Baggage.current();
  }

  @Override
  public void setValue(Map<String, String> values) {
    Baggage.carry(values);
  }

  @Override
  public void setValue() {
    Baggage.carry(Map.of());
  }
}
