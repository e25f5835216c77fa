package io.routebox.bundle;

import io.routebox.LocalSettings;
import io.routebox.RuleSource;
import io.routebox.SourceStatus;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.internal.source.Broadcast;
import io.routebox.rule.Bundle;
import io.routebox.rule.Rule;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rules of some bundles, as they change. Thread-safe; make one for the application, have each
 * router follow it, and close it when the application stops.
 *
 * <pre>{@code
 * Bundles bundles = Bundles.follow(List.of("file:/etc/routebox"), null, null);
 * router.follow(bundles);
 * router.whenLoaded().join();
 * }</pre>
 *
 * <p>What cannot be read is logged, and the last good revision stays in force. If there is none,
 * calls count as failed and follow the policy's {@code onFailure}.
 */
public final class Bundles implements RuleSource, AutoCloseable {
  private static final String FOLDER = "file:";

  private final Broadcast rules = new Broadcast();
  private final List<HeldBundle> held = new CopyOnWriteArrayList<>();

  /** Two for each source, since one may be waiting for a centre that is away. */
  private final ScheduledThreadPoolExecutor threads;

  private Bundles(int sources) {
    threads =
        new ScheduledThreadPoolExecutor(
            Math.max(1, 2 * sources),
            PlatformThreads.daemons("routebox-bundles"),
            new ThreadPoolExecutor.DiscardPolicy());
    threads.setKeepAliveTime(30, TimeUnit.SECONDS);
    threads.allowCoreThreadTimeOut(true);
    threads.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  /**
   * Follows the bundles in the setting {@code routebox.bundles}, with copies under {@code
   * routebox.cache}.
   *
   * @throws DocumentException if the setting is malformed
   */
  public static Bundles follow(LocalSettings settings, @Nullable ConfigCentre centre) {
    List<String> sources = sourcesIn(settings);
    boolean onlyByDefault = sources.equals(List.of(Bundle.DEFAULT_NAME));
    return follow(
        centre == null && onlyByDefault ? List.of() : sources,
        centre,
        settings
            .get("routebox.cache")
            .map(Path::of)
            .orElse(Path.of(System.getProperty("user.home"), ".routebox")));
  }

  /**
   * What the setting {@code routebox.bundles} names: {@code default} unless it is set, and nothing
   * if it is {@code none}.
   *
   * @throws DocumentException if it is malformed
   */
  public static List<String> sourcesIn(LocalSettings settings) {
    String given = settings.get("routebox.bundles").orElse(Bundle.DEFAULT_NAME);
    return given.equals("none") ? List.of() : checked(List.of(given.split("\\s*,\\s*")));
  }

  private static List<String> checked(List<String> sources) {
    for (String source : sources) {
      if (!Bundle.isName(source) && !source.matches(FOLDER + "[^\\x00]+")) {
        throw new DocumentException(
            "routebox.bundles",
            "'" + Text.shorten(source, 100) + "' is neither a bundle's name nor file:FOLDER");
      }
    }
    return sources.stream().distinct().toList();
  }

  /**
   * Reads bundles for the first time, and follows them from then on.
   *
   * @param sources each the name of a bundle in the config centre, or {@code file:FOLDER}
   * @param copies the folder for the last good revisions, or null to keep none on disk
   * @throws DocumentException if a source is neither
   */
  public static Bundles follow(
      List<String> sources, @Nullable ConfigCentre centre, @Nullable Path copies) {
    Bundles bundles = new Bundles(sources.size());
    for (String source : checked(sources)) {

      if (source.startsWith(FOLDER)) {
        Path folder = Path.of(source.substring(FOLDER.length())).toAbsolutePath().normalize();
        new FolderFollower(
                folder,
                bundles.hold(source, DiskCopy.in(copies, "folder", folder.toString())),
                bundles.threads)
            .poll();
      } else if (centre != null) {
        new CentreFollower(
                source,
                centre,
                bundles.hold(source, DiskCopy.in(copies, source, centre.id())),
                bundles.threads)
            .start();
      } else {
        bundles
            .hold(source, null)
            .keep(SourceStatus.State.AWAY, "there is no config centre to read it from", null);
      }
    }
    return bundles;
  }

  private HeldBundle hold(String source, @Nullable DiskCopy copy) {
    HeldBundle bundle = new HeldBundle(source, copy, next -> rules.set(source, next));
    held.add(bundle);
    return bundle;
  }

  @Override
  public List<SourceStatus> status() {
    return held.stream().map(HeldBundle::status).toList();
  }

  @Override
  public Subscription subscribe(Consumer<List<Rule>> receiver) {
    return rules.subscribe(receiver);
  }

  /**
   * Stops following, and waits up to 2 s for a copy that is being written. Routers keep the rules
   * that they have.
   */
  @Override
  public void close() {
    threads.shutdown();
    try {
      threads.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
