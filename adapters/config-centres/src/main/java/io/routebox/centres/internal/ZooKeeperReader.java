package io.routebox.centres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.internal.source.Pointer;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException;
import org.jspecify.annotations.Nullable;

/** Reads a config centre's keys from ZooKeeper. Thread-safe. */
public final class ZooKeeperReader implements AutoCloseable {
  private final Address address;
  private final CuratorFramework client;

  public ZooKeeperReader(Address address) {
    this.address = address;
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(String.join(",", address.servers()))
            .connectionTimeoutMs(address.timeoutMillis())
            .ensembleTracker(false)
            .retryPolicy(new RetryNTimes(0, 0));
    if (address.parameters().containsKey("username")) {
      builder.authorization(
          "digest",
          (address.get("username", "") + ":" + address.get("password", "")).getBytes(UTF_8));
    }
    client = builder.build();
    client.start();
  }

  /** Null if the key has no text. */
  public @Nullable String read(String key) throws IOException {
    try {
      if (!client.blockUntilConnected(address.timeoutMillis(), TimeUnit.MILLISECONDS)) {
        throw new KeeperException.ConnectionLossException();
      }
      byte[] data =
          client
              .getData()
              .forPath(
                  ("/" + address.zooKeeperRoot() + "/" + Pointer.GROUP + "/" + key)
                      .replaceAll("/+", "/"));
      return data == null || data.length == 0 ? null : new String(data, UTF_8);
    } catch (KeeperException.NoNodeException e) {
      return null;
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new IOException(address.name() + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
