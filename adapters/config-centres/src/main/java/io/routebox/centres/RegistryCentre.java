package io.routebox.centres;

import io.routebox.bundle.ConfigCentre;
import io.routebox.centres.internal.Address;
import io.routebox.centres.internal.NacosReader;
import io.routebox.centres.internal.ZooKeeperReader;
import io.routebox.internal.guard.PlatformThreads;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The config centre in a ZooKeeper or a Nacos, for {@link io.routebox.bundle.Bundles}. It asks for
 * each watched key once a second. Thread-safe; close it when the application stops.
 */
public final class RegistryCentre implements ConfigCentre, AutoCloseable {
  private interface Reader {
    @Nullable String read(String key) throws IOException;
  }

  private record Heard(@Nullable String text, @Nullable String failure) {}

  private final String id;
  private final Reader reader;
  private final Runnable onClose;
  private final ScheduledExecutorService poller =
      Executors.newSingleThreadScheduledExecutor(PlatformThreads.daemons("routebox-centre"));

  private RegistryCentre(Address address, Reader reader, Runnable onClose) {
    this.id = address.name() + "/" + address.zooKeeperRoot();
    this.reader = reader;
    this.onClose = onClose;
  }

  /**
   * Takes a URL as {@code routebox bundle apply} does. A server that is away is no error here:
   * bundles report it, and are read once it is back.
   *
   * @throws io.routebox.document.DocumentException if the URL is malformed
   */
  public static RegistryCentre open(String url) {
    Address address = Address.parse(url);
    if (address.name().startsWith("nacos:")) {
      return new RegistryCentre(address, new NacosReader(address)::read, () -> {});
    }
    ZooKeeperReader zooKeeper = new ZooKeeperReader(address);
    return new RegistryCentre(address, zooKeeper::read, zooKeeper::close);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A poll throws nothing.
  public void watch(String key, Listener listener) {
    AtomicReference<@Nullable Heard> last = new AtomicReference<>();
    Runnable poll =
        () -> {
          Heard now = hear(key);
          if (!now.equals(last.getAndSet(now))) {
            listener.accept(now.text(), now.failure());
          }
        };
    poll.run();
    poller.scheduleWithFixedDelay(poll, 1, 1, TimeUnit.SECONDS);
  }

  private Heard hear(String key) {
    try {
      return new Heard(read(key), null);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      return new Heard(null, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public @Nullable String read(String key) throws IOException {
    return reader.read(key);
  }

  @Override
  public void close() {
    poller.shutdownNow();
    onClose.run();
  }
}
