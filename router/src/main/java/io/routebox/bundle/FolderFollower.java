package io.routebox.bundle;

import io.routebox.SourceStatus;
import io.routebox.document.DocumentException;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Follows a bundle's folder by polling, which also works on network drives and through links that
 * are swapped. Files are written one by one, so a change counts once they have all stood still for
 * a round.
 */
final class FolderFollower {
  private static final long ROUND_MILLIS = 400;

  private final Path folder;
  private final HeldBundle held;
  private final ScheduledExecutorService threads;

  /** The files of the last reading, each as it was just before that. Rounds never overlap. */
  private Map<Path, String> stamps = Map.of();

  /** Acts on the last reading. Doing that again changes nothing, and repeats a complaint. */
  private Runnable pending = () -> {};

  FolderFollower(Path folder, HeldBundle held, ScheduledExecutorService threads) {
    this.folder = folder;
    this.held = held;
    this.threads = threads;
  }

  /** The first round waits for no second one. */
  @SuppressWarnings("FutureReturnValueIgnored") // Each round asks for the next.
  void poll() {
    try {
      boolean first = stamps.isEmpty();
      if (first || hasChanged()) {
        read();
        if (!first) {
          return;
        }
      }
      pending.run();
    } finally {
      threads.schedule(this::poll, ROUND_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private boolean hasChanged() {
    return stamps.entrySet().stream()
        .anyMatch(file -> !stampOf(file.getKey()).equals(file.getValue()));
  }

  private void read() {
    Map<Path, String> seen = new HashMap<>(Map.of(folder, stampOf(folder)));
    try {
      Bundle bundle =
          Bundle.read(folder, file -> seen.computeIfAbsent(file, FolderFollower::stampOf));
      pending = () -> held.set(Pointer.to(bundle.name(), bundle.revision()), bundle);
      stamps = seen;
    } catch (RuntimeException | OutOfMemoryError e) {
      pending =
          () ->
              held.keep(
                  Files.exists(folder) ? SourceStatus.State.INVALID : SourceStatus.State.AWAY,
                  e instanceof DocumentException ? String.valueOf(e.getMessage()) : e.toString(),
                  null);
      // A fault of the machine passes with no change to any file.
      stamps = e instanceof DocumentException ? seen : Map.of(folder, "");
    }
  }

  private static String stampOf(Path file) {
    try {
      BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
      return facts.fileKey()
          + " "
          + facts.size()
          + " "
          + facts.lastModifiedTime()
          + " "
          + Files.isReadable(file);
    } catch (IOException e) {
      return e.getClass().getName();
    }
  }
}
