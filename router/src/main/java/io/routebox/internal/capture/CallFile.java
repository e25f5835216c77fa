package io.routebox.internal.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.Capture;
import io.routebox.document.Text;
import io.routebox.engine.Read;
import io.routebox.internal.guard.PlatformThreads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bounded file of a capture, with the queue and the thread that feed it. Thread-safe. */
public final class CallFile implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Capture.class);
  private static final int MAX_WAITING = 1024;
  private static final long ROUND_MILLIS = 100;

  /** A value that is written as its hash. */
  public record Secret(Object value) {}

  private final Capture settings;
  private final Pseudonyms pseudonyms;
  private final Queue<Map<String, Object>> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger size = new AtomicInteger();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(PlatformThreads.daemons("routebox-capture"));

  /** The size at which the file took no more, or -1. */
  private volatile long fullAt = -1;

  private volatile @Nullable String leftOut;

  /** Used by the one thread. */
  private final Set<String> said = new HashSet<>();

  @SuppressWarnings("FutureReturnValueIgnored") // A round throws nothing.
  public CallFile(Capture settings) {
    this.settings = settings;
    this.pseudonyms = new Pseudonyms(settings.hashKey());
    LOG.warn("Routebox records {}", Text.printable(settings.toString()));
    thread.scheduleWithFixedDelay(this::round, 0, ROUND_MILLIS, TimeUnit.MILLISECONDS);
  }

  public boolean hasRoom() {
    return fullAt < 0 && size.get() < MAX_WAITING;
  }

  /** Takes maps, lists, scalars and secrets, with a {@link Read.Shape} for null. */
  public void add(Map<String, Object> call) {
    size.incrementAndGet();
    waiting.add(call);
  }

  /** Has it logged why a call was not recorded. */
  public void leftOut(String cause) {
    leftOut = cause;
  }

  private void round() {
    String cause = leftOut;
    if (cause != null) {
      say("Some calls are not recorded: " + cause);
    }
    try {
      // Recording goes on once the file has been moved away or emptied.
      if (fullAt >= 0
          && (Files.notExists(settings.file()) || Files.size(settings.file()) < fullAt)) {
        fullAt = -1;
      }
      if (!waiting.isEmpty()) {
        write();
      }
    } catch (IOException | RuntimeException e) {
      say("Calls cannot be recorded: " + e);
      while (take() != null) {
        // They are dropped.
      }
    }
  }

  private @Nullable Map<String, Object> take() {
    Map<String, Object> call = waiting.poll();
    size.addAndGet(call == null ? 0 : -1);
    return call;
  }

  /**
   * Only the owner can read a new file. A line that the disk takes only in part is cut off again.
   */
  private void write() throws IOException {
    Path file = settings.file();
    FileAttribute<?>[] ownerOnly =
        file.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    try (FileChannel out =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.APPEND, LinkOption.NOFOLLOW_LINKS),
            ownerOnly)) {
      for (Map<String, Object> call = take(); call != null; call = take()) {
        ByteBuffer line = UTF_8.encode(jsonOf(call) + "\n");
        long before = out.size();
        if (before + line.remaining() > settings.maxBytes()) {
          fullAt = before;
          say(file + " is full, so no more calls are recorded until it is moved away");
        } else if (out.write(line) >= 0 && line.hasRemaining()) {
          out.truncate(before);
          throw new IOException("the disk is full");
        }
      }
    }
  }

  private String jsonOf(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> jsonOf(entry.getKey()) + ":" + jsonOf(entry.getValue()))
          .collect(Collectors.joining(",", "{", "}"));
    }
    if (value instanceof List<?> items) {
      return items.stream().map(this::jsonOf).collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof Secret secret) {
      return jsonOf(pseudonyms.of(secret.value()));
    }
    boolean bare =
        value instanceof Boolean
            || (value instanceof Number number && Double.isFinite(number.doubleValue()));
    return value instanceof Read.Shape
        ? "null"
        : bare ? value.toString() : Text.quoted(value.toString());
  }

  private void say(String message) {
    if (said.size() < 20 && said.add(message)) {
      LOG.warn("{}", Text.printable(message));
    }
  }

  /** Waits a moment for the last calls to be written. */
  @Override
  public void close() {
    try {
      thread.execute(this::round);
      thread.shutdown();
      if (!thread.awaitTermination(1, TimeUnit.SECONDS)) {
        LOG.warn("The last recorded calls may be lost, since the disk is slow");
      }
    } catch (RejectedExecutionException e) {
      // It is closed already.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
