package io.routebox.dubbo;

import io.routebox.AuditEvent;
import io.routebox.AuditListener;
import io.routebox.Decision;
import io.routebox.DecisionListener;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

/** Hears every consumer's events and decisions, as a service on the class path. */
public final class Events implements AuditListener, DecisionListener {
  static final List<AuditEvent> ALL = new CopyOnWriteArrayList<>();
  static final Queue<Decision<?>> DECISIONS = new ConcurrentLinkedQueue<>();
  static final AtomicReference<Hold> COMPILING = new AtomicReference<>();

  /** Keeps a change of rules from ending, as a slow compile would, until it is closed. */
  static final class Hold implements AutoCloseable {
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private volatile boolean reached;

    boolean reached() {
      return reached;
    }

    @Override
    public void close() {
      released.complete(null);
    }
  }

  static Hold holdNextLoad() {
    Hold hold = new Hold();
    COMPILING.set(hold);
    return hold;
  }

  @Override
  public void onEvent(AuditEvent event) {
    ALL.add(event);
    Hold hold = event.type() == AuditEvent.Type.LOADED ? COMPILING.getAndSet(null) : null;
    if (hold != null) {
      hold.reached = true;
      hold.released.join();
    }
  }

  @Override
  public void onDecision(String service, Decision<?> decision, boolean cached, long nanos) {
    DECISIONS.add(decision);
  }

  static boolean seen(AuditEvent.Type type, String text) {
    return ALL.stream().anyMatch(event -> event.type() == type && event.message().contains(text));
  }

  static void clear() {
    ALL.clear();
    DECISIONS.clear();
    Logged.LINES.clear();
  }
}
