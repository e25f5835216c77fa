package io.routebox.internal.adapter;

import static java.util.Objects.requireNonNullElse;

import io.routebox.AuditListener;
import io.routebox.Capture;
import io.routebox.DecisionListener;
import io.routebox.LocalSettings;
import io.routebox.Routebox;
import io.routebox.StatusListener;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.policy.Policy;
import java.util.Collection;
import java.util.ServiceLoader;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;

/** Makes a consumer's Routebox from its local settings. */
public final class Setup {
  private static final int BACKGROUND_THREADS = 16;

  /** Finds an application's own objects of a type, such as its beans. */
  public interface Components {
    <T> Collection<T> ofType(Class<T> type);
  }

  private Setup() {}

  /** Threads for rules to run ahead on. Work is dropped once they are shut down. */
  public static ExecutorService newBackground() {
    ThreadPoolExecutor threads =
        PlatformThreads.upTo(
            BACKGROUND_THREADS, "routebox-background", new LinkedBlockingQueue<>());
    threads.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    return threads;
  }

  /** Its listeners are the services on the class path, and the application's components. */
  public static Routebox routebox(
      LocalSettings local, Policy policy, Components own, Executor background) {
    Routebox.Builder builder = Routebox.builder().policy(policy).runAheadOn(background);
    all(AuditListener.class, own).forEach(builder::onAudit);
    all(DecisionListener.class, own).forEach(builder::onDecision);
    all(StatusListener.class, own).forEach(builder::onStatus);
    Capture.in(local).ifPresent(builder::capture);
    return builder.build();
  }

  private static <T> Stream<T> all(Class<T> type, Components own) {
    ClassLoader loader =
        requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Setup.class.getClassLoader());
    return Stream.concat(
        ServiceLoader.load(type, loader).stream().map(ServiceLoader.Provider::get),
        own.ofType(type).stream());
  }
}
