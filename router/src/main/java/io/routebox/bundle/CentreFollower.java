package io.routebox.bundle;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.SourceStatus;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import io.routebox.internal.source.Revision;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Follows a bundle's pointer in a config centre, and fetches each revision that it names. */
final class CentreFollower implements ConfigCentre.Listener {
  /** A server of a cluster may have a pointer a moment before it has the revision. */
  private static final long RETRY_MILLIS = 500;

  /**
   * For a revision that is there and cannot be used, which a whole fleet must not keep fetching.
   */
  private static final long SLOW_RETRY_MILLIS = 30_000;

  /** A client says nothing when its server goes away, so the pointer is read now and then. */
  private static final long PROBE_SECONDS = 5;

  private record Heard(@Nullable String text, @Nullable String failure) {}

  private final String name;
  private final ConfigCentre centre;
  private final ScheduledExecutorService threads;

  private final HeldBundle held;

  @GuardedBy("this")
  private @Nullable Future<?> retry;

  private volatile Heard heard = new Heard(null, "the config centre has not answered");
  private volatile boolean started;

  CentreFollower(
      String name, ConfigCentre centre, HeldBundle held, ScheduledExecutorService threads) {
    this.name = name;
    this.centre = centre;
    this.held = held;
    this.threads = threads;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A probe throws nothing.
  void start() {
    centre.watch(Pointer.PREFIX + name, this);
    started = true;
    refresh();
    threads.scheduleWithFixedDelay(this::probe, PROBE_SECONDS, PROBE_SECONDS, TimeUnit.SECONDS);
  }

  /** A client may take minutes to give up, so a slow answer counts as none. */
  private void probe() {
    AtomicBoolean answered = new AtomicBoolean();
    Future<?> overdue =
        threads.schedule(
            () -> {
              synchronized (answered) {
                if (!answered.get()) {
                  held.setSilence("the config centre has not answered for " + PROBE_SECONDS + " s");
                }
              }
            },
            PROBE_SECONDS,
            TimeUnit.SECONDS);
    String cause = null;
    try {
      centre.read(Pointer.PREFIX + name);
    } catch (IOException | RuntimeException e) {
      cause = String.valueOf(e.getMessage());
    }
    overdue.cancel(false);
    synchronized (answered) {
      answered.set(true);
      held.setSilence(cause);
    }
  }

  @Override
  public void accept(@Nullable String text, @Nullable String failure) {
    heard = new Heard(text, failure);
    if (started) {
      threads.execute(this::refresh);
    }
  }

  private synchronized void refresh() {
    if (retry != null) {
      retry.cancel(false);
    }
    Heard now = heard;
    Pointer pointer = null;
    try {
      if (now.failure() != null) {
        throw new IOException(now.failure());
      }
      pointer =
          now.text() == null
              ? Pointer.to(name, null)
              : Pointer.parse(Pointer.PREFIX + name, now.text());
      held.set(pointer, revisionOf(pointer));
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      boolean unusable = e instanceof DocumentException;
      retry =
          threads.schedule(
              this::refresh, unusable ? SLOW_RETRY_MILLIS : RETRY_MILLIS, TimeUnit.MILLISECONDS);
      held.keep(
          unusable ? SourceStatus.State.INVALID : SourceStatus.State.AWAY,
          unusable || e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString(),
          pointer);
    }
  }

  @GuardedBy("this")
  private @Nullable Bundle revisionOf(Pointer pointer) throws IOException {
    String wanted = pointer.revision();
    Bundle known = held.revision();
    if (wanted == null || (known != null && known.revision().equals(wanted))) {
      return wanted == null ? null : known;
    }
    String key = Revision.keyOf(name, wanted);
    String text = centre.read(key);
    if (text == null) {
      throw new IOException("the config centre has no " + key);
    }
    return Revision.parse(key, text, name, wanted);
  }
}
