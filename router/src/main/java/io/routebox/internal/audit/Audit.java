package io.routebox.internal.audit;

import static java.util.Objects.requireNonNull;

import io.routebox.AuditEvent;
import io.routebox.AuditListener;
import io.routebox.document.Text;
import io.routebox.engine.RuleError;
import io.routebox.internal.guard.RateLimit;
import io.routebox.rule.Rule;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the listeners and the log. Each type of event has a rate of its own in the log. */
public final class Audit {
  private static final Logger LOG = LoggerFactory.getLogger("io.routebox.audit");
  private static final int LINES_PER_MINUTE = 60;
  private static final int LOADS_PER_MINUTE = 600;

  /** Tells nobody. */
  public static final Audit SILENT = new Audit(List.of(), System::nanoTime);

  private final List<AuditListener> listeners;
  private final RateLimit emptyCalls;

  private final Map<AuditEvent.Type, RateLimit> rates = new EnumMap<>(AuditEvent.Type.class);
  private final RateLimit listenerFailures;

  public Audit(List<AuditListener> listeners, LongSupplier clock) {
    this.listeners = List.copyOf(listeners);

    for (AuditEvent.Type type : AuditEvent.Type.values()) {
      boolean change = type == AuditEvent.Type.LOADED || type == AuditEvent.Type.REMOVED;
      rates.put(type, new RateLimit(change ? LOADS_PER_MINUTE : LINES_PER_MINUTE, clock));
    }
    emptyCalls = new RateLimit(LINES_PER_MINUTE, clock);
    listenerFailures = new RateLimit(LINES_PER_MINUTE, clock);
  }

  public void report(AuditEvent.Type type, Rule rule, String service, String message) {
    if (this == SILENT) {
      return;
    }
    AuditEvent event =
        new AuditEvent(
            type,
            rule.hash(),
            service,
            Text.printable(rule.title().map(title -> title + ": ").orElse("") + message));
    log(event);
    for (AuditListener listener : listeners) {
      try {
        listener.onEvent(event);
      } catch (Throwable e) {
        listenerFailed(e);
      }
    }
  }

  public void runFailed(Rule rule, String service, RuleError error) {
    AuditEvent.Type type =
        switch (error.kind()) {
          case DENIED -> AuditEvent.Type.DENIED;
          case LIMIT -> AuditEvent.Type.LIMIT;
          default -> AuditEvent.Type.FAILED;
        };
    report(type, rule, service, error.toString());
  }

  public void leftNoProvider(Rule rule, String service, long calls) {
    if (emptyCalls.take() >= 0) {
      LOG.warn(
          "Rule {} for {} left a call no provider ({} so far){}",
          rule.hash(),
          Text.printable(service),
          calls,
          Text.printable(
              rule.title()
                  .map(title -> "; its name is " + title)
                  .or(() -> rule.origin().map(origin -> "; it is from " + origin))
                  .or(() -> rule.key().map(name -> "; its name is " + Text.shorten(name, 100)))
                  .orElse("")));
    }
  }

  private void log(AuditEvent event) {
    long missed = requireNonNull(rates.get(event.type())).take();
    if (missed < 0) {
      return;
    }
    String line =
        "Rule "
            + event.hash()
            + " for "
            + Text.printable(event.service())
            + " "
            + event.type()
            + ": "
            + event.message()
            + (missed > 0 ? " (" + missed + " such lines were left out)" : "");
    switch (event.type()) {
      case LOADED, REMOVED, PRINTED -> LOG.info("{}", line);
      default -> LOG.warn("{}", line);
    }
  }

  /** Logs what a listener threw, at a bounded rate. */
  public void listenerFailed(Throwable cause) {
    if (listenerFailures.take() >= 0) {
      LOG.warn("A Routebox listener threw", cause);
    }
  }
}
