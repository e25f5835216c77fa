package io.routebox.loopback;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.dubbo.common.utils.NetUtils;

/** A ZooKeeper server on 127.0.0.1, in a JVM whose Dubbo stays on loopback too. */
public final class LoopbackZooKeeper implements AutoCloseable {
  /**
   * The system properties for a JVM that starts Dubbo. Without the first, it would take a real
   * interface's address.
   */
  public static final Map<String, String> SETTINGS =
      Map.of(
          "dubbo.network.interface.ignored",
          ".*",
          "dubbo.application.qos-enable",
          "false",
          "dubbo.application.logger",
          "slf4j",
          "zookeeper.admin.enableServer",
          "false");

  private final TestingServer server;

  /** Starts the server, unless this machine's name stands for another address than loopback. */
  public LoopbackZooKeeper() throws Exception {
    SETTINGS.forEach(System::setProperty);
    if (!InetAddress.getByName(NetUtils.getLocalHost()).isLoopbackAddress()) {
      throw new IllegalStateException(
          "this machine's name stands for "
              + NetUtils.getLocalHost()
              + ", and Dubbo must stay on loopback");
    }
    server =
        new TestingServer(
            new InstanceSpec(
                null,
                -1,
                -1,
                -1,
                true,
                -1,
                -1,
                -1,
                Map.of("clientPortAddress", "127.0.0.1"),
                "127.0.0.1"),
            true);
  }

  /** The server as a registry's address. */
  public String address() {
    return "zookeeper://127.0.0.1:" + server.getPort();
  }

  /** Stops the server, and keeps its data. */
  public void stop() throws IOException {
    server.stop();
  }

  /** Starts it again, on the same port. */
  public void restart() throws Exception {
    server.restart();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
