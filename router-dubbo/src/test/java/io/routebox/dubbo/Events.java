package io.routebox.dubbo;

import io.routebox.AuditEvent;
import io.routebox.AuditListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Hears every consumer's audit events, as a service on the class path. */
public final class Events implements AuditListener {
  static final List<AuditEvent> ALL = new CopyOnWriteArrayList<>();

  @Override
  public void onEvent(AuditEvent event) {
    ALL.add(event);
  }

  static boolean seen(AuditEvent.Type type, String text) {
    return ALL.stream().anyMatch(event -> event.type() == type && event.message().contains(text));
  }
}
