package io.routebox.examples;

import static java.util.Objects.requireNonNull;

import io.routebox.AuditEvent;
import io.routebox.AuditListener;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** Hears what happens to rules. The adapter finds it through {@code META-INF/services}. */
public final class DemoListener implements AuditListener {
  private static final BlockingQueue<AuditEvent> EVENTS = new ArrayBlockingQueue<>(1000);

  /** For {@link java.util.ServiceLoader}. */
  public DemoListener() {}

  @Override
  public void onEvent(AuditEvent event) {
    EVENTS.offer(event);
  }

  /** Waits for the next event of a type. */
  static AuditEvent next(AuditEvent.Type type) throws InterruptedException {
    while (true) {
      AuditEvent event = requireNonNull(EVENTS.poll(1, TimeUnit.MINUTES), "no rule was " + type);
      if (event.type() == type) {
        return event;
      }
    }
  }
}
