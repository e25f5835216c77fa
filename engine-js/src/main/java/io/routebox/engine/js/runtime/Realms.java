package io.routebox.engine.js.runtime;

import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import io.routebox.engine.internal.source.TextResource;
import io.routebox.engine.js.library.RealmCatalog;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;

/**
 * The pool of realms. All rules share it, because a run leaves nothing behind in a realm, and a
 * realm of its own would cost each rule more memory than all else together.
 */
public final class Realms implements AutoCloseable {
  private static final int MAX_IDLE = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
  private static final List<String> PRELUDE =
      List.of(
          "library/natives",
          "runtime/budget",
          "library/operators",
          "library/signatures",
          "library/builtins",
          "library/java",
          "library/views",
          "runtime/requests",
          "runtime/run",
          "runtime/lockdown");

  private final Sandbox sandbox;
  private final boolean fastPaths;
  private final RealmCatalog catalog;

  private final Source prelude;

  @GuardedBy("this")
  private final Deque<Realm> idle = new ArrayDeque<>();

  private final ExecutorService janitor =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread =
                new Thread(null, work, "routebox-js-janitor", 0, /* inheritThreadLocals= */ false);
            thread.setDaemon(true);
            return thread;
          });

  @GuardedBy("this")
  private int busy;

  @GuardedBy("this")
  private boolean closed;

  public Realms(Sandbox sandbox, boolean fastPaths) {
    this.sandbox = sandbox;
    this.fastPaths = fastPaths;
    this.catalog = new RealmCatalog(sandbox);

    prelude =
        Source.newBuilder(
                "js",
                PRELUDE.stream()
                    .map(Realms::resource)
                    .collect(
                        joining("\n", "'use strict';((host, settings, useColumns) => {\n", "\n})")),
                "sandbox")
            .buildLiteral();
    giveBack(take());
  }

  private static String resource(String name) {
    return TextResource.read(Realms.class, "/io/routebox/engine/js/" + name + ".js");
  }

  /** Lends a realm. Any loop in it throws when its thread is interrupted, the sandbox's own too. */
  public <T> T use(Function<Realm, T> work) {
    try {
      Realm realm = take();
      try {
        return work.apply(realm);
      } finally {
        giveBack(realm);
      }
    } catch (PolyglotException e) {
      throw e.isInterrupted() ? RuleException.interrupted() : e;
    }
  }

  private Realm take() {
    synchronized (this) {
      if (closed) {
        throw RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
      }
      busy++;
      // GraalJS enters a context faster on the thread that had it last.
      Realm realm = idle.peek();
      for (Realm other : idle) {
        if (other.ranOnThisThreadLast()) {
          realm = other;
          break;
        }
      }
      if (realm != null) {
        idle.remove(realm);
        return realm;
      }
    }
    try {
      return new Realm(prelude, sandbox, catalog, fastPaths, janitor);
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        busy--;
      }
      throw e;
    }
  }

  private void giveBack(Realm realm) {
    boolean last;
    synchronized (this) {
      busy--;
      if (!closed && realm.usable() && idle.size() < MAX_IDLE) {
        idle.push(realm);
        return;
      }
      last = closed && busy == 0;
      // The next call should not have to wait for a new realm.
      if (!closed && idle.isEmpty()) {
        janitor.execute(this::replenish);
      }
    }
    realm.close();
    if (last) {
      shutDown();
    }
  }

  private void replenish() {
    try {
      giveBack(take());
    } catch (RuleException e) {
      // Closed in the meantime, so no realm is needed.
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      if (busy > 0) {
        return;
      }
    }
    shutDown();
  }

  private synchronized void shutDown() {
    janitor.shutdown();
    while (!idle.isEmpty()) {
      idle.pop().close();
    }
  }
}
